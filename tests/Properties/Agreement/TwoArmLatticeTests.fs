module Properties.TwoArmLatticeTests

open System
open System.Threading
open Expecto
open FsCheck.FSharp
open R2Bandit
open R2Bandit.Mathematics
open R2Bandit.Methods
open R2Bandit.Methods.TwoArms
open R2Bandit.Runtime
open R2Bandit.Spec
open R2Bandit.Verification
open Properties.Checks

let private beta = SampleArms.beta
let names = [ "r2"; "ts"; "ids"; "ts+1"; "ts+2"; "ids+1" ]
let policies = List.map R2Bandit.Policy.Parse names |> Array.ofList
let widths = Enum.GetValues<VectorWidth>() |> List.ofArray

let solveWith (run: RunControl) power truncation (arms: R2Bandit.Belief list) =
    Solver
        .Solve(Array.ofList arms, policies, SolveOptions(Truncation = Nullable truncation, Power = power), run)
        .Policies

let solve = solveWith (RunControl()) 2.0

let shape =
    Gen.oneof
        [
            Gen.choose (1, 3) |> Gen.map float
            Gen.choose (2, 300) |> Gen.map (fun n -> float n / 100.0)
        ]

let betaArm = Gen.map2 beta shape shape

let knownArm =
    Gen.choose (5, 95)
    |> Gen.map (fun n -> R2Bandit.Belief.FromKnown(float n / 100.0))

/// Two arms, and a truncation that leaves each unknown one at least the given number of pulls.
let problems (least, most) =
    gen {
        let! first = betaArm
        let! second = Gen.frequency [ 4, betaArm; 1, Gen.constant first; 2, knownArm ]
        let! swapped = Gen.elements [ false; true ]
        let! depth = Gen.choose (least, most)
        let count = max first.Count (if second.IsKnown then 0.0 else second.Count)
        return (if swapped then [ second; first ] else [ first; second ]), int (ceil count) + depth
    }

let specified power truncation =
    let lattice =
        {
            Truncation = truncation
            Power = Real.ofFloat power
        }

    let ts = Truncated.evaluate lattice Thompson.thompson
    let ids = Truncated.evaluate lattice Ids.ids
    let improved = Truncated.improve lattice ts

    [
        Truncated.optimal lattice
        ts
        ids
        improved
        Truncated.improve lattice improved
        Truncated.improve lattice ids
    ]

let agreesWithSpec power (arms, truncation) =
    let belief = Independent(List.map Bridge.toSpec arms)

    let expected =
        [
            for solved in specified power truncation -> float (solved.Value belief), solved.Policy belief
        ]

    for width in widths do
        for result, (value, allocation) in
            Seq.zip (solveWith (RunControl(Width = width)) power truncation arms) expected do
            // The spec's own quadrature is good to about 1e-11.
            expectWithin 1e-10 result.Value.Value value $"{result.Policy} at {width}"
            expectAllWithin 1e-8 result.Allocation (List.map float allocation) $"{result.Policy} at {width}"

let sweepAt width kind (problem: LatticeProblem) =
    Wavefront.Sweep(problem, kind, null, RunControl(Width = width))

let sweep = sweepAt Lanes.Widest

let threeStagesAt power (first: R2Bandit.Belief) (second: R2Bandit.Belief) truncation side skips =
    LatticeProblem(
        LatticeArm.Of(first, truncation),
        LatticeArm.Of(second, truncation),
        3,
        power,
        0,
        TileSide = side,
        SkipsFarStates = skips
    )

let threeStages = threeStagesAt 2.0

/// One lane of a vector's power.
type private Raising(value: float, exponent: float) =
    interface IVectorJob<float> with
        member _.Run<'T when 'T: struct and 'T: (new: unit -> 'T) and 'T :> ValueType and 'T :> ILanes<'T>>() =
            let raised = Powers.Raise<'T>('T.op_Implicit value, 'T.op_Implicit exponent)
            'T.Sum raised / float 'T.Count

let kinds =
    [ Policies.StageKind.R2; Policies.StageKind.Thompson; Policies.StageKind.Ids ]

