/// Sections 5 and 6: solving the Bellman equation, and improving a policy with it.
module internal R2Bandit.Verification.Solutions

open R2Bandit.Spec
open R2Bandit.Spec.Beliefs

let private benefits: Belief -> Real list = Bellman.benefits anyValue

let private boundary () : Formula list =
    state (Benefit.meetsBoundary benefits pi)

let private shareAt (mean: Real) : string * string =
    $"share at μ = {Display.full mean}"
    => OneArmed.share (Independent [ Gaussian(mean, 1R, 1R); Known 0R ])

let private oneArmed: Topic =
    let atOwn (belief: Belief) =
        [
            "the known arm's regret" => (armRegrets belief).[1]
            "gap" => gap belief
            "share" => OneArmed.share belief
        ]

    {
        Name = "proposition-4"
        Aliases = [ "one-armed"; "one-armed-bandit"; "closed-form-solution" ]
        Source = "Proposition 4"
        Slots =
            lazy
                [
                    checkedSlot "share" "proposition-4/statement" (define (OneArmed.share pi))
                    checkedSlot "boundary" "proposition-6/boundary" ((boundary ()).Tail)
                    checkedSlot
                        "ratio-expands"
                        "proposition-4/expansion"
                        (conclude (OneArmed.ratioExpands pi anyAllocation))
                    checkedSlot
                        "share-minimises-ratio"
                        "proposition-4/floats"
                        (state (OneArmed.shareMinimisesRatio pi anyAllocation))
                ]
        Example =
            workedApart
                ("N(μ, 1) against a known 0.", fun () -> List.map shareAt [ -2R; -1R; -1R / 2R; -1R / 5R ])
                Needs.againstKnown
                ("", atOwn)
        Spec =
            [
                "OneArmed.share"
                "OneArmed.shareMinimisesRatio"
                "OneArmed.shareIsOptimal"
                "Statements.proposition4"
            ]
        Library = [ "OneArmedRule.Allocate" ]
    }

let private phase: Topic =
    let transition () =
        state (OneArmed.phaseTransition (named "μ") (named "σ"))

    let root = "x̄", $"%.14f{float OneArmed.threshold}"

    let atOwn (belief: Belief) =
        [
            root
            "gap/σ" => gap belief / sqrt (variances belief).Head
            "share" => OneArmed.share belief
        ]

    {
        Name = "proposition-5"
        Aliases = [ "phase-transition" ]
        Source = "Proposition 5"
        Slots =
            lazy
                [
                    checkedSlot "transition" "proposition-5/statement" ([ (transition ()).Head ])
                    slot
                        "phase-function"
                        (define (OneArmed.phaseFunction (named "x")) @ (transition ()).Tail |> abreast)
                    checkedSlot
                        "margin-is-phase-function"
                        "proposition-5/margin"
                        (state (OneArmed.marginIsPhaseFunction (named "μ") (named "σ")))
                    checkedSlot
                        "phase-function-rises"
                        "proposition-5/uniqueness"
                        (state (OneArmed.phaseFunctionRises (named "x") (named "y")))
                ]
        Example =
            workedApart
                ("The root of ψ, and R2 on N(μ, 1) against a known 0.",
                 fun () -> root :: List.map shareAt [ -1R / 2R; -3R / 10R; -1R / 4R ])
                Needs.gaussianAgainstKnown
                ("", atOwn)
        Spec =
            [
                "OneArmed.phaseFunction"
                "OneArmed.threshold"
                "OneArmed.phaseTransition"
                "Statements.proposition5"
            ]
        Library = [ "OneArmedRule.Allocate" ]
    }

let private benefit: Topic =
    let example () =
        [
            "benefits by the recursion" ==> Benefit.byRecursion 8 contested
            "benefits from V"
            ==> Bellman.benefits (Truncated.optimal (Truncated.at 8)).Value contested
            "allocation" ==> Benefit.policyOf (Benefit.byRecursion 8) contested
        ]

    let atOwn (belief: Belief) =
        let r2 = Library.solved (latticeWithRoom 20 belief) "r2"

        [
            "benefits from V" ==> Bellman.benefits r2.Value belief
            "allocation" ==> r2.Policy belief
        ]

    {
        Name = "proposition-6"
        Aliases = [ "benefit"; "benefit-function"; "backward-recursion" ]
        Source = "Proposition 6"
        Slots =
            lazy
                [
                    checkedSlot
                        "pulls-commute"
                        "proposition-6/statement"
                        (state (Benefit.pullsCommute benefits pi)
                         @ state (Benefit.solvesRecursion benefits pi))
                    checkedSlot "boundary" "proposition-6/statement" (boundary () |> abreast)
                    slot "benefits" (defineForEachArm benefits)
                    checkedSlot
                        "gives-optimal-policy"
                        "proposition-6/policy"
                        (state (Benefit.givesOptimalPolicy benefits anyValue pi) |> spelling [ "q^B" ])
                ]
        Example =
            workedApart
                ("Beta(3, 2) × Beta(1, 1), truncated at 8.", example)
                Needs.betaPair
                (", truncated 20 pulls above the highest count", atOwn)
        Spec =
            [
                "Benefit.pullsCommute"
                "Benefit.solvesRecursion"
                "Benefit.meetsBoundary"
                "Benefit.byRecursion"
                "Benefit.givesOptimalPolicy"
                "Statements.proposition6"
            ]
        Library = [ "TwoArmLattice.Solve" ]
    }

let private improvement: Topic =
    let policy = Truncated.evaluate anyLattice anyPolicy
    let steps = [ "ts"; "ts+1"; "ts+2"; "r2" ]

    let example () =
        [
            for name in steps -> name => (specSolved (Truncated.at 6) name).Value(Bridge.inFloats uniform)
        ]

    {
        Name = "policy-improvement"
        Aliases = [ "improvement"; "policy-iteration"; "policy-evaluation"; "ts+1" ]
        Source = "Section 6"
        Slots =
            lazy
                [
                    checkedSlot
                        "improvement-is-monotone"
                        "policy-improvement/monotone"
                        (state (Improvement.improvementIsMonotone anyLattice anyPolicy pi) |> chained)
                    slot
                        "minimizer"
                        (define (policy.Value pi)
                         @ (defineVector (Bellman.minimizer 2R policy.Value pi) |> spelling [ "F" ]))
                    checkedSlot "evaluation-equation" "policy-improvement/evaluation" (Equations.evaluationEquation ())
                    checkedSlot
                        "step-lowers-cost"
                        "policy-improvement/one-step"
                        (state (Improvement.stepLowersCost (Bellman.futureValues policy.Value pi) pi (anyPolicy pi)))
                ]
        Example =
            workedApart
                ("The values of two uniform arms, truncated at 6.", example)
                Needs.twoArms
                (asSolved, fun belief -> [ for name in steps -> valueWithError name (estimate name belief) ])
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
