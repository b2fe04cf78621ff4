/// Section 2: the updates, and regret.
module internal R2Bandit.Verification.LearningChecks

open R2Bandit.Spec
open R2Bandit.Spec.Beliefs
open R2Bandit.Spec.Regret
open R2Bandit.Verification.Judge

let private onlyArm (belief: Belief) : Arm = List.head (Bridge.armsOf belief)

let private coinRewards: Cases<Real> =
    Cases.numbers "R" (fun _ -> false) (Numbers.whole 0 1)

let private bayesRule
    (heading: string * Tolerance * int)
    (cases: Cases<Belief * (Real * Real)>)
    (mistake: string, misread: Real -> Real)
    : Check =
    let wrong (belief: Belief, (theta: Real, reward: Real)) =
        let arm = onlyArm belief

        Arms.density (Arms.update arm (misread reward)) theta
        * Arms.predictive arm reward
        === Arms.density arm theta * Arms.likelihood arm theta reward

    check
        heading
        cases
        (fun (belief, (theta, reward)) -> Learning.updateIsBayesRule (onlyArm belief) theta reward)
        [ mistake, wrong ]

let private libraryUpdate (name: string) (cases: Cases<Belief * Real>) : Check =
    let claim (read: Real -> Real) (belief: Belief, reward: Real) =
        let arm = onlyArm belief
        allEqual (Arms.parameters (Library.update arm reward)) (Arms.parameters (Arms.update arm (read reward)))

    checkWith (name, rounding, 200) cases claim id [ "the reward R read as 1 − R", (-) 1R ]

let private updates: Check list =
    let rewards = Cases.between "R" -3 3

    let pullsGreedily ((_, value: ValueFunction), belief: Belief) =
        afterRound value belief (Baselines.greedy belief)
        === afterRound value belief (Thompson.thompson belief)

    [
        bayesRule
            ("algorithm-1/bayes-rule", rounding, 300)
            (Cases.both (Priors.gaussian 1) (Cases.both (Cases.between "θ" -2 2) rewards))
            ("the reward halved", fun reward -> reward / 2R)
        libraryUpdate "algorithm-1/library" (Cases.both (Priors.gaussian 1) rewards)
        bayesRule
            ("algorithm-2/bayes-rule", exactly, 300)
            (Cases.both (Priors.wholeBeta 1) (Cases.both (Cases.between "θ" 0 1) coinRewards))
            ("a success counted as a failure", (-) 1R)
        check
            ("algorithm-2/round", exactly, 60)
            (Cases.both anyValues (Priors.upTo 3 Priors.finiteRates))
            (fun ((_, value), belief) -> Learning.roundFollowsAllocation value belief)
            [ "the means in place of a draw", pullsGreedily ]
        libraryUpdate "algorithm-2/library" (Cases.both (Priors.beta 1) coinRewards)
    ]

let private shortfall (heading: string * Tolerance * int) (beliefs: Cases<Belief>) : Check =
    check
        heading
        (Cases.withAllocation beliefs)
        (fun (belief, q) -> Learning.regretIsShortfall belief q)
        [
            "max E θ in place of E max θ",
            fun (belief, q) -> regret belief q === List.max (means belief) - dot q (means belief)
        ]

let private regrets: Check list =
    [
        shortfall ("regret/exact", exactly, 150) (Priors.upTo 4 Priors.rational)
        shortfall ("regret/floats", rounding, 150) (Priors.upTo 4 Priors.continuous)
        agreeByArm
            ("regret/library", rounding, 150)
            (Priors.upTo 4 Priors.continuous)
            (Library.summary >> _.Regret >> Library.reals)
            armRegrets
    ]

let private cumulativeRegrets: Check list =
    let atFirstScenario (((_, policy: Policy), horizon: int), prior: Belief) =
        match prior with
        | Finite(first :: _) ->
            cumulativeRegret policy horizon prior
            === cumulativeRegretAt first.Means policy horizon prior
        | _ -> Claim.All []

    let agrees (extra: int) (((name: string, policy: Policy), horizon: int), prior: Belief) =
        Library.regretOver horizon name prior
        === cumulativeRegret policy (horizon + extra) (Bridge.inFloats prior)

    [
        check
            ("cumulative-regret/exact", exactly, 40)
            (plays (Priors.finiteRates 2))
            (fun (((_, policy), horizon), prior) -> Learning.beliefsReplaceTruth policy horizon prior)
            [ "one scenario in place of the average", atFirstScenario ]
        checkWith
            ("cumulative-regret/library", rounding, 30)
            (plays (Priors.upTo 3 Priors.wholeBeta))
            agrees
            0
            [ "one round too many", 1 ]
    ]

let all: Check list = updates @ regrets @ cumulativeRegrets
