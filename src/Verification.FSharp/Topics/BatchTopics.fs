/// Planning many pulls at once.
module internal R2Bandit.Verification.BatchTopics

open R2Bandit.Spec

let private batches: Topic =
    let formulas () =
        let batch = named "B"

        define (Batches.saturatedInformation batch pi anyAllocation).[0]
        @ define (Batches.informationRatio batch pi anyAllocation)
        @ define (Batches.lookAheadRatio batch anyValue pi anyAllocation)
        @ state (Batches.roundsFairly batch anyAllocation (symbols 2 $"N_#"))

    let example () =
        [
            for batch in [ 1R; 100R ] do
                for q in [ [ 0R; 1R ]; [ 1R / 2R; 1R / 2R ] ] ->
                    $"Ψ for B = {batch} at q = %s{Display.vector Display.full q}"
                    => Float(float (Batches.informationRatio batch uneven q))
        ]

    {
        Name = "batches"
        Aliases = []
        Title = "Planning a batch of pulls"
        Source = "Not in the paper"
        Formulas = formulas
        Conditions =
            "B pulls are planned before any reward is seen, and arm k gets N of them. n is an arm's count, and I its \
             information. V is R2's value for single pulls, and π′ the belief after the whole batch."
        Meaning =
            "IDS plans by the least Ψ, and R2 by the least ρ. An arm's later pulls teach less than its first, so a \
             batch is spread over arms where a single pull would go to one. Both plans are heuristics: neither \
             allows for later batches."
        Example = "Beta(5, 4) × Beta(2, 2).", example
        Spec = [ "Batches.informationRatio"; "Batches.lookAheadRatio"; "Batches.roundsFairly" ]
        Library = [ "Decision.Make" ]
    }

let all: Topic list = [ batches ]
