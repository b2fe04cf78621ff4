/// Section 2: what a belief says about the arms, and how a pull changes it.
module R2Bandit.Spec.Beliefs

/// The number of arms, K.
let armCount (belief: Belief) : int =
    match belief with
    | Independent arms -> arms.Length
    | Finite scenarios -> scenarios.Head.Means.Length
    | Unspecified(_, count) -> count

let internal isSymbolic (belief: Belief) : bool =
    match belief with
    | Independent arms -> arms |> List.exists (Arms.parameters >> List.exists Real.isSymbolic)
    | Finite _ -> false
    | Unspecified _ -> true

let internal eachArm (belief: Belief) (quantity: int -> 'Result) : 'Result list = List.init (armCount belief) quantity

/// Runs the computation on numbers. On symbols it is only named.
let internal computed (belief: Belief) (name: System.FormattableString) (compute: unit -> Real) : Real =
    if isSymbolic belief then symbol name else compute ()

let internal computedEach (belief: Belief) (name: System.FormattableString) (compute: int -> Real) : Real list =
    if isSymbolic belief then
        symbols (armCount belief) name
    else
        eachArm belief compute

let private expectation (scenarios: Scenario list) (quantity: Real list -> Real) : Real =
    scenarios
    |> List.sumBy (fun scenario -> scenario.Probability * quantity scenario.Means)

/// The posterior means, E θ.
let means (belief: Belief) : Real list =
    match belief with
    | Independent arms -> List.map Arms.mean arms
    | Finite scenarios -> eachArm belief (fun k -> expectation scenarios (List.item k))
    | Unspecified(_, count) -> symbols count $"m_#"

/// The posterior variances, Var θ.
let variances (belief: Belief) : Real list =
    match belief with
    | Independent arms -> List.map Arms.variance arms
    | Finite scenarios ->
        means belief
        |> List.mapi (fun k m -> expectation scenarios (fun theta -> (theta[k] - m) ** 2R))
    | Unspecified(_, count) -> symbols count $"Var θ_#"

/// The first arm's lead over the second, E Δ.
let gap (belief: Belief) : Real =
    let m = means belief
    m[0] - m[1]

/// For each arm, the probability that it is the best arm A*. In a finite prior a tie goes to the later arm.
let probabilityBest (belief: Belief) : Real list =
    if armCount belief = 2 && isSymbolic belief then
        [ symbol $"P(θ_1 > θ_2)"; symbol $"P(θ_1 ≤ θ_2)" ]
    else
        computedEach belief $"P(A⋆ = #)" (fun k -> (BestArm.cases belief).[k].Chance)

/// For each arm j, E[θ_j; A* = best]: its mean, counted only where the given arm is the best.
let partialMeans (belief: Belief) (best: int) : Real list =
    if isSymbolic belief then
        symbols (armCount belief) $"E[θ_#; A⋆ = {best + 1}]"
    else
        (BestArm.cases belief).[best].PartialMeans

/// The expected reward of an oracle, E max θ.
let expectedMax (belief: Belief) : Real =
    eachArm belief (fun k -> (partialMeans belief k).[k])
    |> List.sum
    |> written $"E max θ"

/// For each arm, the expected regret of pulling it: d_k = E[max θ − θ_k].
let armRegrets (belief: Belief) : Real list =
    // Adding up what each rival wins by keeps a tiny regret, which E max θ − m_k would round away.
    let lossTo (k: int) (rival: int) =
        let theta = partialMeans belief rival

        if rival = k then
            0R
        else
            Real.notBelowZero (theta[rival] - theta[k])

    eachArm belief (fun k -> eachArm belief (lossTo k) |> List.sum)
    |> writtenEach $"d_#"

let private chanceOf (reward: Real) (theta: Real) : Real =
    if theta < 0R || theta > 1R then
        invalidArg (nameof theta) $"Rewards of 0 or 1 need means from 0 to 1, not {theta}."

    if reward = 1R then theta
    elif reward = 0R then 1R - theta
    else 0R

/// The predictive law of arm k's next reward, as (probability, reward) pairs.
let rewards (belief: Belief) (k: int) : (Real * Real) list =
    match belief with
    | Independent arms -> Arms.rewards arms[k]
    | Finite scenarios ->
        [
            for reward in [ 1R; 0R ] -> expectation scenarios (List.item k >> chanceOf reward), reward
        ]
        |> List.filter (fun (probability, _) -> probability > 0R)
    | Unspecified _ -> [ 1R, Real.symbol "R" ]

/// Bayes' rule: the belief after arm k gave this reward. A reward that the belief rules out is refused.
let posterior (belief: Belief) (k: int) (reward: Real) : Belief =
    match belief with
    | Independent arms -> Independent(List.updateAt k (Arms.update arms[k] reward) arms)
    | Finite scenarios ->
        let evidence = expectation scenarios (List.item k >> chanceOf reward)

        if Real.isNumber evidence && evidence = 0R then
            invalidArg (nameof reward) $"In no scenario of '{belief}' can arm %d{k + 1} give a reward of {reward}."

        let reweigh (scenario: Scenario) =
            { scenario with
                Probability = scenario.Probability * chanceOf reward scenario.Means[k] / evidence
            }

        Finite(List.map reweigh scenarios)
    | Unspecified(name, count) -> Unspecified(name + "′", count)

/// E[f(π′) | A = k]: the average of a quantity over the beliefs that pulling arm k can lead to.
let afterPull (quantity: Belief -> Real) (belief: Belief) (k: int) : Real =
    if isSymbolic belief then
        symbol $"""E[{quantity (posterior belief k (Real.symbol "R"))} | A = {k + 1}]"""
    else
        let probabilities, outcomes = List.unzip (rewards belief k)
        dot probabilities (List.map (posterior belief k >> quantity) outcomes)

/// The same average when the arm is drawn from the allocation q. Arms that q never pulls are not looked at.
let afterRound (quantity: Belief -> Real) (belief: Belief) (q: Allocation) : Real =
    if isSymbolic belief then
        symbol $"""E[{quantity (posterior belief 0 (Real.symbol "R"))} | A ∼ {q}]"""
    else
        average q (afterPull quantity belief)

/// Whether pulling arm k leaves the belief as it is.
let isKnown (belief: Belief) (k: int) : bool =
    match belief with
    | Independent arms -> arms[k].IsKnown
    | Finite _ -> (variances belief).[k] = 0R
    | Unspecified _ -> false
