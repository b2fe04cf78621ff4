module Properties.ExactRegretTests

open Expecto
open FsCheck.FSharp
open R2Bandit
open R2Bandit.Runtime
open Properties.Checks
open Properties.SmallBandits
open Properties.SampleArms

let private cases count horizon (policies: Policy list) =
    gen {
        let! arms = armsOf count
        let! policy = Gen.elements policies
        let! truth = Gen.listOfLength count (Gen.elements [ 0.0; 0.15; 0.5; 0.5; 0.8; 1.0 ])
        return arms, policy, horizon, truth
    }

let private direct =
    curious :: List.map Policy.Parse [ "ts"; "ids"; "greedy"; "gittins:0.7" ]

let private regularized =
    List.map Policy.Regularized [ "nu_ts"; "nu_ids"; "p*(1-p)*emax" ]

let private everyKind =
    direct @ List.map Policy.Parse [ "r2"; "ts+1"; "greedy+2"; "ucb1"; "optimal" ]

let private expectSpecCurve (arms, policy, options: RegretOptions, truth) (play: Spec.Policy) =
    let rounds = [ 1 .. options.Horizon ]

    let underPrior =
        [ for t in rounds -> Spec.Regret.cumulativeRegret play t (toSpec arms) ]

    expectAllWithin 1e-9 (curveOf arms policy options).CumulativeRegret (floats underPrior) "under the prior"

    let atTruth =
        Spec.Regret.cumulativeRegretAt (List.map Spec.Real.ofFloat truth) play options.Horizon (toSpec arms)

    let fixedTruth =
        RegretOptions(options.Horizon, Truncation = options.Truncation, Power = options.Power, Truth = truth)

    expectWithin 1e-9 (Seq.last (curveOf arms policy fixedTruth).CumulativeRegret) (float atTruth) "at the truth"

let private agreesWithSpec (arms, policy, horizon, truth) =
    expectSpecCurve (arms, policy, RegretOptions horizon, truth) (counterpart policy)

/// Every history of pulls and rewards, as its probability and its last beliefs.
let rec private histories (player: IAllocator) (truth: float list) rounds (arms: Belief list) =
    if rounds = 0 then
        [ 1.0, arms ]
    else
        [
            for index, share in List.indexed (sharesOf player arms) do
                for reward, chance in [ 1.0, share * truth[index]; 0.0, share * (1.0 - truth[index]) ] do
                    if chance > 0.0 then
                        let next = List.updateAt index (arms[index].Observe reward) arms

                        for later, last in histories player truth (rounds - 1) next do
                            chance * later, last
        ]

let private agreesWithEveryHistory (arms: Belief list, policy, horizon: int, truth: float list) =
    let player =
        Solver.Prepare(arms, policy, SolveOptions(Truncation = 9, Horizon = horizon))

    let ends = histories player truth horizon arms

    let expected quantity =
        ends |> List.sumBy (fun (chance, last) -> chance * quantity last)

    let total = List.sumBy (fun (arm: Belief) -> arm.TotalReward)
    let mean = expected total

    let curve =
        curveOf arms policy (RegretOptions(horizon, Truncation = 9, Truth = truth))

    let pulls =
        List.init arms.Length (fun index -> expected (fun last -> float last[index].Pulls))

    expectAllWithin 1e-9 curve.ExpectedPulls pulls "pulls"
    expectWithin 1e-9 curve.RewardMean.Value mean "mean"
    expectWithin 1e-9 curve.RewardVariance.Value (expected (fun last -> pown (total last - mean) 2)) "variance"
    expectWithin 1e-9 (Seq.last curve.CumulativeRegret) (float horizon * List.max truth - mean) "regret"

/// The same policy as a user's, so that the sweep asks it at each belief and carries no posterior.
let private asked (policy: Policy) =
    custom "asked" (fun arms -> sharesOf policy.Definition (List.ofSeq arms))

