module Properties.ManyArmsTests

open System
open Expecto
open R2Bandit
open R2Bandit.Methods
open Properties.Checks
open Properties.SampleArms
open Properties.SmallBandits
open Properties.TwoArmSolves

let private parse = Policy.Parse
let private counts wins trials = beta (1.0 + wins) (1.0 + trials - wins)
let private quick = SolveOptions(Tolerance = 0.04)

let private solved (options: SolveOptions) (arms: Belief list) name =
    Solver.Solve(arms, [ parse name ], options).Policies[0]

let private pairwise (arms: Belief list) name =
    Pairwise.PairwisePolicy(Array.ofList arms, parse name, SolveOptions(), RunControl())

let private allocations =
    [
        test "the pairwise policy becomes the two-armed one as a third arm falls away" {
            for pair, behind in
                [
                    [ counts 230 1000; counts 50 250 ], counts 10 1000
                    [ normal 0.3 0.01; normal 0 0.05 ], known -3
                ] do
                for name in [ "r2"; "ts+1"; "ids+2" ] do
                    let expected = allocationOf (parse name) pair @ [ 0.0 ]
                    Expect.isGreaterThan (min expected[0] expected[1]) 0.01 "a real mix"
                    expectAllWithin 0.01 (allocationOf (parse name) (pair @ [ behind ])) expected name
        }
        test "on a lattice its value is near the exact policy's, and R2's is below IDS's" {
            let arms = [ beta 5 1; beta 1 1; beta 1 3 ]

            let values policies =
                [
                    for result in Solver.Solve(arms, List.toArray policies, SolveOptions(Truncation = 14)).Policies ->
                        valueOf result
                ]

            let exact = values [ Policy.R2; parse "ts+1"; Policy.Ids ]

            let found =
                values [ for name in [ "r2"; "ts+1" ] -> Policy.Custom(name, pairwise arms name) ]

            Expect.isAscending [ exact[0]; found[0]; min exact[2] (1.004 * exact[0]) ] $"r2: {found[0]}, {exact}"
            expectRelative 0.02 found[1] exact[1] "ts+1"
        }
        test "twins get equal shares, and the order of the arms does not matter" {
            let even = allocationOf (parse "ts+1") (List.replicate 100 (normal 0 1))
            expectAllWithin 1e-9 even (List.replicate 100 0.01) "twins"
            let arms = [ counts 120 1000; counts 33 240; known 0.13; counts 300 2200 ]

            for name in [ "r2"; "ts+1" ] do
                let reversed = allocationOf (parse name) (List.rev arms) |> List.rev
                expectAllWithin 1e-7 reversed (allocationOf (parse name) arms) name
        }
        test "a policy that was prepared on a lattice goes on past it" {
            let policy = Solver.Prepare([ beta 1 1; beta 1 1; known 0.2 ], Policy.R2)
            let later = [ counts 230 1000; counts 50 250; known 0.01 ]
            Expect.isTrue policy.Truncation.HasValue "a lattice"
            Expect.stringContains policy.Method "approximate" "says so"
            expectAllWithin 0.02 (sharesOf policy later) (allocationOf Policy.R2 later[..1] @ [ 0.0 ]) "past it"
        }
        test "arms of another family or number are refused" {
            let policy = Solver.Prepare(List.replicate 3 (normal 0 1), Policy.R2)
            expectRefused [ "solved for normal" ] (fun () -> sharesOf policy (uniform 3))
            expectRefused [ "3 arms" ] (fun () -> sharesOf policy [ normal 0 1; normal 0 1 ])
        }
        test "simulated R2 has far less regret than Thompson Sampling, on any threads" {
            for batch in [ 1; 10 ] do
                let simulate threads =
                    let options = SimulationOptions(150, Trials = 160, Batch = batch)
                    let arms = List.replicate 5 (normal 0 1)
                    Simulator.Run(arms, [ Policy.ThompsonSampling; Policy.R2 ], options, RunControl(Threads = threads))

                let r2 = (simulate 2).Policies[1]
                Expect.isLessThan (Seq.last r2.Difference) (-3.0 * Seq.last r2.DifferenceError) $"batch {batch}"
                Expect.sequenceEqual (simulate 1).Policies[1].CumulativeRegret r2.CumulativeRegret "threads"
        }
        test "an exact curve at real counts plays the untruncated policy" {
            let curve =
                curveOf [ counts 12 40; counts 30000 100000 ] Policy.R2 (RegretOptions 20)

            Expect.equal (curve.Method, curve.Truncation) ("beta ladder", Nullable()) "method"
            expectRelative 0.01 (Seq.last curve.CumulativeRegret) 0.4112 "regret"
        }
        test "and on three arms it agrees with a simulation" {
            let arms = [ counts 12 40; counts 300 1000; counts 3000 9900 ]
            let exact = Seq.last (curveOf arms Policy.R2 (RegretOptions 8)).CumulativeRegret

            let found =
                Simulator.Run(arms, [ Policy.R2 ], SimulationOptions(8, Trials = 8000)).Policies[0]

            expectWithin (4.0 * Seq.last found.StandardError) (Seq.last found.CumulativeRegret) exact "regret"
        }
    ]

