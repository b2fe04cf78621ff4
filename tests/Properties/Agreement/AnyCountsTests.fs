module Properties.AnyCountsTests

open System
open System.Threading
open Expecto
open FsCheck.FSharp
open R2Bandit
open R2Bandit.Beliefs
open R2Bandit.Methods
open R2Bandit.Runtime
open Properties.Checks
open Properties.TwoArmSolves
open Properties.SampleArms

/// Two Beta beliefs with shapes from 0.01 to 1e9, a few deviations apart.
let closeBetas =
    gen {
        let! exponents = Gen.arrayOfLength 3 (Gen.choose (-10, 70))
        let! gap = Gen.choose (-50, 50)
        let a, b = 10.0 ** (float exponents[0] / 10.0), 10.0 ** (float exponents[1] / 10.0)
        let scale = 10.0 ** (float exponents[2] / 40.0)
        let tilt = exp (float gap / 10.0 * min 0.4 (sqrt (1.0 / a + 1.0 / b)))
        return [| beta a b; beta (a * scale * tilt) (b * scale) |]
    }

let smallBeta =
    Gen.two (Gen.choose (10, 30))
    |> Gen.map (fun (a, b) -> beta (float a / 10.0) (float b / 10.0))

let prepare name (arms: Belief list) =
    Solver.Prepare(Array.ofList arms, Policy.Parse name)

let uniformR2 = lazy (prepare "r2" [ beta 1.0 1.0; beta 1.0 1.0 ])

let accuracy =
    [
        forAll "the quick Beta posterior agrees with the posterior" 300 closeBetas
        <| fun arms ->
            let posterior =
                FastBetaPair.Of(arms[0].Alpha, arms[0].Beta, arms[1].Alpha, arms[1].Beta)

            let exact = Posterior.Summarize(ReadOnlySpan arms)
            expectRelative 1e-4 posterior.Regret1 exact.Regret[0] "regret"
            expectRelative 1e-4 posterior.Chance2 exact.ProbabilityBest[1] "chance"

        test "the quick Beta posterior holds where its fraction starts with 0" {
            for a, b, c, d in [ 1.0, 30.0, 19.0, 522.0; 7.0, 339.0, 2.0, 114.0; 19.0, 360.0, 1.0, 21.0 ] do
                let exact = Posterior.Summarize(ReadOnlySpan [| beta a b; beta c d |])
                expectRelative 1e-6 (FastBetaPair.Of(a, b, c, d).Regret1) exact.Regret[0] "regret"
        }

        test "the Beta ladder agrees with the one-armed sum" {
            for arm, rate in [ beta 13.0 29.0, 0.3; beta 4.0 8998.0, 0.0007 ] do
                let nearlyKnown = beta (1e14 * rate) (1e14 * (1.0 - rate))
                expectCovered (solve [ "r2"; "ts" ] [ arm; nearlyKnown ]) (solve [ "r2"; "ts" ] [ arm; known rate ])
        }

        forAll "the Beta ladder's error covers its distance from extrapolated lattices" 8 (Gen.listOfLength 2 smallBeta)
        <| fun arms ->
            let lattices =
                solveBy ValueMethod.Extrapolation (RunControl()) (SolveOptions()) Policy.R2 arms

            let ladder = r2 arms
            expectWithin (errorOf ladder + lattices.ValueError) (valueOf ladder) lattices.Value "value"
            expectRelative 0.001 (valueOf ladder) lattices.Value "value, whatever the estimates"
            expectAllWithin 0.01 ladder.Allocation lattices.Allocation "mix"

        test "with power 4 the one-armed sum is the limit of the lattice" {
            let arms = [ beta 2.0 3.0; known 0.55 ]
            let names = [ "r2"; "ts"; "ids+1" ]

            let lattice =
                solveAs (SolveOptions(Power = 4.0, Truncation = Nullable 4000)) names arms

            for sum, truncated in List.zip (solveAs (SolveOptions(Power = 4.0)) names arms) lattice do
                expectRelative 2e-4 (valueOf sum) (valueOf truncated) sum.Policy.Name
        }

        test "a tolerance refines the ladder, within the first estimate" {
            let arms = [ normal 0.0 0.01; normal 0.02 0.01 ]
            let usual = r2 arms
            let tolerance = 0.9 * errorOf usual / valueOf usual
            let refined = solveAs (SolveOptions(Tolerance = Nullable tolerance)) [ "r2" ] arms
            Expect.isLessThan (errorOf refined.Head) (tolerance * valueOf refined.Head) "the tolerance is met"
            expectCovered [ usual ] refined
        }
    ]