[<Tests>]
let tests =
    testList
        "exact regret"
        [
            forAll "two arms agree with the spec" 30 (cases 2 5 (direct @ regularized)) agreesWithSpec
            forAll "three arms agree with the spec" 12 (cases 3 4 direct) agreesWithSpec
            forAll "five arms agree with the spec" 10 (cases 5 2 direct) agreesWithSpec

            forAll "solved policies agree with the spec" 12 (cases 2 3 [ Policy.R2; Policy.ThompsonSampling; curious ])
            <| fun (arms, policy, horizon, truth) ->
                let options = RegretOptions(horizon, Truncation = 7, Power = 3.0)
                expectSpecCurve (arms, policy.Improved 1, options, truth) (solvedBySpec 7 3.0 policy 1).Policy

            test "UCB1 agrees with the spec" {
                let arms = [ beta 2.0 1.0; beta 0.5 0.5 ]

                expectSpecCurve
                    (arms, Policy.Ucb1, RegretOptions 8, [ 0.3; 0.6 ])
                    (Spec.Baselines.ucb1Since (toSpec arms))
            }

            forAll
                "rewards and pulls of two arms are those of every history"
                40
                (cases 2 5 everyKind)
                agreesWithEveryHistory
            forAll
                "rewards and pulls of three arms are those of every history"
                25
                (cases 3 4 everyKind)
                agreesWithEveryHistory

            test "the carried posterior equals the integrated one, for extreme priors too" {
                let priors =
                    [
                        [ beta 1e-3 1e-3; beta 0.02 5.0 ], [ 0.3; 0.6 ]
                        [ beta 1e9 1e9; beta 1.0 2.0 ], [ 0.5; 0.7 ]
                        [ beta 3e5 7e5; beta 3.001e5 7e5 ], [ 0.4; 0.3 ]
                        [ beta 2.0 1e6; beta 900.0 1.0 ], [ 0.9; 0.1 ]
                        [ beta 2.0 1.0; beta 1.0 1.0; beta 0.5 3.0 ], [ 0.2; 0.5; 0.6 ]
                        [ beta 2.0 1.0; known 0.7; beta 1.0 1.0 ], [ 0.2; 0.7; 0.9 ]
                    ]

                for (arms, truth), policy in List.allPairs priors [ Policy.ThompsonSampling; Policy.Ids ] do
                    let options = RegretOptions(18 / arms.Length, Truth = truth)

                    let curve policy =
                        (curveOf arms policy options).CumulativeRegret

                    expectAllWithin 1e-8 (curve policy) (curve (asked policy)) $"{policy} on %A{arms}"
            }

            test "a guard on UCB1 beside a known arm follows the known arm's rewards too" {
                agreesWithEveryHistory ([ beta 1.0 1.0; known 0.6 ], Policy.Parse "guard:0.5:ucb1", 5, [ 0.3; 0.6 ])
            }

            test "without a truncation an ample one is chosen and reported, where one is used" {
                let result =
                    ExactRegret.Compute(uniform 2, [ Policy.R2; Policy.Ids ], RegretOptions 20)

                let deeper = curveOf (uniform 2) Policy.R2 (RegretOptions(20, Truncation = 160))
                Expect.isGreaterThanOrEqual result.Policies[0].Truncation.Value 40 "well past the horizon"
                expectAllWithin 1e-3 result.Policies[0].CumulativeRegret deeper.CumulativeRegret "the curve has settled"
                Expect.isFalse result.Policies[1].Truncation.HasValue "IDS needs no truncation"
                Expect.isFalse result.Policies[1].RewardMean.HasValue "rewards need a truth"
            }

            test "the curves do not depend on the threads or the vector width" {
                let curves (run: RunControl) =
                    let policies = List.map Policy.Parse [ "ts"; "ids"; "ucb1"; "optimal" ]

                    let result =
                        ExactRegret.Compute([ beta 1.0 2.0; beta 1.5 1.0 ], policies, RegretOptions 45, run)

                    [
                        for curve in result.Policies do
                            yield! curve.CumulativeRegret
                    ]

                let expected = curves (RunControl(Threads = 1))
                Expect.equal (curves (RunControl(Threads = 3))) expected "the same bits"
                expectAllWithin 1e-12 (curves (RunControl(Width = VectorWidth.Bits128))) expected "narrow vectors"
            }
        ]
