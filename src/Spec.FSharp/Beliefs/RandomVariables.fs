namespace R2Bandit.Spec

/// A quantity that depends on the arms' true means θ, and so is random under a belief.
[<NoComparison>]
type RandomVariable =
    internal
    | Theta of arm: int
    | Sum of RandomVariable * RandomVariable
    | Difference of RandomVariable * RandomVariable
    | Sign of RandomVariable
    | GivenBest of RandomVariable

    static member (+)(left: RandomVariable, right: RandomVariable) : RandomVariable = Sum(left, right)

    static member (-)(left: RandomVariable, right: RandomVariable) : RandomVariable = Difference(left, right)

    override this.ToString() : string =
        let operand (part: RandomVariable) =
            let text = string<RandomVariable> part

            if (part.IsSum || part.IsDifference) && text <> "Δ" then
                $"(%s{text})"
            else
                text

        match this with
        | Theta arm -> $"θ_%d{arm + 1}"
        | Difference(Theta 0, Theta 1) -> "Δ"
        | Sum(left, right) -> $"{left} + {right}"
        | Difference(left, right) -> $"{left} − %s{operand right}"
        | Sign inner -> $"sign %s{operand inner}"
        | GivenBest inner -> $"E[{inner} | A⋆]"

/// Random variables, with their expectations, variances and covariances under a belief.
module RandomVariables =
    open R2Bandit.Spec.Beliefs

    /// Arm k's true mean.
    let theta (k: int) : RandomVariable = Theta k

    /// The gap between two arms' true means, Δ.
    let delta: RandomVariable = theta 0 - theta 1

    /// 1 where the variable is positive, and −1 elsewhere. For independent arms it must be Δ, of two arms.
    let sign (variable: RandomVariable) : RandomVariable = Sign variable

    /// E[X | A*]: what is expected of the variable once the best arm is revealed.
    let givenBest (variable: RandomVariable) : RandomVariable = GivenBest variable

    type private Outcome =
        {
            Chance: Real
            Best: int
            Means: Real list
        }

    /// A finite prior's scenarios. Independent arms get one outcome for each best arm, at θ's mean given that arm.
    let private outcomes (belief: Belief) : Outcome list =
        let meanGiven (chance: Real) (k: int) (partialMean: Real) =
            if isKnown belief k then
                (means belief).[k]
            else
                partialMean / chance

        let chances = probabilityBest belief

        match belief with
        | Finite scenarios ->
            [
                for each in scenarios do
                    if each.Probability <> 0R then
                        {
                            Chance = each.Probability
                            Best = BestArm.among each.Means
                            Means = each.Means
                        }
            ]
        | _ ->
            [
                for best, chance in List.indexed chances do
                    if chance <> 0R then
                        {
                            Chance = chance
                            Best = best
                            Means = List.mapi (meanGiven chance) (partialMeans belief best)
                        }
            ]

    let private meanOver (outcomes: (Outcome * Real) list) : Real =
        match outcomes with
        | [ _, only ] -> only
        | _ ->
            List.sumBy (fun (outcome, value) -> outcome.Chance * value) outcomes
            / List.sumBy (fst >> _.Chance) outcomes

    /// The variable's value at each outcome.
    let rec private values (belief: Belief) (outcomes: Outcome list) (variable: RandomVariable) : Real list =
        let valuesOf = values belief outcomes

        match variable with
        | Theta k -> [ for outcome in outcomes -> outcome.Means[k] ]
        | Sum(left, right) -> List.map2 (+) (valuesOf left) (valuesOf right)
        | Difference(left, right) -> List.map2 (-) (valuesOf left) (valuesOf right)
        | Sign inner when belief.IsFinite -> List.map Real.sign (valuesOf inner)
        | Sign inner when inner = delta && armCount belief = 2 ->
            [ for outcome in outcomes -> if outcome.Best = 0 then 1R else -1R ]
        | Sign _ -> invalidArg (nameof variable) $"'{variable}' needs a finite prior, not '{belief}'."
        | GivenBest inner ->
            let all = List.zip outcomes (valuesOf inner)

            [
                for outcome in outcomes -> all |> List.filter (fun (other, _) -> other.Best = outcome.Best) |> meanOver
            ]

    /// E X.
    let expectation (belief: Belief) (variable: RandomVariable) : Real =
        computed belief $"E[{variable}]" (fun () ->
            let outcomes = outcomes belief
            dot (List.map _.Chance outcomes) (values belief outcomes variable))

    /// How far the variable moves with θ_k while the best arm stays the same.
    let rec private slope (variable: RandomVariable) (k: int) : int =
        match variable with
        | Theta arm -> if arm = k then 1 else 0
        | Sum(left, right) -> slope left k + slope right k
        | Difference(left, right) -> slope left k - slope right k
        | Sign _
        | GivenBest _ -> 0

    let rec private isLinear (variable: RandomVariable) : bool =
        match variable with
        | Theta _ -> true
        | Sum(left, right)
        | Difference(left, right) -> isLinear left && isLinear right
        | Sign _
        | GivenBest _ -> false

    /// Cov(X, Y). For independent arms, both must be sums of θ's, or one must depend on the best arm alone.
    let covariance (belief: Belief) (x: RandomVariable) (y: RandomVariable) : Real =
        let dependsOnBestAlone (variable: RandomVariable) =
            eachArm belief (slope variable) |> List.forall ((=) 0)

        // Half of E (X − X′)(Y − Y′) over two draws. Unlike E XY − E X E Y, it keeps its digits far from a tie.
        let overPairs (outcomes: Outcome list) =
            let points =
                List.zip3 outcomes (values belief outcomes x) (values belief outcomes y)

            List.sum
                [
                    for index, (one, x1, y1) in List.indexed points do
                        for other, x2, y2 in List.take index points do
                            one.Chance * other.Chance * (x1 - x2) * (y1 - y2)
                ]

        computed belief $"Cov({x}, {y})" (fun () ->
            if belief.IsFinite || dependsOnBestAlone x || dependsOnBestAlone y then
                overPairs (outcomes belief)
            elif isLinear x && isLinear y then
                dot (eachArm belief (fun k -> Real.ofInt (slope x k * slope y k))) (variances belief)
            else
                invalidArg (nameof belief) $"Cov({x}, {y}) needs a finite prior, not '{belief}'.")

    /// Var X.
    let variance (belief: Belief) (variable: RandomVariable) : Real =
        computed belief $"Var({variable})" (fun () -> covariance belief variable variable)
