/// Section 6.1: more than two arms.
module internal R2Bandit.Verification.EnvelopeTopics

open R2Bandit.Spec
open R2Bandit.Spec.Envelope

let private c: Real = named "c"

let private a: Real list = symbols 3 $"a_#"

let private b: Real list = symbols 3 $"b_#"

let private q: Allocation = symbols 3 $"q_#"

let private objectiveOfMix () : Passage =
    say
        "The Bellman equation minimises this, with $c = E max θ$, the means in $a$, and the future values in $b$:"
        (define (objective c a b q))

let private envelope: Topic =
    let solve (costs: Real list) =
        let means, label = [ 1R; 2R; 3R ], Display.vector Display.full costs

        [
            $"x̄ for b = %s{label}" => bestReward 4R means costs
            $"q̄ for b = %s{label}" ==> bestMix 4R means costs
        ]

    let atOwn (belief: Belief) =
        let best, means = Beliefs.expectedMax belief, Beliefs.means belief

        let costs =
            [
                for information in Ids.information belief -> -(Ids.informationRatio belief) * information
            ]

        [
            "c" => best
            "a" ==> means
            "b" ==> costs
            "x̄" => bestReward best means costs
            "q̄" ==> Ids.ids belief
        ]

    {
        Name = "convex-envelope"
        Aliases = [ "envelope"; "lower-convex-envelope"; "many-arms" ]
        Title = "Many arms through the lower convex envelope"
        Source = "Section 6.1"
        Meaning =
            "However many arms there are, choosing an allocation comes down to choosing one number, the expected \
             reward."
        Result =
            fun () ->
                [
                    show
                        "convex-envelope/exact"
                        "Draw arm $k$ as the point $(a_k, b_k)$ of its mean and its future value, and let $h$ be the \
                         lower convex envelope of the points. Then the best allocation $q̄$ and the best reward $x̄$ \
                         satisfy"
                        (state (envelopeGivesMinimum c a b) |> abreast)
                ]
        Definitions =
            fun () ->
                [
                    objectiveOfMix ()
                    say "The two minimisers are" (defineVector (bestMix c a b) @ define (bestReward c a b) |> abreast)
                ]
        Conditions = "$h(x)$ is the height at $x$ of the lowest point, or of the lowest chord between two points."
        Steps =
            fun () ->
                [
                    show
                        "convex-envelope/below"
                        "An allocation is a weighted average of the points, so it lies on or above the envelope:"
                        (state (envelopeIsBelowMixes a b q))
                    say
                        "The square depends on $q$ only through $x = q·a$. For each $x$, then, the best allocation is \
                         the one on the envelope."
                        []
                ]
        Example =
            workedApart
                ("The paper's two cases, with a = (1, 2, 3) and c = 4.",
                 fun () -> solve [ 1R; 2R; 5R ] @ solve [ 1R; 5R; 2R ])
                Needs.fewArms
                (", with IDS's costs b = −Ψ I", atOwn)
        Spec =
            [
                "Envelope.lowerEnvelope"
                "Envelope.envelopeGivesMinimum"
                "Envelope.workedExamples"
            ]
        Library = [ "OnlineForm.Minimize" ]
    }

let private twoArms: Topic =
    {
        Name = "two-arms-suffice"
        Aliases = [ "at-most-two-arms" ]
        Title = "Some minimiser mixes at most two arms"
        Source = "Section 6.1"
        Meaning =
            "R2, IDS and every improved policy can do with two arms in each round, whereas Thompson Sampling spreads \
             over them all."
        Result =
            fun () ->
                [
                    show
                        "two-arms-suffice/exact"
                        "With any number of arms there is an allocation $q̄$ that pulls at most two, and is as good \
                         as any $q$:"
                        ((state (twoArmsSuffice c a b q)).[..1] |> abreast)
                ]
        Definitions = fun () -> [ objectiveOfMix () ]
        Conditions =
            "Where several minimisers tie, the policies here play their average, so three identical arms get a third \
             each."
        Steps =
            fun () ->
                [
                    show
                        "two-arms-suffice/three-arms"
                        "Three arms leave a direction in which weight can move without changing $q·a$. Along it $J$ \
                         is linear, so slide downhill until an arm drops out, at $q′$:"
                        (state (anArmCanBeDropped c a b q) |> abreast)
                    say
                        "With more arms, repeat. What is left lies on one edge of the [envelope](convex-envelope.md)."
                        []
                ]
        Example =
            worked (betas [ 8, 4; 1, 1; 2, 5 ]) Needs.fewArms "" (fun belief ->
                [ "Thompson Sampling" ==> Thompson.thompson belief; "IDS" ==> Ids.ids belief ])
        Spec = [ "Envelope.twoArmsSuffice"; "Envelope.anArmCanBeDropped" ]
        Library = [ "Minimizer.Penalized"; "Minimizer.Ratio" ]
    }

let all: Topic list = [ envelope; twoArms ]
