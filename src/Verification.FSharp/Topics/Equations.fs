/// The Bellman equation, and its variants.
module internal R2Bandit.Verification.Equations

open R2Bandit.Spec

let futureValue () : Passage =
    say
        "$F_k$ is the value to expect after a pull of arm $k$, which leads to the belief $π′$:"
        (defineForEachArm (Bellman.futureValues anyValue))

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
        Title = "The Bellman equation for squared regret"
        Source = "Equations 4 and 6"
        Meaning =
            "The least squared regret from a belief is this round's squared regret plus the least from the next \
             belief, at the best allocation."
        Result =
            fun () ->
                [
                    show
                        "bellman-equation/exact"
                        "The least squared regret $V$ that any policy has satisfies"
                        (state (Bellman.isSolvedBy 2R anyValue pi))
                    say "and the policy R2, which attains it, plays" (defineVector (Bellman.minimizer 2R anyValue pi))
                ]
        Definitions = fun () -> [ futureValue (); Foundations.regretOfRound () ]
        Conditions =
            "Any number of arms. $V$ is zero where every arm is known; without that, any constant could be added to \
             it. A known arm's $F$ is $V$ itself."
        Steps =
            fun () ->
                [
                    show
                        "policy-improvement/evaluation"
                        "Take the first term out of any policy's squared regret $V^Q$. What remains is the same sum \
                         from the next belief:"
                        (evaluationEquation ())
                    say
                        "The best policy must be the best from the next belief too, which leaves only $q$ to choose. \
                         The objective is quadratic in $q$, so the best allocation is often a mix: R2 randomises, as \
                         Thompson Sampling does."
                        []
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
        Title = "The truncated lattice and known arms"
        Source = "Section 5.2"
        Meaning =
            "Treating a Beta arm as known once it has been seen enough leaves finitely many beliefs, which can be \
             solved backward."
        Result =
            fun () ->
                [
                    show
                        "bellman-equation/exact"
                        "An arm with $α + β ≥ M̄$ is replaced by a point mass at its mean. Where both arms are known, \
                         $V = 0$. Where only arm 2 is known,"
                        (state (
                            anyValue pi
                            === Bellman.solve 2R (fun _ -> anyValue (Beliefs.posterior pi 0 0R)) againstKnown
                        ))
                ]
        Definitions = fun () -> [ Foundations.regretOfRound () ]
        Conditions =
            "The truncated value is an approximation: for uniform arms it is too low, and rises slowly with $M̄$. A \
             policy that pulls only known arms while regret remains has an infinite value."
        Steps =
            fun () ->
                [
                    say
                        "A pull of the known arm leads back to the same belief, so $V$ stands on both sides of the \
                         [Bellman equation](bellman-equation.md). Solving for it divides by $q_1$: we wait $1/q_1$ \
                         rounds for a pull that teaches something, and pay in each."
                        []
                    show
                        "truncation/symmetry"
                        "The arms' labels do not matter, which halves the work for twins:"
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
        Title = "The Bellman equation for any power"
        Source = "Section 3.1, remark"
        Meaning = "Any other power of regret has a Bellman equation of the same form, and a best policy of its own."
        Result =
            fun () ->
                [
                    show
                        "power/floats"
                        "For a power $p > 1$, the least expected sum of $r^p$ satisfies"
                        (state (Bellman.isSolvedBy (named "p") anyValue pi))
                ]
        Definitions = fun () -> [ futureValue () ]
        Conditions =
            "`--power` changes every value, and the objective of `r2` and of improvement steps. The other policies \
             keep their allocations."
        Steps =
            fun () ->
                [
                    say
                        "The argument for the [square](bellman-equation.md) uses only that the cost is a sum over \
                         rounds. A power above 1 keeps the objective convex, so its minimum is still found along the \
                         edges between two arms."
                        []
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
        Title = "The Bellman equation for Gaussian arms"
        Source = "Equation 4 with Algorithm 1"
        Meaning =
            "For two Gaussian arms the Bellman equation has a state of three numbers: the gap between the means, and \
             the two counts."
        Result =
            fun () ->
                [
                    show
                        "gaussian-bellman/ladder"
                        "With $F_k$ the average of $V$ over the next belief about arm $k$, the optimal value \
                         satisfies"
                        (state (Gaussians.solvesBellmanEquation anyValue pi))
                    show
                        "gaussian-bellman/step"
                        "A pull takes the arm from $N(μ, σ²)$ to $N(μ′, σ′²)$. With $τ²$ the variance of the noise, \
                         and $Z$ standard normal,"
                        (define (Arms.mean next) @ define (Arms.variance next)
                         |> spelling [ "s" ]
                         |> abreast)
                ]
        Definitions = fun () -> [ Foundations.regretOfRound () ]
        Conditions =
            "Independent Gaussian or known arms. An arm's count is its precision in units of one reward's, $τ²/σ²$. \
             Its step $s$ is the factor of $Z$."
        Steps =
            fun () ->
                [
                    show
                        "gaussian-bellman/precision"
                        "Only the mean moves at random. Whatever the reward, a pull raises that precision by one, so \
                         the variance falls by less each time:"
                        (state (Gaussians.pullAddsOneToCount arm (named "Z")))
                    show
                        "gaussian-bellman/scaling"
                        "Adding $b$ to every reward changes no regret, so only the gap between the means matters. \
                         Multiplying rewards by $c > 0$ multiplies squared regret by $c²$. If $V$ behaves so, then so \
                         does the right side of the Bellman equation, written $ℬV$:"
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
