module Properties.HorizonTests

open System
open Expecto
open FsCheck.FSharp
open R2Bandit
open Properties.Checks
open Properties.SampleArms
open Properties.Tool

let private solved policy (horizon: int) (arms: Belief list) =
    Solver.Solve(arms, [ policy ], SolveOptions(Horizon = horizon)).Policies[0]

let private leastRegret horizon arms =
    let found = solved Policy.NearOptimal horizon arms
    found.HorizonRegret.Value, found.HorizonRegretError.Value

let private optimum horizon arms =
    (solved Policy.Optimal horizon arms).HorizonRegret.Value

let private plan batch (horizon: int) (arms: Belief list) =
    sharesOf (Solver.PrepareBatch(arms, Policy.NearOptimal, batch, SolveOptions(Horizon = horizon))) arms

let private ladder =
    [
        test "the least regret is within its error, and 1%, of the exact optimum" {
            for horizon, arms in
                [
                    300, uniform 2
                    250, [ beta 2.0 60.0; beta 0.5 9.0 ]
                    400, [ beta 30.0 20.0; beta 1.0 1.0 ]
                    3000, [ known 0.45; beta 2.0 3.0 ]
                ] do
                let value, error = leastRegret horizon arms
                expectWithin (min error (0.01 * value)) value (optimum horizon arms) $"%A{arms}"
        }
        test "Beta arms with huge counts have the least regret of Gaussian ones" {
            let arm = beta 1e7 3e7
            let gaussian = Belief.FromGaussian(arm.Mean, arm.Variance, 0.1875)
            let value, error = leastRegret 1_000_000_000 [ arm; arm ]
            let limit, limitError = leastRegret 1_000_000_000 [ gaussian; gaussian ]
            expectWithin (error + limitError) value limit "least regret"
            Expect.isLessThan error (0.03 * value) "the error is useful"
        }
        test "over two rounds, a Gaussian arm that ties with a known one has the regret of one look" {
            let value, error = leastRegret 2 [ normal 0.0 1.0; known 0.0 ]
            expectWithin error value ((2.0 - sqrt 0.5) / sqrt Math.Tau) "least regret"
        }
    ]

let private policy =
    [
        test "its exact regret is within 2% of the optimum, and never below it" {
            for horizon, arms in [ 60, uniform 2; 50, [ beta 1.0 9.0; beta 3.0 20.0 ]; 15, uniform 3 ] do
                let curve = ExactRegret.Compute(arms, [ Policy.NearOptimal ], RegretOptions horizon)

                let excess =
                    Seq.last curve.Policies[0].CumulativeRegret / optimum horizon arms - 1.0

                expectWithin 0.01 excess 0.01 $"%A{arms}"
        }
        test "a simulation plays the policy of the exact curve, also under a guard" {
            let arms, policies =
                [ beta 1.0 1.0; beta 2.0 1.0 ], [ Policy.NearOptimal; Policy.NearOptimal.Guarded 0.3 ]

            let exact = ExactRegret.Compute(arms, policies, RegretOptions 50)

            let simulated =
                Simulator.Run(arms, policies, SimulationOptions(50, Trials = 40_000))

            for curve, run in Seq.zip exact.Policies simulated.Policies do
                let error = Seq.last run.StandardError
                expectWithin (3.0 * error) (Seq.last run.CumulativeRegret) (Seq.last curve.CumulativeRegret) "regret"
        }
        test "it has less regret than IDS on ten Gaussian arms" {
            let options = SimulationOptions(200, Trials = 1000)

            let found =
                Simulator.Run(List.replicate 10 (normal 0.0 1.0), [ Policy.Ids; Policy.NearOptimal ], options)

            let paired = found.Policies[1]
            Expect.isLessThan (Seq.last paired.Difference) (-3.0 * Seq.last paired.DifferenceError) "difference"
        }
        forAll "any arms, batch and horizon get an allocation, in which twins share alike" 60
        <| Gen.zip3 extremeArms (Gen.elements [ 1; 7; 100_000 ]) (Gen.elements [ 1; 2; 50; 10_000 ])
        <| fun (arms, batch, batches) ->
            let shares = plan batch (batch * batches) (List.head arms :: arms)
            expectWithin 1e-12 (List.sum shares) 1.0 "sum"
            Expect.isGreaterThanOrEqual (List.min shares) 0.0 "least share"
            expectWithin 1e-9 shares[0] shares[1] "twins"
        forAll "the last batch goes to the leader" 40 (Gen.zip modestArms (Gen.elements [ 1; 1000 ]))
        <| fun (arms, batch) ->
            let means = [ for arm in arms -> arm.Mean ]
            expectWithin 1e-12 (List.sum (List.map2 (*) (plan batch batch arms) means)) (List.max means) "reward"
        test "a prepared policy counts the rounds left, and refuses to go past the horizon" {
            let prior = [ known 0.55; beta 1.0 1.0 ]
            let prepared = Solver.Prepare(prior, Policy.NearOptimal, SolveOptions(Horizon = 10))

            let after pulls =
                [
                    List.fold (fun (arm: Belief) _ -> arm.Observe 1.0) prior[0] [ 1..pulls ]
                    prior[1]
                ]

            Expect.equal (sharesOf prepared (after 0)) [ 0.0; 1.0 ] "it explores at first"
            Expect.equal (sharesOf prepared (after 9)) [ 1.0; 0.0 ] "but not in the last round"
            SmallBandits.expectRefused [ "10 are played" ] (fun () -> sharesOf prepared (after 10))
        }
    ]

