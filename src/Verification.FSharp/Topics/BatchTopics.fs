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
        Title = "Planning a batch of pulls"
        Source = Topic.NotInPaper
        Meaning =
            "An arm's later pulls teach less than its first, so a batch is spread over arms where a single pull would \
             go to one."
        Result =
            fun () ->
                [
                    show
                        "batches/ids"
                        "For a batch of $B$ pulls, IDS plans the allocation with the least"
                        (define (Batches.informationRatio batch pi anyAllocation))
                    show
                        "batches/r2"
                        "and R2, with $V$ its value for single pulls and $π′$ the belief after the whole batch, that \
                         with the least"
                        (define (Batches.lookAheadRatio batch anyValue pi anyAllocation))
                ]
        Definitions =
            fun () ->
                [
                    say
                        "An arm's information $I_k$ is diluted by its other pulls in the batch, against its count \
                         $n_k$:"
                        (defineForEachArm (fun belief ->
                            Batches.saturatedInformation batch belief (allocationOver belief)))
                ]
        Conditions =
            "Both plans are heuristics: neither allows for later batches. [Batches](../batches.md) has their limits."
        Steps =
            fun () ->
                [
                    say
                        "$N$ pulls remove the fraction $N/(n + N)$ of an arm's variance, which gives the dilution. \
                         For $B = 1$ both ratios are those that the policies minimise for one pull."
                        []
                    show
                        "batches/ids"
                        "The shares then become whole numbers of pulls, each within one of its quota:"
                        ((state (Batches.roundsFairly batch anyAllocation (symbols 2 $"N_#"))).[..1]
                         |> abreast)
                ]
        Example = worked uneven Needs.twoArms "" example
        Spec = [ "Batches.informationRatio"; "Batches.lookAheadRatio"; "Batches.roundsFairly" ]
        Library = [ "Decision.Make" ]
    }

let all: Topic list = [ batches ]