[<Tests>]
let tests =
    testList
        "two-armed lattice"
        [
            forAll "agrees with the spec at every vector width" 25 (problems (1, 3)) (agreesWithSpec 2.0)

            forAll "agrees with the spec for other powers" 10 (Gen.zip (Gen.elements [ 1.5; 3.0 ]) (problems (1, 2)))
            <| fun (power, problem) -> agreesWithSpec power problem

            forAll "swapping the arms mirrors the answer" 40 (problems (1, 40))
            <| fun (arms, truncation) ->
                for one, other in Seq.zip (solve truncation arms) (solve truncation (List.rev arms)) do
                    expectWithin 1e-12 one.Value.Value other.Value.Value one.Policy.Name
                    expectAllWithin 1e-10 one.Allocation (Seq.rev other.Allocation) one.Policy.Name

            forAll "r2 <= ts+2 <= ts+1 <= ts, and r2 <= ids+1 <= ids" 40 (problems (1, 40))
            <| fun (arms, truncation) ->
                let values =
                    Map
                        [
                            for result in solve truncation arms -> result.Policy.Name, result.Value.Value
                        ]

                for better, worse in
                    List.collect List.pairwise [ [ "r2"; "ts+2"; "ts+1"; "ts" ]; [ "r2"; "ids+1"; "ids" ] ] do
                    Expect.isLessThanOrEqual values[better] (values[worse] + 1e-13) $"%s{better} against %s{worse}"

            forAll
                "tiles, mirroring and skipping stay within the stated bound, at every vector width"
                12
                (Gen.zip3
                    (Gen.oneof [ Gen.two betaArm; Gen.map (fun arm -> arm, arm) betaArm ])
                    (Gen.choose (50, 70))
                    (Gen.choose (1, 20)))
            <| fun ((first, second), truncation, side) ->
                for kind in kinds do
                    let plain = sweep kind (threeStages first second truncation truncation false)
                    Expect.equal plain.SkippedValue 0.0 "the plain sweep visits every state"

                    for width in widths do
                        let tuned = sweepAt width kind (threeStages first second truncation side true)
                        Expect.isGreaterThan tuned.SkippedValue 0.0 "the tuned sweep skips some"

                        for whole, skipping in Array.zip plain.Prior tuned.Prior do
                            expectWithin tuned.SkippedValue skipping.Value whole.Value $"{kind} at {width}"

            test "higher powers skip states too, within the stated bound" {
                for power, kind in List.allPairs [ 2.5; 2.7; 3.0; 6.0 ] kinds do
                    let swept side skips =
                        sweep kind (threeStagesAt power (beta 1 1) (beta 2.5 1) 64 side skips)

                    let plain, tuned = swept 64 false, swept 7 true
                    Expect.isLessThan tuned.VisitedStates plain.VisitedStates "some are skipped"

                    for whole, skipping in Array.zip plain.Prior tuned.Prior do
                        expectWithin tuned.SkippedValue skipping.Value whole.Value $"{kind} at power {power}"
            }

            test "the table of allocations is the general lattice's, for twins too" {
                for arms in [ [| beta 1 1; beta 1 1 |]; [| beta 2 1; beta 1 1 |] ] do
                    let options = RegretOptions(14, Truncation = 40)

                    let curve (arms: R2Bandit.Belief array) =
                        ExactRegret.Compute(arms, [ R2Bandit.Policy.R2 ], options).Policies[0].CumulativeRegret

                    // A third arm that is never pulled sends the same problem to the general lattice.
                    expectAllWithin 1e-9 (curve arms) (curve [| yield! arms; R2Bandit.Belief.FromKnown 0.0 |]) "curve"
            }

            test "a vector's power is the scalar one, at every width" {
                for width, exponent in List.allPairs widths [ 0.125; 1.0 / 1.7; 1.5; 2.7; 8.0 ] do
                    let raised value =
                        Lanes.Run(width, Raising(value, exponent))

                    for value in [ for step in -300 .. 300 -> 1.17 ** float step ] do
                        expectRelative 3e-13 (raised value) (value ** exponent) $"{value} to the {exponent}"

                    Expect.equal (raised 0.0, raised -1.0) (0.0, 0.0) "not positive"
            }

            test "a prior far from a tie keeps its digits" {
                for kind in kinds do
                    let value skips =
                        (sweep kind (threeStages (beta 5 55) (beta 50 10) 130 9 skips)).Prior[0].Value

                    Expect.isLessThan (value false) 1e-12 "the value is tiny"
                    expectRelative 1e-8 (value true) (value false) $"{kind}"
            }

            test "a value that is all rounding says so" {
                for result in solve 182 [ beta 41.8 0.001; R2Bandit.Belief.FromKnown 0.147 ] do
                    expectWithin result.ValueError.Value result.Value.Value 0.0 result.Policy.Name
            }

            test "a subnormal overlap gives a subnormal chance" {
                for wins in 1.0 .. 300.0 do
                    for units in [ 1.0; 700.0; 1e5 ] do
                        let chance overlap =
                            Overlap.Chance(wins, 1000.0 - wins, 1000.0, 1.0, overlap)

                        let overlap = units * Double.Epsilon
                        expectWithin Double.Epsilon (chance overlap) (overlap * chance 1.0) $"{wins} wins"
            }

            test "the result has the same bits for any number of threads" {
                for arms in [ [ beta 1 1; beta 1 1 ]; [ beta 2.5 1; beta 1 3 ] ] do
                    let values threads =
                        [
                            for result in solveWith (RunControl(Threads = threads)) 2.0 90 arms -> result.Value
                        ]

                    Expect.allEqual [ values 2; values 5 ] (values 1) "values"
            }

            test "extreme shapes give ordered, finite values" {
                for arms, truncation in
                    [
                        [ beta 0.001 0.001; beta 1 1 ], 40
                        [ beta 0.001 5; beta 5 0.001 ], 40
                        [ beta 1e-9 1e-9; beta 1e-9 1 ], 20
                        [ beta 500000 500000; beta 500010 499980 ], 1000030
                        [ beta 1 1; R2Bandit.Belief.FromKnown 0.999 ], 2000
                        [ beta 1 1; R2Bandit.Belief.FromKnown 1.5 ], 20
                        [ beta 1 1; R2Bandit.Belief.FromKnown 0.0 ], 20
                    ] do
                    let results = solve truncation arms

                    for result in results do
                        Expect.isGreaterThanOrEqual
                            (result.Value.Value + 1e-14)
                            results[0].Value.Value
                            $"{arms} {result.Policy}"

                        Expect.isLessThanOrEqual result.Value.Value (log 2.0) $"{arms} {result.Policy}"
                        expectWithin 1e-12 (Seq.sum result.Allocation) 1.0 "shares"
            }

            test "a prepared policy answers as solving at the later belief does" {
                let options = SolveOptions(Truncation = Nullable 40, Horizon = Nullable 30)

                for policy in policies do
                    let prepared = Solver.Prepare([| beta 1 1; beta 0.5 2 |], policy, options)

                    for later in
                        [
                            [| beta 1 1; beta 0.5 2 |]
                            [| beta 6 4; beta 3.5 3 |]
                            [| beta 2 20; beta 5.5 6 |]
                        ] do
                        let shares = Array.zeroCreate 2
                        prepared.Allocate(ReadOnlySpan later, Span shares)

                        expectAllWithin
                            1e-8
                            shares
                            (Solver.Solve(later, [| policy |], options).Policies[0].Allocation)
                            policy.Name
            }

            test "progress rises to 1, and cancelling stops the sweep" {
                let reported = ResizeArray()

                let progress action =
                    { new IProgress<float> with
                        member _.Report fraction = action fraction
                    }

                solveWith (RunControl(Progress = progress reported.Add)) 2.0 60 [ beta 1 1; beta 2 1 ]
                |> ignore

                Expect.sequenceEqual reported (Seq.sort reported) "never goes back"
                expectWithin 1e-12 (Seq.last reported) 1.0 "ends at 1"

                use source = new CancellationTokenSource()

                let run =
                    RunControl(Progress = progress (fun _ -> source.Cancel()), Cancellation = source.Token)

                Expect.throwsT<OperationCanceledException>
                    (fun () -> solveWith run 2.0 200 [ beta 1 1; beta 2 1 ] |> ignore)
                    "stops"
            }
        ]
