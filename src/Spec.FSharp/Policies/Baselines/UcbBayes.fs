/// Bayes-UCB.
module internal R2Bandit.Spec.UcbBayes

open R2Bandit.Spec.Beliefs

/// The least value that arm k's θ is at or below with the given probability.
let quantile (level: Real) (belief: Belief) (k: int) : Real =
    match belief with
    | Independent arms ->
        match (Arms.law arms[k]).Axis with
        | None -> Arms.mean arms[k]
        | Some axis ->
            let isTooLow (place: float) = (axis.At place).Below < float level

            Bisection.highestWhere isTooLow (axis.Centre - axis.Reach) (axis.Centre + axis.Reach)
            |> axis.At
            |> _.Theta
            |> Real.ofFloat
    | Finite scenarios ->
        let atOrBelow (x: Real) =
            scenarios
            |> List.sumBy (fun each -> if each.Means[k] <= x then each.Probability else 0R)

        [ for each in scenarios -> each.Means[k] ]
        |> List.filter (fun x -> atOrBelow x >= level)
        |> List.min
    | _ -> symbol $"Q_{k + 1}({level})"

/// After t pulls, the highest quantile at the level 1 − 1/(t + 1). At t = 0 all arms tie.
let bayesUcb (rounds: int) (belief: Belief) : Allocation =
    eachArm belief (fun k ->
        if rounds = 0 then
            0R
        else
            quantile (1R - Real.fraction 1 (rounds + 1)) belief k)
    |> Simplex.highest
