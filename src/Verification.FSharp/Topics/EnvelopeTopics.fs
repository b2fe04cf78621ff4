/// Section 6.1: more than two arms.
module internal R2Bandit.Verification.EnvelopeTopics

open R2Bandit.Spec
open R2Bandit.Spec.Envelope

let private c: Real = named "c"

let private a: Real list = symbols 3 $"a_#"

let private b: Real list = symbols 3 $"b_#"

let private q: Allocation = symbols 3 $"q_#"

let private objectiveOfMix () : Slot =
    slot "objective" (define (objective c a b q))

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
        Source = "Section 6.1"
        Slots =
            lazy
                [
                    checkedSlot
                        "envelope-gives-minimum"
                        "convex-envelope/exact"
                        (state (envelopeGivesMinimum c a b) |> abreast)
                    objectiveOfMix ()
                    slot "best-mix" (defineVector (bestMix c a b) @ define (bestReward c a b) |> abreast)
                    checkedSlot "envelope-is-below-mixes" "convex-envelope/below" (state (envelopeIsBelowMixes a b q))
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
        Source = "Section 6.1"
        Slots =
            lazy
                [
                    checkedSlot
                        "two-arms-suffice"
                        "two-arms-suffice/exact"
                        ((state (twoArmsSuffice c a b q)).[..1] |> abreast)
                    objectiveOfMix ()
                    checkedSlot
                        "an-arm-can-be-dropped"
                        "two-arms-suffice/three-arms"
                        (state (anArmCanBeDropped c a b q) |> abreast)
                ]
        Example =
            worked (betas [ 8, 4; 1, 1; 2, 5 ]) Needs.fewArms "" (fun belief ->
                [ "Thompson Sampling" ==> Thompson.thompson belief; "IDS" ==> Ids.ids belief ])
        Spec = [ "Envelope.twoArmsSuffice"; "Envelope.anArmCanBeDropped" ]
        Library = [ "Minimizer.Penalized"; "Minimizer.Ratio" ]
    }

let all: Topic list = [ envelope; twoArms ]
