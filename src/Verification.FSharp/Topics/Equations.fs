/// The Bellman equation, and its variants.
module internal R2Bandit.Verification.Equations

open R2Bandit.Spec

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
        Aliases = [ "r2"; "equation-4"; "equation-6" ]
        Title = "The Bellman equation for squared regret"
        Source = "Equations 4 and 6"
        Formulas =
            fun () ->
                defineVector (Bellman.futureValues anyValue pi)
                @ state (Bellman.isSolvedBy 2R anyValue pi)
                @ defineVector (Bellman.minimizer 2R anyValue pi)
        Conditions =
            "Any number of arms. V is zero where every arm is known; without that, any constant could be added to it. \
             A known arm's F is V itself."
        Meaning =
            "V is the least squared regret that any policy has from this belief on, and the minimiser is the policy \
             `r2`. The objective is quadratic in q, so the best allocation is often a mix."
        Example = "Beta(3, 2) × Beta(1, 1), truncated at 8.", example
        Spec = [ "Bellman.isSolvedBy"; "Bellman.minimizer"; "Truncated.optimal" ]
        Library = [ "Solver.Solve"; "Policy.R2" ]
    }

let private truncation: Topic =
    let formulas () =
        let againstKnown = Independent [ Beta(named "α", named "β"); Known(named "c") ]

        let arm (k: int) =
            Beta(named $"α_%d{k}", named $"β_%d{k}")

        state (named "V(π)" === Bellman.solve 2R (fun _ -> named "V(π′)") againstKnown)
        @ state (Benefit.isSymmetric anyValue (arm 1) (arm 2))

    {
        Name = "truncation"
        Aliases = []
        Title = "The truncated lattice and known arms"
        Source = "Section 5.2"
        Formulas = formulas
        Conditions =
            "A Beta arm with α + β ≥ M̄ is replaced by a point mass at its mean. \
             In the first line, arm 2 is known and arm 1 is not."
        Meaning =
            "Truncation leaves finitely many beliefs, which can be solved backward. Pulling a known arm leads back to \
             the same belief, so the equation is solved for V: regret is paid for each pull that teaches something. A \
             policy that pulls only known arms while regret remains has an infinite value. The truncated value is an \
             approximation, and for uniform arms it rises slowly with M̄."
        Example =
            "The optimal value of two uniform arms.",
            fun () ->
                [
                    for limit in 3..5 -> $"M̄ = %d{limit}" => (Truncated.optimal (Truncated.at limit)).Value uniform
                ]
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
    let solve (power: Real) =
        let r2 = Truncated.optimal { Truncation = 8; Power = power }

        [
            $"allocation for p = {power}" ==> r2.Policy contested
            $"value for p = {power}" => r2.Value contested
        ]

    {
        Name = "power"
        Aliases = []
        Title = "The Bellman equation for any power"
        Source = "Section 3.1, remark"
        Formulas = fun () -> state (Bellman.isSolvedBy (named "p") anyValue pi)
        Conditions = "p > 1, which keeps the objective convex."
        Meaning =
            "`--power` changes every value, and the objective of `r2` and of improvement steps. \
             The other policies keep their allocations."
        Example = "Beta(3, 2) × Beta(1, 1), truncated at 8.", fun () -> List.collect solve [ 3R / 2R; 2R; 3R ]
        Spec = [ "Bellman.isSolvedBy"; "Truncated.optimal" ]
        Library = [ "SolveOptions.Power" ]
    }

let private gaussian: Topic =
    let formulas () =
        let mean, variance, noise = named "μ", named "σ²", named "τ²"
        let next = Gaussians.stepped (Gaussian(mean, variance, noise)) (named "Z")

        define (Gaussians.meanStep variance noise)
        @ state (Claim.All [ named "μ′" === Arms.mean next; named "σ′²" === Arms.variance next ])
        @ defineVector (Bellman.futureValues anyValue pi)
        @ state (Gaussians.solvesBellmanEquation anyValue pi)
        @ state (Gaussians.updateScales anyValue (named "c") (named "b") pi)

    let example () =
        let after = Gaussians.stepped (Gaussian(0R, 1R, 1R)) 1R

        [
            "step s" => Gaussians.meanStep 1R 1R
            "next mean" => Arms.mean after
            "next variance" => Arms.variance after
        ]

    {
        Name = "gaussian-bellman"
        Aliases = []
        Title = "The Bellman equation for Gaussian arms"
        Source = "Equation 4 with Algorithm 1"
        Formulas = formulas
        Conditions =
            "Independent Gaussian or known arms. Z is standard normal, and each F is an integral over it. \
             TV is the right side of the equation. The last line needs c > 0, and a V that scales in the same way."
        Meaning =
            "A pull shrinks the arm's variance by a fixed amount, and moves its mean by a Gaussian step. \
             Adding b to every reward changes nothing, and scaling rewards by c scales V by c². \
             So two arms have a state of three numbers: the gap and the two counts."
        Example = "N(0, 1) with τ² = 1, and Z = 1.", example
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