let private decide batch horizon (first, second) =
    Decision.Make(
        [|
            ArmData.Binary("a", int64 first, 1000L)
            ArmData.Binary("b", int64 second, 1000L)
        |],
        DecisionOptions(Policy = Policy.NearOptimal, Batch = Nullable batch, Horizon = Nullable horizon)
    )

let private committing =
    [
        test "testing is called off only where no policy would save much" {
            let stopped =
                [
                    for rival, horizon in [ 50, 2000; 45, 300; 35, 5000; 25, 50_000; 25, 100_000_000; 5, 1_000_000 ] do
                        let decision = decide 100 horizon (50, rival)

                        if not decision.WorthTesting.Value then
                            let least, _ = leastRegret horizon [ for arm in decision.Arms -> arm.Posterior ]
                            let loss = decision.CommitLoss.Value
                            Expect.isLessThan (loss - least) (max 0.01 (0.1 * loss)) $"saving at %d{rival}, %d{horizon}"
                            rival, horizon
                ]

            Expect.contains stopped (5, 1_000_000) "a clear winner"
            Expect.isFalse (List.contains (50, 2000) stopped) "a tie"
        }
        test "the command says what committing loses, and whether to go on" {
            let file = "arm,trials,successes\na,1000,50\nb,1000,45"
            let options = "--policy near-optimal --batch 1000 --floor 0.1 --horizon"

            let long, last =
                UserFiles.decide $"%s{options} 100000" file, UserFiles.decide $"%s{options} 1000" file

            expectRelative 1e-12 (number "commitLoss" long) (1e5 * number "arms/a/expectedLoss" long) "loss"
            Expect.equal [ for root in [ long; last ] -> string root["worthTesting"] ] [ "true"; "false" ] "verdicts"
            Expect.equal (UserFiles.each<int> "next" last) [ 900; 100 ] "the last batch, but for the floor"
            UserFiles.expectRefused [ "cannot hold a batch" ] $"%s{options} 999" file
            UserFiles.expectRefused [ "--horizon" ] "--policy near-optimal" file
            expectRefusal [ "--horizon" ] "solve 2xbeta:1,1 --policy near-optimal"
        }
    ]

[<Tests>]
let tests = testList "near-optimal" (ladder @ policy @ committing)
