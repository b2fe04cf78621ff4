/// Section 2: Algorithms 1 and 2 follow Bayes' rule, and so the bandit is a Markov decision process on beliefs.
module R2Bandit.Spec.Learning

open R2Bandit.Spec.Beliefs
open R2Bandit.Spec.Regret

let internal overScenarios (quantity: Real list -> Real) (prior: Belief) : Real =
    match prior with
    | Finite scenarios -> average (List.map _.Probability scenarios) (fun index -> quantity scenarios[index].Means)
    | _ -> invalidArg (nameof prior) $"The prior must be finite, not '{prior}'."

/// Posterior times predictive is prior times likelihood.
let updateIsBayesRule (arm: Arm) (theta: Real) (reward: Real) : Claim =
    let posterior =
        Arms.density (Arms.update arm reward) theta |> written $"f({theta} | {reward})"

    posterior * Arms.predictive arm reward
    === Arms.density arm theta * Arms.likelihood arm theta reward

/// A Gaussian update moves the mean by the step s for each predictive standard deviation of surprise.
let gaussianUpdateIsStep (mean: Real) (variance: Real) (noise: Real) (z: Real) : Claim =
    let arm = Gaussian(mean, variance, noise)

    let updated, stepped =
        Arms.update arm (mean + z * sqrt (variance + noise)), Gaussians.stepped arm z

    Claim.All
        [
            Arms.mean updated === Arms.mean stepped
            Arms.variance updated === Arms.variance stepped
        ]

/// A round of the algorithm leads to each next belief as often as the allocation q^TS does. The prior is finite.
let roundFollowsAllocation (quantity: Belief -> Real) (belief: Belief) : Claim =
    let afterDraw (draw: Real list) =
        rewards belief (BestArm.among draw)
        |> List.sumBy (fun (chance, reward) -> chance * quantity (Thompson.thompsonRound draw (fun _ -> reward) belief))

    let overDraws =
        match belief with
        | Unspecified _ -> symbol $"E[{quantity (posterior belief 0 0R)} | A = argmax θ′, θ′ ∼ {belief}]"
        | _ -> overScenarios afterDraw belief

    overDraws === afterRound quantity belief (Thompson.thompson belief)

/// On average a pull of arm k changes no mean, no chance of being the best, no regret, and not E max θ.
let internal beliefsAreMartingales (belief: Belief) (k: int) : Claim =
    let isMartingale (quantity: Belief -> Real) =
        afterPull quantity belief k === quantity belief

    Claim.All
        [
            isMartingale expectedMax
            for quantity in [ means; probabilityBest; armRegrets ] do
                yield! eachArm belief (fun arm -> isMartingale (quantity >> List.item arm))
        ]

/// Regret is the oracle's expected reward less the allocation's.
let regretIsShortfall (belief: Belief) (q: Allocation) : Claim =
    regret belief q === expectedMax belief - dot q (means belief)

/// Regret summed over beliefs is regret at a fixed θ, averaged over the prior. The prior is finite.
let beliefsReplaceTruth (policy: Policy) (horizon: int) (prior: Belief) : Claim =
    let at (truth: Real list) =
        cumulativeRegretAt truth policy horizon prior

    let averaged =
        if prior.IsUnspecified then
            series "(T−1)" (symbol $"(max θ − θ_(A_t))")
        else
            overScenarios at prior

    cumulativeRegret policy horizon prior === averaged