let robustness =
    [
        test "threads, vector widths and the order of the arms change nothing" {
            for arms in [ [ beta 4.0 90.0; beta 30.0 400.0 ]; [ normal 0.0 0.5; normal 0.3 0.1 ] ] do
                let usual = coarse arms
                Expect.equal (coarseWith (RunControl(Threads = 1)) arms) usual "one thread"
                Expect.equal (coarse (List.rev arms)) usual "swapped"

                for width in Enum.GetValues<VectorWidth>() do
                    expectAllWithin 1e-12 (coarseWith (RunControl(Width = width)) arms) usual $"{width}"
        }

        test "extreme beliefs have finite values in the right order" {
            for arms in
                [
                    [ normal 50.0 0.5; normal 0.0 0.5 ]
                    [ normal 0.0 1e300; normal 0.0 1e-300 ]
                    [ normal 0.0 52.0; normal 1.08e5 2.33e8 ]
                    [ Belief.FromGaussian(0.0, 2e-5, 2.0); Belief.FromGaussian(0.1, 8.5e-7, 4e-4) ]
                    [ beta 1e-3 1e-3; beta 1e12 1e12 ]
                    [ beta 1e-3 1e12; beta 1e-3 1e12 ]
                    [ beta 1.0 1e12; beta 1.0 1.0 ]
                    [ beta 1e12 1.0; beta 1.0 1e12 ]
                    [ beta 100.0 900.0; beta 400.0 600.0 ]
                ] do
                let values = coarse arms
                let bound = float (Spec.Finiteness.entropyBound (SmallBandits.toSpec arms))
                Expect.isAscending [ 0.0; values[0]; values[1]; bound ] $"r2, ts, bound: %A{arms}"
                Expect.isLessThanOrEqual values[2] values[1] $"ts+1, ts: %A{arms}"
                Expect.isLessThanOrEqual values[1] (200.0 * values[0] + 1e-15) $"%A{arms}"
                Expect.all values Double.IsFinite $"%A{arms}"
        }

        test "far from a tie the leader gets everything" {
            for arms in
                [
                    [ normal 50.0 0.5; normal 0.0 0.5 ]
                    [ normal 50.0 1.0; known 0.0 ]
                    [ known 1.0; beta 2.0 3.0 ]
                ] do
                let result = r2 arms
                expectAllWithin 0.0 (valueOf result :: List.ofSeq result.Allocation) [ 0.0; 1.0; 0.0 ] $"%A{arms}"
        }

        test "a cancelled solve stops" {
            let run = RunControl(Cancellation = CancellationToken true)

            for arms in [ [| beta 1.0 1.0; beta 1.0 1.0 |]; [| normal 0.0 1.0; known 0.0 |] ] do
                Expect.throwsT<OperationCanceledException>
                    (fun () -> Solver.Solve(arms, [| Policy.R2 |], SolveOptions(), run) |> ignore)
                    "cancelled"
        }
    ]

let prepared =
    [
        test "a prepared policy agrees with a fresh solve at later beliefs" {
            for arms in [ [ beta 10.0 10.0; beta 14.0 13.0 ]; [ beta 2.0 8.0; beta 30000.0 70000.0 ] ] do
                expectAllWithin 0.01 (sharesOf uniformR2.Value arms) (r2 arms).Allocation $"%A{arms}"

            let improved = prepare "ts+1" [ normal 0.0 1.0; normal 0.0 1.0 ]

            for arms in
                [
                    [ normal -0.55 0.2; normal -0.27 0.04 ]
                    [ normal 0.0 1e-4; normal 0.006 1e-5 ]
                ] do
                expectAllWithin 0.01 (sharesOf improved arms) (solve [ "ts+1" ] arms).Head.Allocation $"%A{arms}"
        }

        test "asking a prepared policy allocates nothing" {
            let policy, arms, mix =
                uniformR2.Value, [| beta 5.0 9.0; beta 20.0 22.0 |], [| 0.0; 0.0 |]

            policy.Allocate(ReadOnlySpan arms, Span mix)
            let before = GC.GetAllocatedBytesForCurrentThread()
            policy.Allocate(ReadOnlySpan arms, Span mix)
            Expect.equal (GC.GetAllocatedBytesForCurrentThread() - before) 0L "bytes"
        }

        test "a prepared policy refuses other arms" {
            Expect.throwsT<BanditInputException>
                (fun () -> sharesOf uniformR2.Value [ normal 0.0 1.0; normal 0.0 1.0 ] |> ignore)
                "Gaussian arms"
        }

        test "played for 2,000 rounds, r2 and ts+1 keep under their own bound and well under ts" {
            for arms in [ "2xbeta:1,1"; "2xnormal:0,sd=1" ] do
                let policies = "--policy ts --policy r2 --policy ts+1"
                let solved = Tool.json $"solve %s{arms} %s{policies}"
                let played = Tool.json $"simulate %s{arms} --horizon 2000 --trials 400 %s{policies}"

                for name in [ "r2"; "ts+1" ] do
                    let field path =
                        Tool.number $"policies/%s{name}/%s{path}" played

                    let bound = Tool.number $"policies/%s{name}/boundConstant" solved * sqrt 2000.0
                    Expect.isAscending [ 0.0; field "cumulativeRegret/-1"; bound ] $"%s{name} on %s{arms}"

                    Expect.isLessThan
                        (field "difference/cumulativeRegret/49")
                        (-3.0 * field "difference/standardError/49")
                        $"%s{name} against ts on %s{arms}"
        }

        test "a tolerance refines the table of a prepared policy, in simulations too" {
            let prior = [| normal 0.0 1.0; normal 0.0 1.0 |]
            let later = [ normal 0.0 1e-4; normal 0.006 1e-5 ]
            let fine = Solver.Prepare(prior, Policy.R2, SolveOptions(Tolerance = 0.001))
            Expect.notEqual (sharesOf fine later) (sharesOf (Solver.Prepare(prior, Policy.R2)) later) "another table"
            expectAllWithin 0.005 (sharesOf fine later) (r2 later).Allocation "near a fresh solve"

            let regret tolerance =
                let options = SimulationOptions(200, Trials = 200, Tolerance = tolerance)
                Seq.last (Simulator.Run(prior, [ Policy.R2 ], options).Policies[0].CumulativeRegret)

            Expect.notEqual (regret (Nullable 0.001)) (regret (Nullable())) "the simulation plays that table"
        }
    ]

[<Tests>]
let tests = testList "any counts" (accuracy @ robustness @ prepared)
