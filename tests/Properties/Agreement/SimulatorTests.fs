/// Simulation against exact curves, and its promises about seeds, threads and shares.
module Properties.SimulatorTests

open System
open System.Threading
open Expecto
open R2Bandit
open R2Bandit.Policies
open Properties.Checks
open Properties.SampleArms

let private parse (names: string) =
    Array.map Policy.Parse (names.Split ' ')

let private simulate arms (policies: Policy array) options =
    Simulator.Run(Array.ofList arms, policies, options).Policies

let private digits (policy: SimulatedPolicy) =
    [
        policy.CumulativeRegret
        policy.StandardError
        policy.Difference
        policy.DifferenceError
        policy.MeanPulls
    ]
    |> List.map List.ofSeq

let private custom (allocate: Belief array -> float list) =
    SmallBandits.custom "mine" (Array.ofList >> allocate)

let private expectNear (estimates: float seq) (errors: float seq) (exact: float seq) label =
    for estimate, error, value in Seq.zip3 estimates errors exact do
        expectWithin (4.5 * error + 1e-12) estimate value label

let private matchesExact name arms names trials (truth: float array) =
    test $"matches the exact curves: %s{name}" {
        let policies = parse names
        let options = SimulationOptions(12, Trials = trials, Truncation = 20, Truth = truth)

        let exact =
            ExactRegret.Compute(Array.ofList arms, policies, RegretOptions(12, Truncation = 20, Truth = truth))

        for sampled, curve in Seq.zip (simulate arms policies options) exact.Policies do
            let difference =
                Seq.map2 (-) curve.CumulativeRegret exact.Policies[0].CumulativeRegret

            expectNear sampled.CumulativeRegret sampled.StandardError curve.CumulativeRegret $"{curve.Policy}"
            expectNear sampled.Difference sampled.DifferenceError difference $"{curve.Policy}, paired"
            // A number of pulls from 0 to 12 has a standard deviation of at most 6.
            expectAllWithin (4.0 * 6.0 / sqrt (float trials)) sampled.MeanPulls curve.ExpectedPulls "pulls"
    }

/// The plain allocator, played as a custom policy, meets the same random numbers as its fast counterpart.
let private idsPlaysLikeItsAllocator name arms =
    test $"ids plays as its allocator does: %s{name}" {
        let plain = Solver.Prepare(SampleArms.uniform 2, Policy.Ids)
        let policies = [| Policy.Ids; Policy.Custom("plain", plain) |]
        let results = simulate arms policies (SimulationOptions(300, Trials = 12))
        Expect.sequenceEqual results[0].CumulativeRegret results[1].CumulativeRegret "curves"
    }

let private three = [ beta 1 1; beta 0.5 2; known 0.4 ]
let private uneven = SimulationOptions(20, Trials = 4099, Seed = 5L)

let private accuracy =
    [
        matchesExact "two arms" [ beta 1 1; beta 2 3 ] "ts ids r2 ts+1 greedy ucb1 gittins:0.9 optimal" 30_000 null
        matchesExact "a truth" [ beta 0.5 0.5; beta 1 1 ] "ts ids r2 ucb1" 30_000 [| 0.3; 0.6 |]
        matchesExact "three arms" three "ts ids ucb1 r2" 4000 null
        matchesExact "tied known arms" [ known 0.5; beta 1 2; known 0.5 ] "ts ids r2 greedy" 20_000 null
        idsPlaysLikeItsAllocator "two Beta arms" [ beta 0.3 1; beta 4 9 ]
        idsPlaysLikeItsAllocator "four Beta arms" (beta 1 1 :: three)
        idsPlaysLikeItsAllocator "three Gaussian arms" [ normal 0 1; normal 0.2 0.1; normal 0 1 ]

        test "Gaussian ts draws as its probabilities say" {
            let arms = [ Belief.FromGaussian(0, 4, 9); normal 0.5 0.2 ]

            let policies =
                [| Policy.ThompsonSampling; Policy.Custom("plain", ThompsonPolicy()) |]

            let results = simulate arms policies (SimulationOptions(30, Trials = 20_000))
            expectNear results[1].Difference results[1].DifferenceError (Seq.replicate 30 0.0) "difference"
        }

        test "the standard error is that of the trials" {
            let options = SimulationOptions(50, Trials = 20_000, Truth = [| 0.2; 0.6 |])
            let policies = [| custom (fun _ -> [ 0.5; 0.5 ]); custom (fun _ -> [ 1.0; 0.0 ]) |]
            let results = simulate [ beta 1 1; beta 1 1 ] policies options
            expectRelative 0.02 results[0].StandardError[49] (0.2 * sqrt (50.0 / 20_000.0)) "a coin's"
            Expect.all results[1].StandardError ((=) 0.0) "no randomness, no error"
        }

        test "a batch is planned before any of its rewards is seen" {
            let seen = Collections.Concurrent.ConcurrentDictionary<int64, bool>()

            let watcher =
                custom (fun arms ->
                    seen[arms |> Array.sumBy _.Pulls] <- true
                    [ 0.2; 0.8 ])

            let options =
                SimulationOptions(25, Trials = 100, Batch = 10, Truth = [| 0.0; 1.0 |])

            let results = simulate [ beta 1 1; beta 1 1 ] [| watcher |] options
            Expect.sequenceEqual (Seq.sort seen.Keys) [ 0L; 10L; 20L ] "pulls seen when planning"

            expectAllWithin
                1e-12
                [ for round in [ 9; 19; 24 ] -> results[0].CumulativeRegret[round] ]
                [ 2; 4; 5 ]
                "regret"
        }
    ]

