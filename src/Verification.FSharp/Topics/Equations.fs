/// The Bellman equation, and its variants.
module internal R2Bandit.Verification.Equations

open R2Bandit.Spec

let futureValue () : Slot =
    slot "future-value" (defineForEachArm (Bellman.futureValues anyValue))

let evaluationEquation () : Formula list =
    state (Improvement.solvesEvaluationEquation 2R (Truncated.evaluate anyLattice anyPolicy) pi)
    |> spelling [ "F" ]

let private solvedR2 (belief: Belief) : Results =
    let r2 = estimate "r2" belief

    [
        roughly "allocation" (Library.reals r2.Allocation)
        valueWithError "value V" r2
    ]

let private bellman: Topic =
    let example () =
        let r2 = Truncated.optimal (Truncated.at 8)

        [
            "future values F" ==> Bellman.futureValues r2.Value contested
            "allocation" ==> r2.Policy contested
            "value V" => r2.Value contested
        ]

    {
        Name = "bellman-equation"
        Aliases = [ "r2"; "bellman"; "equation-4"; "equation-6"; "r2-optimal" ]
        Source = "Equations 4 and 6"
        Slots =
            lazy
                [
                    checkedSlot "equation" "bellman-equation/exact" (state (Bellman.isSolvedBy 2R anyValue pi))
                    slot "minimizer" (defineVector (Bellman.minimizer 2R anyValue pi))
                    futureValue ()
                    Foundations.regretOfRound ()
                    checkedSlot "evaluation-equation" "policy-improvement/evaluation" (evaluationEquation ())
                ]
        Example = workedApart ("Beta(3, 2) × Beta(1, 1), truncated at 8.", example) Needs.twoArms (asSolved, solvedR2)
        Spec = [ "Bellman.isSolvedBy"; "Bellman.minimizer"; "Truncated.optimal" ]
        Library = [ "Solver.Solve"; "Policy.R2" ]
    }

let private truncation: Topic =
    let againstKnown = Independent [ Beta(named "α", named "β"); Known(named "c") ]

    let arm (k: int) =
        Beta(named $"α_%d{k}", named $"β_%d{k}")

    let example () =
        [
            for limit in 3..5 -> $"M̄ = %d{limit}" => (Truncated.optimal (Truncated.at limit)).Value uniform
        ]

    let atOwn (belief: Belief) =
        [
            for pulls in [ 10; 20; 40 ] do
                let lattice = latticeWithRoom pulls belief
                $"M̄ = %d{lattice.Truncation}" => (Library.solved lattice "r2").Value belief
            valueWithError "no truncation" (estimate "r2" belief)
        ]

    {
        Name = "truncation"
        Aliases = [ "lattice"; "known-arm"; "boundary" ]
        Source = "Section 5.2"
        Slots =
            lazy
                [
                    checkedSlot
                        "known-arm"
                        "bellman-equation/exact"
                        (state (
                            anyValue pi
                            === Bellman.solve 2R (fun _ -> anyValue (Beliefs.posterior pi 0 0R)) againstKnown
                        ))
                    Foundations.regretOfRound ()
                    checkedSlot
                        "is-symmetric"
                        "truncation/symmetry"
                        (state (Benefit.isSymmetric anyValue (arm 1) (arm 2)))
                ]
        Example = workedApart ("The optimal value of two uniform arms.", example) Needs.betaPair ("", atOwn)
        Spec =
            [
                "Truncated.truncate"
                "Bellman.solve"
                "Bellman.evaluate"
                "Benefit.isSymmetric"
            ]
        Library = [ "SolveOptions.Truncation"; "TwoArmLattice.Solve"; "GeneralLattice.Solve" ]
    }

let private power: Topic =
    let powers (solve: Real -> Solved) (belief: Belief) =
        [
            for power in [ 3R / 2R; 2R; 3R ] do
                let r2 = solve power
                $"allocation for p = {power}" ==> r2.Policy belief
                $"value for p = {power}" => r2.Value belief
        ]

    let atOwn (belief: Belief) =
        powers
            (fun power ->
                Library.solved
                    { latticeWithRoom 20 belief with
                        Power = power
                    }
                    "r2")
            belief

    {
        Name = "power"
        Aliases = [ "lp" ]
        Source = "Section 3.1, remark"
        Slots =
            lazy
                [
                    checkedSlot "equation" "power/floats" (state (Bellman.isSolvedBy (named "p") anyValue pi))
                    futureValue ()
                ]
        Example =
            workedApart
                ("Beta(3, 2) × Beta(1, 1), truncated at 8.",
                 fun () -> powers (fun power -> Truncated.optimal { Truncation = 8; Power = power }) contested)
                Needs.betaPair
                (", truncated 20 pulls above the highest count", atOwn)
        Spec = [ "Bellman.isSolvedBy"; "Truncated.optimal" ]
        Library = [ "SolveOptions.Power" ]
    }

let private gaussian: Topic =
    let arm = Gaussian(named "μ", named "σ²", named "τ²")
    let next = Gaussians.stepped arm (named "Z")

    let step (before: Arm) =
        let after = Gaussians.stepped before 1R

        [
            "step s" => Arms.mean after - Arms.mean before
            "next mean" => Arms.mean after
            "next variance" => Arms.variance after
        ]

    {
        Name = "gaussian-bellman"
        Aliases = [ "gaussian" ]
        Source = "Equation 4 with Algorithm 1"
        Slots =
            lazy
                [
                    checkedSlot
                        "solves-bellman-equation"
                        "gaussian-bellman/ladder"
                        (state (Gaussians.solvesBellmanEquation anyValue pi))
                    checkedSlot
                        "step"
                        "gaussian-bellman/step"
                        (define (Arms.mean next) @ define (Arms.variance next)
                         |> spelling [ "s" ]
                         |> abreast)
                    Foundations.regretOfRound ()
                    checkedSlot
                        "pull-adds-one-to-count"
                        "gaussian-bellman/precision"
                        (state (Gaussians.pullAddsOneToCount arm (named "Z")))
                    checkedSlot
                        "update-scales"
                        "gaussian-bellman/scaling"
                        (state (Gaussians.updateScales anyValue (named "c") (named "b") pi))
                ]
        Example =
            workedApart
                ("N(0, 1) with τ² = 1, and Z = 1.", fun () -> step (Gaussian(0R, 1R, 1R)))
                Needs.gaussianPair
                (", for Z = 1. V is `solve`'s estimate",
                 fun belief -> step (Bridge.armsOf belief).Head @ solvedR2 belief)
        Spec =
            [
                "Gaussians.stepped"
                "Gaussians.futureValue"
                "Gaussians.solvesBellmanEquation"
                "Gaussians.updateScales"
                "Learning.gaussianUpdateIsStep"
            ]
        Library = [ "Solver.Solve" ]
    }

let all: Topic list = [ bellman; truncation; power; gaussian ]
