module Properties.GeneralLatticeTests

open Expecto
open FsCheck.FSharp
open R2Bandit
open R2Bandit.Methods
open Properties.Checks
open Properties.SmallBandits
open Properties.SampleArms

let private solveWith run (arms: Belief list) policy (truncation: int) (power: float) =
    solveBy ValueMethod.GeneralLattice run (SolveOptions(Truncation = truncation, Power = power)) policy arms

let private solve = solveWith (RunControl())

let private cases count truncations (policies: Policy list) =
    gen {
        let! arms = armsOf count
        let! truncation = Gen.elements truncations
        let! power = Gen.elements [ 2.0; 2.0; 3.0; 1.5 ]
        let! policy = Gen.elements policies
        let! steps = Gen.choose (0, 2)
        return arms, truncation, power, policy, steps
    }

let private agreesWithSpec (arms, truncation, power, policy: Policy, steps) =
    let found = solve arms (policy.Improved steps) truncation power
    let spec = solvedBySpec truncation power policy steps
    let value = float (spec.Value(toSpec arms))
    Expect.equal (found.Value = infinity) (value = infinity) $"incomplete learning: {found.Value} and {value}"
    expectRelative 1e-8 found.Value value "value"
    expectAllWithin 1e-7 found.Allocation (floats (spec.Policy(toSpec arms))) "allocation"

let private anyArms =
    curious :: List.map Policy.Parse [ "r2"; "ts"; "ids"; "greedy"; "gittins:0.7" ]

let private regularized =
    [
        "nu_ts"
        "0.5*nu_ts"
        "1.5*nu_ids"
        "2*max(regret1,regret2)*min(1,sqrt(var1+var2))"
    ]
    |> List.map Policy.Regularized

/// Whether the policy pulls every unknown arm of the stuck belief with probability 0, while it has regret.
let private expectStuck (policy: Policy) (stuck: Belief array) =
    let shares = sharesOf policy.Definition (List.ofArray stuck)
    let regrets = Posterior.Summarize(stuck).Regret
    Expect.exists stuck (fun arm -> not arm.IsKnown) "something is left to learn"
    Expect.all (Seq.zip stuck shares) (fun (arm, share) -> arm.IsKnown || share = 0.0) "no unknown arm is pulled"
    Expect.isGreaterThan (Seq.map2 (*) shares regrets |> Seq.sum) 0.0 "regret remains"

/// Every belief that the policy can reach, with an arm known once it is at the truncation.
let private reachable (policy: Policy) truncation (prior: Belief list) =
    let settle (arm: Belief) =
        if arm.Count >= float truncation then
            known arm.Mean
        else
            arm

    let seen = System.Collections.Generic.HashSet<string>()

    let rec visit (arms: Belief list) =
        if seen.Add(String.concat " " (List.map string<Belief> arms)) then
            for index, share in List.indexed (sharesOf policy.Definition arms) do
                for reward in
                    (if share > 0.0 && not arms[index].IsKnown then
                         [ 0.0; 1.0 ]
                     else
                         []) do
                    visit (List.updateAt index (settle (arms[index].Observe reward)) arms)

    visit prior
    seen