let private reproducibility =
    [
        test "threads and shares change no bit" {
            let arms, policies = Array.ofList three, parse "ts ucb1 greedy"

            let all (result: SimulationResult) =
                List.map digits (List.ofSeq result.Policies)

            let single = all (Simulator.Run(arms, policies, uneven, RunControl(Threads = 1)))
            Expect.equal (all (Simulator.Run(arms, policies, uneven, RunControl(Threads = 5)))) single "five threads"

            for count in [ 1; 3; 300 ] do
                let shares =
                    seq {
                        for share in count - 1 .. -1 .. 0 -> Simulator.RunShare(arms, policies, uneven, share, count)
                    }

                Expect.equal (all (Simulator.Merge(arms, policies, uneven, shares))) single $"%d{count} shares"
        }

        test "a curve depends on the seed, and not on the other policies" {
            let last names seed =
                let results =
                    simulate three (parse names) (SimulationOptions(40, Trials = 50, Seed = seed))

                List.ofSeq (Seq.last results).CumulativeRegret

            for policy in [ "ts"; "ids"; "ucb1" ] do
                Expect.equal (last $"greedy ts %s{policy}" 1L) (last policy 1L) "beside others"
                Expect.notEqual (last policy 2L) (last policy 1L) "another seed"
        }

        test "shares that are missing, repeated, foreign or cut short are refused" {
            let arms, policies = Array.ofList three, parse "greedy"

            let share seed index =
                Simulator.RunShare(arms, policies, SimulationOptions(5, Trials = 50, Seed = seed), index, 2)

            let first = share 1L 0

            for shares in
                [
                    []
                    [ first ]
                    [ first; first ]
                    [ first; share 2L 1 ]
                    [ first; (share 1L 1)[..200] ]
                ] do
                Expect.throwsT<BanditInputException>
                    (fun () ->
                        Simulator.Merge(arms, policies, SimulationOptions(5, Trials = 50), shares)
                        |> ignore)
                    "refused"
        }
    ]

let private refuses (phrase: string) policies options =
    test $"refuses '%s{phrase}'" {
        Expect.throwsC (fun () -> simulate [ beta 1 1; beta 1 1 ] policies options |> ignore) (fun failure ->
            Expect.isTrue (failure :? BanditInputException) $"{failure}"
            Expect.stringContains failure.Message phrase "the message names the cause")
    }

let private control =
    [
        refuses "not 1000001" (parse "ts") (SimulationOptions 1_000_001)
        refuses "not 2000000000" (parse "ts") (SimulationOptions(5, Trials = 2_000_000_000))
        refuses "batch must be" (parse "ts") (SimulationOptions(5, Batch = 0))
        refuses "number of policies" [||] (SimulationOptions 5)
        refuses "2 arms, not 1" (parse "ts") (SimulationOptions(5, Truth = [| 0.5 |]))
        refuses "not 1.5" (parse "ts") (SimulationOptions(5, Truth = [| 0.5; 1.5 |]))
        refuses "at least 52" (parse "ts") (SimulationOptions(50, Truncation = 40))
        refuses "0.7, 0.7" [| custom (fun _ -> [ 0.7; 0.7 ]) |] (SimulationOptions(1000, Trials = 1_000_000_000))

        test "an endless run reports progress, and stops when asked" {
            use stop = new CancellationTokenSource()

            let progress =
                { new IProgress<float> with
                    member _.Report fraction =
                        if fraction > 0.0 && fraction < 1.0 then
                            stop.Cancel()
                }

            let options = SimulationOptions(10_000, Trials = 1_000_000_000)
            let run = RunControl(Progress = progress, Cancellation = stop.Token)

            Expect.throwsT<OperationCanceledException>
                (fun () -> Simulator.Run(Array.ofList three, parse "ts", options, run) |> ignore)
                "cancelled"
        }
    ]

[<Tests>]
let tests = testList "simulator" (accuracy @ reproducibility @ control)
