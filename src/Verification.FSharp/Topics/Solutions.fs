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
        Title = "R2 in closed form against a known arm"
        Source = "Proposition 4"
        Meaning =
            "Against a known arm, R2 needs no value function: it minimises the squared regret for each pull that \
             teaches something."
        Result =
            fun () ->
                [
                    show
                        "proposition-4/statement"
                        "If arm 2 is known and the means $m$ differ, R2 pulls the unknown arm with probability"
                        (define (OneArmed.share pi))
                ]
        Definitions = fun () -> []
        Conditions =
            "Here $d_2 = E[(θ_1 − m_2)_+]$ is the known arm's regret. The paper puts that arm at $m_2 = 0$. \
             Arm 1 may have any belief, and at equal means it gets every pull."
        Steps =
            fun () ->
                [
                    show
                        "proposition-6/boundary"
                        "A pull of the known arm changes nothing, so the Bellman equation can be solved for $B_1$, \
                         the fall in value from a pull of the other:"
                        ((boundary ()).Tail)
                    show
                        "proposition-4/expansion"
                        "Regret is linear in $q_1$, so the ratio has one falling term and one rising:"
                        (conclude (OneArmed.ratioExpands pi anyAllocation))
                    show
                        "proposition-4/floats"
                        "Such a sum is least where the two are equal, or at $q_1 = 1$ if that comes first:"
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
        Title = "When R2 stops mixing"
        Source = "Proposition 5"
        Meaning =
            "R2 gives every pull to an unknown Gaussian arm even when it trails a known one, by up to about 0.276 of \
             its standard deviation."
        Result =
            fun () ->
                [
                    show
                        "proposition-5/statement"
                        "If arm 1 is $N(μ, σ²)$ and arm 2 is known to be 0, then"
                        ([ (transition ()).Head ])
                ]
        Definitions =
            fun () ->
                [
                    say
                        "where $x̄$, about $−0.276$, is the only root of this function. $Φ$ and $φ$ are the normal \
                         distribution and density."
                        (define (OneArmed.phaseFunction (named "x")) @ (transition ()).Tail |> abreast)
                ]
        Conditions = "The noise of the rewards does not matter."
        Steps =
            fun () ->
                [
                    show
                        "proposition-5/margin"
                        "By [Proposition 4](proposition-4.md), a trailing arm gets every pull when the known arm's \
                         regret $d_2$ is at least $−μ$. The margin is"
                        (state (OneArmed.marginIsPhaseFunction (named "μ") (named "σ")))
                    show
                        "proposition-5/uniqueness"
                        "The slope of $ψ$ is $1 + Φ$, so it crosses zero just once:"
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
        Title = "The recursion on benefits"
        Source = "Proposition 6"
        Meaning = "R2 needs only how much each pull lowers the value, and those benefits have a recursion of their own."
        Result =
            fun () ->
                [
                    show
                        "proposition-6/statement"
                        "For two Beta arms, later benefits give the difference of today's two, and then their \
                         level:"
                        (state (Benefit.pullsCommute benefits pi)
                         @ state (Benefit.solvesRecursion benefits pi))
                    show
                        "proposition-6/statement"
                        "Where arm 2 is known, and likewise for arm 1,"
                        (boundary () |> abreast)
                ]
        Definitions =
            fun () ->
                [
                    say
                        "An arm's benefit, which the paper writes $V′$, is the expected fall in the optimal value:"
                        (defineForEachArm benefits)
                ]
        Conditions = "$π′$ is the belief after a pull of the arm $A$."
        Steps =
            fun () ->
                [
                    say
                        "Pulling arm 1 and then arm 2 leads to the same beliefs as the other order, which gives the \
                         first line. The second is the [Bellman equation](bellman-equation.md) with the value after a \
                         pull of arm 2 taken from both sides."
                        []
                    show
                        "proposition-6/policy"
                        "Taking away a constant moves no minimiser, so the recursion plays R2:"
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
        Title = "Policy evaluation and improvement"
        Source = "Section 6"
        Meaning =
            "Looking one round ahead, and assuming that the old policy plays from then on, never makes a policy \
             worse."
        Result =
            fun () ->
                [
                    show
                        "policy-improvement/monotone"
                        "Each step from a policy $Q$ lowers its squared regret or keeps it, and none goes below R2's:"
                        (state (Improvement.improvementIsMonotone anyLattice anyPolicy pi) |> chained)
                ]
        Definitions =
            fun () ->
                [
                    say
                        "A policy's value, and its next step, are"
                        (define (policy.Value pi)
                         @ (defineVector (Bellman.minimizer 2R policy.Value pi) |> spelling [ "F" ]))
                ]
        Conditions =
            "`ts+1` is Thompson Sampling after one step. Where every pull has an infinite future, the improved policy \
             keeps the old allocation."
        Steps =
            fun () ->
                [
                    show
                        "policy-improvement/evaluation"
                        "A value is this round's cost plus the value afterwards:"
                        (Equations.evaluationEquation ())
                    show
                        "policy-improvement/one-step"
                        "Call those later values $F$. The new allocation minimises the right side, so using it for \
                         one round costs no more:"
                        (state (Improvement.stepLowersCost (Bellman.futureValues policy.Value pi) pi (anyPolicy pi)))
                    say
                        "The same holds for the next round, and the next. In the limit the new policy plays them all."
                        []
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