[<Tests>]
let tests =
    testList
        "general lattice"
        [
            forAll "two arms agree with the spec" 50 (cases 2 [ 5; 6; 7 ] anyArms) agreesWithSpec
            forAll "regularizers agree with the spec" 30 (cases 2 [ 5; 6; 7 ] regularized) agreesWithSpec
            forAll "three arms agree with the spec" 24 (cases 3 [ 3; 4 ] anyArms) agreesWithSpec
            forAll "four arms agree with the spec" 12 (cases 4 [ 3 ] anyArms) agreesWithSpec

            forAll
                "it agrees with the two-armed lattice"
                25
                (cases 2 [ 12; 21; 30 ] [ Policy.R2; Policy.ThompsonSampling; Policy.Ids ])
            <| fun (arms, truncation: int, power, policy: Policy, steps) ->
                let options = SolveOptions(Truncation = truncation, Power = power)

                let fast =
                    solveBy ValueMethod.TwoArmLattice (RunControl()) options (policy.Improved steps) arms

                let found = solve arms (policy.Improved steps) truncation power
                expectWithin (found.ValueError + fast.ValueError) found.Value fast.Value "value"
                expectAllWithin 1e-8 found.Allocation fast.Allocation "allocation"

                expectWithin
                    1e-8
                    (found.Regularizer.GetValueOrDefault -1.0)
                    (fast.Regularizer.GetValueOrDefault -1.0)
                    "ν"

            test "an arm known to pay nothing changes nothing, though tiny weights face known leaders" {
                for name in [ "r2"; "ts"; "ids"; "ts+2" ] do
                    let value arms =
                        (solve arms (Policy.Parse name) 30 2.0).Value

                    expectRelative 1e-9 (value (known 0.0 :: uniform 2)) (value (uniform 2)) name
            }

            test "a block's regrets on shared nodes are each belief's own" {
                for priors, pulls in
                    [
                        uniform 3, [ 9; 7; 8 ]
                        [ beta 0.05 0.3; beta 2 40; beta 0.5 0.5 ], [ 6; 5; 12 ]
                        [ beta 30 3; known 0.6; beta 1 1 ], [ 14; 0; 16 ]
                    ] do
                    let axes = [| for prior in priors -> Lattice.ArmAxis(prior, 99) |]
                    let block = Lattice.BeliefBlock(axes, Array.ofList pulls)
                    let regrets = Array.zeroCreate<float>(3 * block.Size)

                    Expect.isTrue
                        (Lattice.BlockRegrets.TryWrite(block, System.ArraySegment regrets, RunControl()))
                        "it applies"

                    let cursor = Lattice.BlockCursor block

                    for state in 0 .. block.Size - 1 do
                        cursor.MoveTo state
                        let exact = Posterior.Summarize(cursor.Beliefs().ToArray()).Regret

                        for arm in 0..2 do
                            expectWithin
                                (1e-9 * exact[arm] + 1e-15)
                                regrets[arm * block.Size + state]
                                exact[arm]
                                "regret"
            }

            test "R2 over whole blocks is R2 one state at a time, at every vector width" {
                for arms in [ [ beta 1 1; beta 2 1; beta 0.5 2 ]; [ beta 1 1; known 0.55; beta 2 2 ] ] do
                    // So slight a guard changes nothing, but takes the scalar minimiser.
                    let expected = (solve arms (Policy.R2.Guarded 1e-300) 11 2.0).Value

                    for width in System.Enum.GetValues<Runtime.VectorWidth>() do
                        let found = solveWith (RunControl(Width = width)) arms Policy.R2 11 2.0
                        expectRelative 1e-11 found.Value expected $"{width}"
            }

            test "identical arms get equal shares, and improvement closes in on R2" {
                let found =
                    [
                        for name in [ "ts"; "ts+1"; "ts+2"; "r2" ] -> solve (uniform 3) (Policy.Parse name) 9 2.0
                    ]

                for each in found do
                    expectAllWithin 1e-12 each.Allocation (List.replicate 3 (1.0 / 3.0)) "a third each"

                Expect.all (List.pairwise found) (fun (worse, better) -> better.Value < worse.Value) "each step helps"
            }

            test "incomplete learning names a reachable belief where the policy is stuck" {
                for name, arms in
                    [
                        "nu:0.5*nu_ts", uniform 2
                        "greedy", uniform 3
                        "gittins:0.8", [ beta 2.0 1.5; known 0.5 ]
                    ] do
                    let policy = Policy.Parse name
                    let found = solve arms policy 9 2.0
                    Expect.equal found.Value infinity name
                    expectStuck policy found.Outcome.StuckAt
                    let stuck = String.concat " " (Array.map string<Belief> found.Outcome.StuckAt)
                    Expect.contains (reachable policy 9 arms) stuck "the policy gets there"
            }

            test "a user's policy is evaluated and improved through the public solver" {
                let policies = [ curious; curious.Improved 1; curious.Improved 30; Policy.R2 ]
                let solution = Solver.Solve(uniform 2, policies, SolveOptions(Truncation = 12))
                let values = [ for result in solution.Policies -> result.Value.Value ]
                Expect.isLessThan values[1] values[0] "one step helps"
                expectRelative 1e-9 values[2] values[3] "policy iteration ends at R2"
            }

            test "a prepared policy answers later beliefs as if solved there" {
                let arms = [ beta 1.0 1.0; known 0.6; beta 0.5 1.5 ]

                let prepared =
                    Solver.Prepare(arms, Policy.R2, SolveOptions(Truncation = 14, Horizon = 6))

                let later = [ arms[0].Observe(3L, 1.0); arms[1]; arms[2].Observe(2L, 1.0) ]
                expectAllWithin 1e-9 (sharesOf prepared later) (solve later Policy.R2 14 2.0).Allocation "shares"
                expectRefused [ "6 rounds" ] (fun () -> sharesOf prepared [ for arm in later -> arm.Observe 1.0 ])
                expectRefused [ "beta:1.5,1" ] (fun () -> sharesOf prepared (beta 1.5 1.0 :: arms.Tail))
            }

            test "the result does not depend on the threads" {
                let value threads =
                    (solveWith (RunControl(Threads = threads)) (uniform 3) (Policy.Parse "ids+1") 9 2.0).Value

                Expect.equal (value 3) (value 1) "the same bits"
            }
        ]