let private values =
    [
        test "a simulated value covers the ladder's or the sum's" {
            for arms, name, power in
                [
                    [ beta 1 1; beta 2 3 ], "ts", 2.0
                    [ beta 0.3 300; beta 2 900 ], "ids", 2.0
                    [ counts 100 1000; counts 180 1000 ], "ts", 2.0
                    [ normal 0 1; normal 1 0.3 ], "r2", 3.0
                    [ normal 0 1; known 0.5 ], "ts+1", 1.7
                ] do
                let options = SolveOptions(Tolerance = 0.05, Power = power)
                let found = solveBy ValueMethod.Simulation (RunControl()) options (parse name) arms
                let reference = solved (SolveOptions(Power = power)) arms name
                expectWithin found.ValueError found.Value (valueOf reference) $"%A{arms}"
                Expect.isLessThan found.ValueError (0.08 * found.Value) "and says something"
        }
        test "at the default effort its error allows for the lumps of rare events and of high powers" {
            for arms, power in [ [ beta 1 4000; beta 1 4000 ], 2.0; [ normal 0 1e-4; normal 0 1e-4 ], 3.5 ] do
                let options = SolveOptions(Power = power)
                let found = solveBy ValueMethod.Simulation (RunControl()) options Policy.Ids arms
                expectWithin found.ValueError found.Value (valueOf (solved options arms "ids")) $"%A{arms}"
        }
        test "and ten uniform arms are within 2%, although some runs outlive their tie" {
            let found = solved (SolveOptions()) (uniform 10) "ids"
            Expect.isLessThan found.ValueError.Value (0.02 * valueOf found) "error"
        }
        test "ten uniform arms have the reference values, on any threads" {
            let solve threads =
                Solver.Solve(uniform 10, [ Policy.ThompsonSampling; Policy.Ids ], quick, RunControl(Threads = threads))

            let found = List.map valueOf (List.ofSeq (solve 2).Policies)
            expectRelative 0.04 found[0] 3.68 "ts"
            expectRelative 0.04 found[1] 1.98 "ids"
            Expect.sequenceEqual (Seq.map valueOf (solve 1).Policies) found "threads"
        }
        test "an arm that is out of contention leaves the two-armed value" {
            let found =
                solved (SolveOptions()) [ counts 120 1000; counts 10 1000; counts 130 1000 ] "r2"

            expectRelative 0.003 (valueOf found) 0.06536 "value"
            Expect.stringContains found.Method "approximate" "says so"
        }
        test "the ladders take other powers" {
            for arms, name, power, reference, tolerance in
                [
                    [ counts 12 40; counts 15 40 ], "r2", 3.0, 0.001415, 0.015
                    [ beta 0.1 10; beta 0.1 12 ], "ts", 2.000001, 0.002739, 0.003
                ] do
                expectRelative tolerance (valueOf (solved (SolveOptions(Power = power)) arms name)) reference name

            for power in [ 1.5; 4.0 ] do
                let against rival =
                    solved (SolveOptions(Power = power)) [ normal 0 4; rival ] "r2"

                let ladder, sum = against (normal 1 1e-15), against (known 1)
                expectWithin (errorOf ladder) (valueOf ladder) (valueOf sum) $"power {power}"
                expectAllWithin 0.01 ladder.Allocation sum.Allocation $"power {power}"
        }
        test "a regularizer has a value and an improvement at any counts" {
            let arms = [ counts 230 1000; counts 50 250 ]

            for own, known in [ "nu:nu_ts", "ts"; "nu:nu_ts+1", "ts+1" ] do
                let found, reference = solved quick arms own, solved (SolveOptions()) arms known
                expectWithin (errorOf found) (valueOf found) (valueOf reference) own
                expectAllWithin 0.02 found.Allocation reference.Allocation own
        }
        test "regret that lasts is never given a finite value" {
            let arms = [ normal 0 1; normal 0.5 1 ]

            // Its exploring dies out, but so slowly that the squares sum like 1/t.
            let slow =
                custom "slow" (fun arms ->
                    let trailer = 0.5 / sqrt (1.0 + float (arms[0].Pulls + arms[1].Pulls))

                    if arms[0].Mean < arms[1].Mean then
                        [ trailer; 1.0 - trailer ]
                    else
                        [ 1.0 - trailer; trailer ])

            for policy in
                [
                    custom "even" (fun _ -> [ 0.5; 0.5 ])
                    slow
                    parse "nu:0.1"
                    parse "greedy+1"
                ] do
                Expect.isFalse (Solver.Solve(arms, [ policy ], quick).Policies[0].Value.HasValue) policy.Name
        }
        test "with too many arms the allocation comes alone, and the output says how to ask for a value" {
            let outcome = Tool.run "solve 50xnormal:0,sd=1 --policy r2"

            for phrase in [ "approximate"; "0.0200"; "--tolerance" ] do
                Expect.stringContains outcome.Out phrase outcome.Error
        }
    ]

[<Tests>]
let tests = testList "many arms" (allocations @ values)
