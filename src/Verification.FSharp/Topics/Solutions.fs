/// Sections 5 and 6: solving the Bellman equation, and improving a policy with it.
module internal R2Bandit.Verification.Solutions

open R2Bandit.Spec
open R2Bandit.Spec.Beliefs

let private oneArmed: Topic =
    let share (mean: Real) =
        $"share at μ = {Display.full mean}"
        => OneArmed.share (Independent [ Gaussian(mean, 1R, 1R); Known 0R ])

    {
        Name = "proposition-4"
        Aliases = [ "one-armed" ]
        Title = "R2 in closed form against a known arm"
        Source = "Proposition 4"
        Formulas =
            fun () ->
                define (OneArmed.share pi)
                @ state (OneArmed.shareMinimisesRatio pi anyAllocation)
                @ state (OneArmed.shareIsOptimal anyValue pi)
        Conditions =
            "Arm 2 is known and arm 1 has any belief. V is the optimal value. \
             The paper puts the known arm at 0, where d₂ is E[θ₊] and the gap is E θ."
        Meaning =
            "Only the unknown arm teaches anything, so R2 minimises the squared regret for each pull of it. \
             That needs no value function. At equal means the unknown arm gets every pull."
        Example = "N(μ, 1) against a known 0.", fun () -> List.map share [ -2R; -1R; -1R / 2R; -1R / 5R ]
        Spec = [ "OneArmed.share"; "OneArmed.shareMinimisesRatio"; "OneArmed.shareIsOptimal" ]
        Library = [ "OneArmedRule.Allocate" ]
    }

let private phase: Topic =
    {
        Name = "proposition-5"
        Aliases = [ "phase-transition" ]
        Title = "When R2 stops mixing"
        Source = "Proposition 5"
        Formulas =
            fun () ->
                define (OneArmed.phaseFunction (named "x"))
                @ state (OneArmed.phaseTransition (named "μ") (named "σ"))
        Conditions = "Arm 1 is N(μ, σ²), and arm 2 is known to be 0. The noise does not matter."
        Meaning =
            "R2 gives every pull to the unknown arm even when that arm is a little behind: \
             by up to about 0.276 of its standard deviation."
        Example = "The root of ψ, found by Brent's method.", fun () -> [ "x̄", $"%.14f{float OneArmed.threshold}" ]
        Spec = [ "OneArmed.phaseFunction"; "OneArmed.threshold"; "OneArmed.phaseTransition" ]
        Library = [ "OneArmedRule.Allocate" ]
    }

let private benefit: Topic =
    let formulas () =
        let benefits = Bellman.benefits anyValue

        define (benefits pi).[0]
        @ state (Benefit.pullsCommute benefits pi)
        @ state (Benefit.solvesRecursion benefits pi)
        @ state (Benefit.meetsBoundary benefits pi |> provided ((variances pi).[1] === 0R))
        @ defineVector (Benefit.policyOf benefits pi)
        @ state (Benefit.givesOptimalPolicy benefits anyValue pi)

    let example () =
        let belief, r2 = contested, Truncated.optimal (Truncated.at 8)

        [
            "benefits by the recursion" ==> Benefit.byRecursion 8 belief
            "benefits from V" ==> Bellman.benefits r2.Value belief
            "allocation" ==> Benefit.policyOf (Benefit.byRecursion 8) belief
        ]

    {
        Name = "proposition-6"
        Aliases = [ "benefit" ]
        Title = "The recursion on benefits"
        Source = "Proposition 6"
        Formulas = formulas
        Conditions =
            "Two independent arms, and the optimal V. The boundaries are shown with arm 2 known; swap the arms for \
             the others."
        Meaning =
            "An arm's benefit is how much one pull of it lowers the value. The first recursion gives the difference of \
             the two benefits from later ones, and the second gives their level. With the boundaries they determine R2."
        Example = "Beta(3, 2) × Beta(1, 1), truncated at 8.", example
        Spec =
            [
                "Benefit.pullsCommute"
                "Benefit.solvesRecursion"
                "Benefit.meetsBoundary"
                "Benefit.byRecursion"
                "Benefit.givesOptimalPolicy"
            ]
        Library = [ "TwoArmLattice.Solve" ]
    }

let private improvement: Topic =
    let example () =
        let lattice, belief = Truncated.at 6, Bridge.inFloats uniform
        let ts = Truncated.evaluate lattice Thompson.thompson

        [
            "ts", ts
            "ts+1", Truncated.improveBy 1 lattice ts
            "ts+2", Truncated.improveBy 2 lattice ts
            "r2", Truncated.optimal lattice
        ]
        |> List.map (fun (name, solved) -> name => solved.Value belief)

    {
        Name = "policy-improvement"
        Aliases = []
        Title = "Policy evaluation and improvement"
        Source = "Section 6"
        Formulas =
            fun () ->
                state (Improvement.solvesEvaluationEquation 2R { Policy = anyPolicy; Value = anyValue } pi)
                @ defineVector (Bellman.minimizer 2R anyValue pi)
                @ state (Improvement.improvementIsMonotone (Truncated.at 3) anyPolicy pi)
        Conditions =
            "V is the value of a policy Q that plays q. Q+1 and Q+2 are Q after one and two steps. \
             Where every pull has an infinite future, the improved policy keeps Q's allocation."
        Meaning =
            "An improved policy looks one round ahead, and assumes that the old policy plays from then on. \
             It is never worse, and never better than R2. `ts+1` is Thompson Sampling after one such step."
        Example = "The values of two uniform arms, truncated at 6.", example
        Spec =
            [
                "Truncated.evaluate"
                "Truncated.improve"
                "Improvement.solvesEvaluationEquation"
                "Improvement.improvementIsMonotone"
            ]
        Library = [ "Policy.Improved" ]
    }

let all: Topic list = [ oneArmed; phase; benefit; improvement ]
