module Properties.AnyCountsTests

open System
open System.Threading
open Expecto
open FsCheck.FSharp
open R2Bandit
open R2Bandit.Ladders
open Properties.Checks
open Properties.TwoArmSolves

let known = Belief.FromKnown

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

let mixAt (policy: SolvedPolicy) (arms: Belief list) =
    let mix = Array.zeroCreate 2
    policy.Allocate(ReadOnlySpan(Array.ofList arms), Span mix)
    mix

let prepare name (arms: Belief list) =
    Solver.Prepare(Array.ofList arms, Policy.Parse name)

let uniformR2 = lazy (prepare "r2" [ beta 1.0 1.0; beta 1.0 1.0 ])

let accuracy =
    [
        forAll "the quick Beta duel agrees with the posterior" 300 closeBetas
        <| fun arms ->
            let duel = BetaDuel.Of(arms[0].Alpha, arms[0].Beta, arms[1].Alpha, arms[1].Beta)
            let exact = Posterior.Summarize(ReadOnlySpan arms)
            expectRelative 1e-4 duel.Regret1 exact.Regret[0] "regret"
            expectRelative 1e-4 duel.Chance2 exact.ProbabilityBest[1] "chance"

        test "the quick Beta duel holds where its fraction starts with 0" {
            for a, b, c, d in [ 1.0, 30.0, 19.0, 522.0; 7.0, 339.0, 2.0, 114.0; 19.0, 360.0, 1.0, 21.0 ] do
                let exact = Posterior.Summarize(ReadOnlySpan [| beta a b; beta c d |])
                expectRelative 1e-6 (BetaDuel.Of(a, b, c, d).Regret1) exact.Regret[0] "regret"
        }

        test "the Beta ladder agrees with the one-armed sum" {
            for arm, rate in [ beta 13.0 29.0, 0.3; beta 4.0 8998.0, 0.0007 ] do
                let nearlyKnown = beta (1e14 * rate) (1e14 * (1.0 - rate))
                expectCovered (solve [ "r2"; "ts" ] [ arm; nearlyKnown ]) (solve [ "r2"; "ts" ] [ arm; known rate ])
        }

        test "the Beta ladder agrees with extrapolated lattices" {
            let arms = [| beta 3.0 2.0; beta 1.0 2.0 |]

            let lattices =
                TruncationExtrapolation.Solve(arms, Policy.R2, SolveOptions(), RunControl())

            let ladder = r2 (List.ofArray arms)
            expectRelative 0.001 (valueOf ladder) lattices.Value "value"
            expectAllWithin 0.01 ladder.Allocation lattices.Allocation "mix"
        }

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
                Expect.isAscending [ 0.0; values[0]; values[1]; 200.0 * values[0] + 1e-15 ] $"%A{arms}"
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
                    (fun () -> Untruncated.Solve(arms, [| Policy.R2 |], SolveOptions(), run) |> ignore)
                    "cancelled"
        }
    ]

let prepared =
    [
        test "a prepared policy agrees with a fresh solve at later beliefs" {
            for arms in [ [ beta 10.0 10.0; beta 14.0 13.0 ]; [ beta 2.0 8.0; beta 30000.0 70000.0 ] ] do
                expectAllWithin 0.01 (mixAt uniformR2.Value arms) (r2 arms).Allocation $"%A{arms}"

            let improved = prepare "ts+1" [ normal 0.0 1.0; normal 0.0 1.0 ]

            for arms in
                [
                    [ normal -0.55 0.2; normal -0.27 0.04 ]
                    [ normal 0.0 1e-4; normal 0.006 1e-5 ]
                ] do
                expectAllWithin 0.01 (mixAt improved arms) (solve [ "ts+1" ] arms).Head.Allocation $"%A{arms}"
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
                (fun () -> mixAt uniformR2.Value [ normal 0.0 1.0; normal 0.0 1.0 ] |> ignore)
                "Gaussian arms"
        }

        test "r2 and ts+1 keep under their regret bound for 100,000 rounds" {
            for arms in [ "2xbeta:1,1"; "2xnormal:0,sd=1" ] do
                let played =
                    Tool.json $"simulate %s{arms} --horizon 100000 --trials 4 --policy r2 --policy ts+1"

                for name in [ "r2"; "ts+1" ] do
                    let regret = Tool.number $"policies/%s{name}/cumulativeRegret/-1" played
                    Expect.isAscending [ 0.0; regret; sqrt (0.16 * 1e5) ] $"%s{name} on %s{arms}"
        }
    ]

[<Tests>]
let tests = testList "any counts" (accuracy @ robustness @ prepared)
