/// What a service does with the library: store beliefs, compare policies, draw arms and tell refusals apart.
module Properties.ServiceTests

open System
open System.IO
open System.Text.Json
open System.Threading
open Expecto
open FsCheck.FSharp
open R2Bandit
open Properties.Checks
open Properties.SampleArms
open Properties.SmallBandits

let private refusal (action: unit -> 'T) =
    Expect.throwsC (action >> ignore) (fun error -> error :?> BanditInputException)

let private beliefs =
    [
        forAll "a belief comes back equal from JSON" 100 (Gen.zip extremeArms (Gen.choose (0, 9)))
        <| fun (arms, pulls) ->
            let later = [| for arm in arms -> arm.Observe(int64 pulls, float pulls / 3.0) |]
            Expect.equal (JsonSerializer.Deserialize<Belief array>(JsonSerializer.Serialize later)) later "beliefs"

        test "beliefs stored by version 1 open whole" {
            let path = Path.Combine(__SOURCE_DIRECTORY__, "StoredBeliefs", "version-1.json")

            let expected =
                [|
                    (beta 1.5 1.0).Observe(40L, 12.0)
                    Belief.FromGaussian(0.0, 4.0, 4.0).Observe(3L, 1.5)
                    (known 0.25).Observe(2L, 1.0)
                |]

            Expect.equal (JsonSerializer.Deserialize<Belief array>(File.ReadAllText path)) expected "beliefs"
        }

        test "damaged JSON is never read as a belief" {
            let sound = JsonSerializer.Serialize(beta 2.0 3.0)

            for damaged in
                [
                    "{}"
                    "null"
                    sound.Replace("\"alpha\":2", "\"alpha\":-2")
                    sound.Replace("\"alpha\":2", "\"alpha\":\"2\"")
                    sound.Replace("\"version\":1", "\"version\":2")
                    sound.Replace("\"family\":\"beta\"", "\"family\":\"gamma\"")
                    sound.Replace("\"pulls\":0", "\"pulls\":-1")
                    sound.Replace("\"totalReward\":0", "\"totalReward\":5")
                ] do
                Expect.throwsT<JsonException> (fun () -> JsonSerializer.Deserialize<Belief> damaged |> ignore) damaged
        }

        test "a belief is parsed from each form" {
            for text, expected in
                [
                    "Beta: 5, 4", beta 5.0 4.0
                    "12/100", (beta 1.0 1.0).Observe(100L, 12.0)
                    "normal:1,sd=2", normal 1.0 4.0
                    "normal:1,var=2", normal 1.0 2.0
                    "known:0.5", known 0.5
                ] do
                Expect.equal (Belief.Parse text) expected text

            expectRefused [ "sd=2" ] (fun () -> Belief.Parse "normal:1,2")
        }
    ]

let private policies =
    [
        test "policies with the same meaning are equal, and others are not" {
            let groups =
                [
                    [ "r2"; " R2"; "r2+3" ]
                    [ "ts"; "ts+0" ]
                    [ "ts+2"; "TS+1+1" ]
                    [ "gittins:0.9"; "gittins:.90" ]
                    [ "gittins:0.8" ]
                    [ "nu:p+1" ]
                    [ "nu:(p+1)"; "nu: p + 1.0" ]
                    [ "nu:min(p,1)" ]
                    [ "nu:max(p,1)" ]
                ]
                |> List.map (List.map Policy.Parse)

            Expect.equal (List.concat groups |> List.distinct) (List.map List.head groups) "one of each"
        }

        test "a name parses back to its policy" {
            for policy in
                [
                    Policy.ThompsonSampling.Improved().Improved()
                    Policy.Regularized "p+1"
                    Policy.Regularized("p+1").Improved 2
                    Policy.Parse("nu:p+1+1").Improved()
                    Policy.Gittins(0.1 + 0.2).Improved()
                    Policy.Optimal
                ] do
                Expect.equal (Policy.Parse policy.Name) policy policy.Name
        }

        test "known arms that differ by rounding tie under every policy" {
            let arms = [ known 0.3; known (0.1 + 0.2) ]

            for name in [ "ts"; "ids"; "r2"; "ts+1"; "greedy"; "gittins:0.9"; "optimal" ] do
                let solved = Solver.Solve(arms, [ Policy.Parse name ], SolveOptions(Horizon = 5))
                Expect.sequenceEqual solved.Policies[0].Allocation [ 0.5; 0.5 ] name

            for policy in [ Policy.R2; Policy.ThompsonSampling; Policy.Ids ] do
                let three = beta 1.0 9.0 :: arms
                let played = allocationOf policy three
                Expect.equal played[1] played[2] policy.Name
                expectAllWithin 1e-12 (Solver.Solve(three, [ policy ]).Policies[0].Allocation) played policy.Name

            let simulated =
                Simulator.Run(arms, [ Policy.ThompsonSampling ], SimulationOptions(100, Trials = 100))

            expectWithin 2.0 simulated.Policies[0].MeanPulls[0] 50.0 "pulls"
        }

        test "a prepared policy refuses arms that it cannot answer for" {
            let ask policy (prior: Belief list) batch later () =
                sharesOf (Solver.PrepareBatch(prior, policy, batch)) later

            expectRefused [ "mixed" ] (ask Policy.ThompsonSampling (uniform 2) 1 [ normal 0.0 1.0; beta 1.0 1.0 ])
            expectRefused [ "one unknown arm" ] (ask Policy.R2 [ beta 1.0 1.0; known 0.5 ] 1 (uniform 2))
            expectRefused [ "2 arms" ] (ask Policy.R2 (uniform 2) 100 (uniform 3))
        }

        test "arms are drawn in proportion to their shares" {
            let random, arms = Random 1, [| beta 2.0 2.0; known 0.0; beta 3.0 2.0; known 0.6 |]
            let policy = Solver.Prepare(arms, Policy.ThompsonSampling)
            let drawn = Array.init 4000 (fun _ -> policy.Choose(ReadOnlySpan arms, random))

            let frequencies =
                [
                    for arm in 0..3 -> drawn |> Array.averageBy (fun at -> if at = arm then 1.0 else 0.0)
                ]

            expectAllWithin 0.03 frequencies (sharesOf policy arms) "frequencies"
            Expect.equal frequencies[1] 0.0 "an arm with no share"
            expectRefused [ "0.5, 0.6" ] (fun () -> Allocations.Draw(ReadOnlySpan [| 0.5; 0.6 |], random))
        }

        test "a prepared batch policy gives a decision's split" {
            let data = [ ArmData.Binary("a", 30L, 1000L); ArmData.Binary("b", 38L, 1000L) ]
            let decision = Decision.Make(data, DecisionOptions(Batch = 5000))
            let policy = Solver.PrepareBatch(uniform 2, Policy.R2, 5000)
            let shares = sharesOf policy [ for arm in decision.Arms -> arm.Posterior ]
            Expect.equal shares [ for arm in decision.Arms -> arm.Allocation ] "shares"
        }
    ]

let private control =
    [
        test "a refusal says whether the input is invalid or too large" {
            let solve policy options () =
                Solver.Solve(uniform 2, [ policy ], options)

            let reasonOf action = (refusal action).Reason
            Expect.equal (reasonOf (fun () -> beta 0.0 1.0)) BanditInputReason.Invalid "a shape"

            Expect.equal
                (reasonOf (solve Policy.R2 (SolveOptions(Truncation = 1000000))))
                BanditInputReason.TooLarge
                "size"

            Expect.equal (reasonOf (fun () -> Solver.Solve(uniform 1001, []))) BanditInputReason.TooLarge "arms"
            let missing = refusal (solve Policy.Optimal (SolveOptions()))
            Expect.equal (missing.ParamName, missing.Message.Contains "--") ("horizon", false) "no flag is named"
        }

        test "the power counts when a truncation is chosen" {
            let chosen horizon power =
                let options = RegretOptions(horizon, Power = power).Solving
                let arms = [| beta 1.0 1.0; beta 1.0 1.0 |]

                Solvers.Plan
                    .For(Beliefs.IndependentBeliefs arms, Policy.R2, options, Solvers.Purpose.Curve)
                    .Options.Truncation.Value

            Expect.equal (chosen 60 2.0) (chosen 60 3.0) "both afford the full headroom"
            Expect.isLessThan (chosen 250 3.0) (chosen 250 2.0) "the slower lattice gets less headroom"
        }

        test "a batch's table and a late table are solved under the caller's control" {
            let arms =
                [| Belief.FromGaussian(0.0, 1.0, 1.2345); Belief.FromGaussian(0.1, 1.0, 2.0) |]

            use source = new CancellationTokenSource()
            let run = RunControl(Cancellation = source.Token)
            let oneRound = Solver.Prepare(arms, Policy.R2, SolveOptions(Horizon = 1), run)
            let later = [ arms[0].Observe 1.0; arms[1] ]

            let uncancelled =
                Solver.Prepare([ normal 0.0 1.0; normal 0.1 1.0 ], Policy.R2, SolveOptions(Horizon = 1))

            source.Cancel()
            Expect.throwsT<OperationCanceledException> (fun () -> sharesOf oneRound later |> ignore) "late"

            Expect.throwsT<OperationCanceledException>
                (fun () -> Solver.PrepareBatch(arms, Policy.R2, 10, null, run) |> ignore)
                "batch"

            let past = [ normal 0.5 0.5; normal 0.1 1.0 ]

            expectAllWithin
                0.02
                (sharesOf uncancelled past)
                (Solver.Solve(past, [ Policy.R2 ]).Policies[0].Allocation)
                "past the horizon"
        }

        test "Gittins indices report their progress" {
            let reports = Collections.Concurrent.ConcurrentBag()

            let progress =
                { new IProgress<float> with
                    member _.Report fraction = reports.Add fraction
                }

            let arms = [ for wins in 1.0 .. 4.0 -> beta wins 900.0 ]

            Solver.Solve(arms, [ Policy.Gittins 0.9 ], null, RunControl(Progress = progress))
            |> ignore

            Expect.equal (List.sort (List.ofSeq reports)) [ 0.125; 0.25; 0.375; 0.5 ] "each index, before the value"
        }
    ]

[<Tests>]
let tests = testList "a service" (beliefs @ policies @ control)
