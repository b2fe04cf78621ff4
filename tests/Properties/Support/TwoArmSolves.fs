/// Shorthand for tests of the untruncated two-armed solver.
module Properties.TwoArmSolves

open R2Bandit
open R2Bandit.Methods
open R2Bandit.Methods.Ladders

let solveAs (options: SolveOptions) (names: string list) (arms: Belief list) =
    Solver.Solve(Array.ofList arms, List.map Policy.Parse names |> Array.ofList, options).Policies
    |> List.ofSeq

let solve = solveAs (SolveOptions())
let r2 arms = solve [ "r2" ] arms |> List.exactlyOne
let valueOf (result: PolicyResult) = result.Value.Value
let errorOf (result: PolicyResult) = result.ValueError.Value

/// The values of r2, ts, ts+1 and ids on one coarse ladder, for properties that hold at any spacing.
let coarseWith (run: RunControl) (arms: Belief list) =
    let stages = Stages(List.map Policy.Parse [ "r2"; "ts+1"; "ids" ])

    [
        for reading in Ladder.Of(Array.ofList arms, stages).Solve(0.25, run) -> reading.Value
    ]

let coarse = coarseWith (RunControl())

/// The estimated errors must cover the difference, and be within the aim of 0.5%.
let expectCovered (found: PolicyResult list) (reference: PolicyResult list) =
    for result, wanted in List.zip found reference do
        let name = result.Policy.Name
        Checks.expectWithin (errorOf result + errorOf wanted) (valueOf result) (valueOf wanted) name
        Checks.expectWithin (0.005 * valueOf result) (errorOf result) 0.0 $"%s{name}'s error"
        Checks.expectAllWithin 0.01 result.Allocation wanted.Allocation $"%s{name}'s mix"
