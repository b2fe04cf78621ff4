/// The quadrature against the spec, and against identities that hold at beliefs which the spec cannot reach.
module Properties.PosteriorTests

open Expecto
open R2Bandit
open R2Bandit.Beliefs
open R2Bandit.Verification
open Properties.Checks
open Properties.SampleArms

let private agreesWithSpec arms =
    let belief = Spec.Independent(List.map Bridge.toSpec arms)
    let summary = summarize arms
    let floats (values: Spec.Real list) = List.map float values
    expectWithin 1e-9 summary.ExpectedMax (float (Spec.Beliefs.expectedMax belief)) "E max"
    expectAllWithin 1e-9 summary.ProbabilityBest (floats (Spec.Beliefs.probabilityBest belief)) "P(best)"
    expectAllWithin 1e-9 summary.Regret (floats (Spec.Beliefs.armRegrets belief)) "regret"
    expectAllWithin 1e-9 summary.Information (floats (Spec.Ids.information belief)) "information"

/// The two sides come from different integrals.
let private thompsonRegretIsCovariance arms =
    let summary = summarize arms
    let regret = Seq.map2 (*) summary.ProbabilityBest summary.Regret |> Seq.sum
    let covariance = List.init arms.Length (fun arm -> summary.Covariance(arm, arm))
    expectWithin (1e-8 * regret + 1e-280) (List.sum covariance) regret "regret of Thompson Sampling"

    for arm, information in Seq.zip arms summary.Information do
        Expect.isTrue (information >= 0.0 && information <= arm.Variance * (1.0 + 1e-8)) "within the variance"

let private chancesAreMartingales (arms: Belief list) =
    for index, arm in List.indexed arms |> List.filter (fun (_, arm) -> arm.Kind = BeliefKind.Beta) do
        let after reward =
            (summarize (List.updateAt index (arm.Observe reward) arms)).ProbabilityBest

        let average won lost =
            (arm.Alpha * won + arm.Beta * lost) / arm.Count

        expectAllWithin 1e-8 (Seq.map2 average (after 1.0) (after 0.0)) (summarize arms).ProbabilityBest "P(best)"

let private quantilesInvertTails arms =
    for arm in arms |> List.filter (fun (arm: Belief) -> not arm.IsKnown) do
        for level in [ 0.025; 0.5; 0.975 ] do
            let quantile = Posterior.Quantile(arm, level)
            let slack = 1e-13 * abs quantile + 1e-300

            let below x =
                (summarize [ arm; known x ]).ProbabilityBest[1]

            Expect.isLessThanOrEqual (below (quantile - slack)) (level + 1e-9) $"{arm} just below"
            Expect.isGreaterThanOrEqual (below (quantile + slack)) (level - 1e-9) $"{arm} just above"

let private runningSummaryKeepsUp (prior: Belief list) (truth: float list) () =
    let arms = Array.ofList prior
    let running = RunningPosterior arms.Length
    let random = System.Random 7

    for round in 1..1500 do
        let arm = random.Next arms.Length
        let reward = if random.NextDouble() < truth[arm] then 1.0 else 0.0
        arms[arm] <- arms[arm].Observe reward
        running.Update(arm, &arms[arm])
        let kept = running.Summarize(System.ReadOnlySpan arms)

        if round % 7 = 0 then
            let fresh = summarize (List.ofArray arms)
            // The summary is in single precision, and states 1e-4. The rest is held to that part of its largest.
            let expectClose (found: float seq) (exact: float seq) label =
                expectAllWithin (1e-4 * Seq.max exact + 1e-8) found exact label

            expectClose kept.ProbabilityBest fresh.ProbabilityBest "P(best)"
            expectClose kept.Regret fresh.Regret "regret"

            expectAllWithin
                (1e-4 * (arms |> Seq.map _.Variance |> Seq.max))
                kept.Information
                fresh.Information
                "information"

[<Tests>]
let tests =
    testList
        "posterior"
        [
            forAll "agrees with the spec" 40 modestArms agreesWithSpec
            forAll "Thompson's regret is the sum of covariances" 400 extremeArms thompsonRegretIsCovariance
            forAll "P(best) is a martingale" 100 extremeArms chancesAreMartingales
            forAll "quantiles invert the tails" 60 extremeArms quantilesInvertTails

            testCase "a running summary follows Beta arms far from their priors"
            <| runningSummaryKeepsUp [ beta 0.01 0.01; beta 1 300; beta 200 2; known 0.4 ] [ 0.45; 0.9; 0.3; 0.4 ]

            testCase "a running summary follows Gaussian arms"
            <| runningSummaryKeepsUp [ normal 0 100; normal 3 0.01; normal -1 1 ] [ 0.5; 0.4; 0.55 ]

            test "a thousand identical arms get identical numbers" {
                let summary = summarize (List.replicate 1000 (beta 1 1))
                expectWithin 1e-10 summary.ExpectedMax (1000.0 / 1001.0) "E max"
                expectWithin 1e-15 summary.ProbabilityBest[0] 0.001 "P(best)"
                // Given that it is the best a uniform arm's mean is K/(K + 1), and otherwise half of that.
                expectRelative 1e-8 summary.Information[0] (0.001 * 0.999 * (500.0 / 1001.0) ** 2.0) "information"

                for values in [ summary.ProbabilityBest; summary.Regret; summary.Information ] do
                    Expect.equal (Seq.length (Seq.distinct values)) 1 "one value"
            }

            test "known arms outside the range of a rate always win or always lose" {
                let chances mean =
                    (summarize [ beta 1 1; beta 2 1; known mean ]).ProbabilityBest

                expectAllWithin 0.0 (chances 1.0) [ 0.0; 0.0; 1.0 ] "at 1"
                expectAllWithin 1e-12 (chances -3.0) [ 1.0 / 3.0; 2.0 / 3.0; 0.0 ] "below 0"
            }

            test "bad input is refused" {
                Expect.throwsT<BanditInputException> (fun () -> summarize [ beta 1 1; normal 0 1 ] |> ignore) "mixed"
                Expect.throwsT<BanditInputException> (fun () -> summarize [ beta 1 1; beta 1e300 1 ] |> ignore) "huge"
                Expect.throwsT<BanditInputException> (fun () -> Posterior.Quantile(beta 1 1, nan) |> ignore) "NaN"
            }
        ]
