/// Planning many pulls at once.
module internal R2Bandit.Verification.BatchTopics

open R2Bandit.Spec

let private batches: Topic =
    let batch = named "B"

    let example (belief: Belief) =
        [
            for size in [ 1R; 100R ] do
                for q in [ [ 0R; 1R ]; [ 1R / 2R; 1R / 2R ] ] ->
                    $"Ψ for B = {size} at q = %s{Display.vector Display.full q}"
                    => Float(float (Batches.informationRatio size belief q))
        ]

    {
        Name = "batches"
        Aliases = [ "batch" ]
        Source = Topic.NotInPaper
        Slots =
            lazy
                [
                    checkedSlot
                        "information-ratio"
                        "batches/ids"
                        (define (Batches.informationRatio batch pi anyAllocation))
                    checkedSlot
                        "look-ahead-ratio"
                        "batches/r2"
                        (define (Batches.lookAheadRatio batch anyValue pi anyAllocation))
                    slot
                        "saturated-information"
                        (defineForEachArm (fun belief ->
                            Batches.saturatedInformation batch belief (allocationOver belief)))
                    checkedSlot
                        "rounds-fairly"
                        "batches/ids"
                        ((state (Batches.roundsFairly batch anyAllocation (symbols 2 $"N_#"))).[..1]
                         |> abreast)
                ]
        Example = worked uneven Needs.twoArms "" example
        Spec = [ "Batches.informationRatio"; "Batches.lookAheadRatio"; "Batches.roundsFairly" ]
        Library = [ "Decision.Make" ]
    }

let all: Topic list = [ batches ]
