/// Policies that the paper does not have.
module internal R2Bandit.Verification.Extensions

open R2Bandit.Spec

let private guard: Topic =
    let formulas () =
        define (Guard.guarded (named "G") pi anyAllocation).[0]
        @ state (Guard.keepsEveryArmInPlay (named "G") pi (Guard.guarded (named "G") pi anyAllocation))

    let example () =
        [
            "IDS" ==> Ids.ids uneven
            "guarded by a half" ==> Guard.guard (1R / 2R) Ids.ids uneven
        ]

    {
        Name = "guard"
        Aliases = []
        Title = "Guarding a policy"
        Source = "Not in the paper"
        Formulas = formulas
        Conditions = "G is from 0 to 1, and q is any policy's allocation."
        Meaning = "A guard gives every arm at least the part G of its chance of being the best."
        Example = "Beta(5, 4) × Beta(2, 2).", example
        Spec = [ "Guard.guard"; "Guard.keepsEveryArmInPlay" ]
        Library = [ "Policy.Guarded" ]
    }

let private pairwise: Topic =
    let belief = betas [ 5, 4; 2, 2; 1, 1 ]

    {
        Name = "pairwise"
        Aliases = []
        Title = "Many arms from pairs"
        Source = "Not in the paper"
        Formulas = fun () -> defineVector (Pairwise.optimal 2R (symbols 2 $"B_#") pi)
        Conditions =
            "An arm's benefit B is taken to be a weighted sum of its benefits against each rival alone. The weight is \
             the chance that the other arms lie below a tie of the two."
        Meaning = "This approximates R2 for any number of arms, and is exact when only two are in contention."
        Example =
            "Beta(5, 4) × Beta(2, 2) × Beta(1, 1).",
            fun () -> [ "weight of the first two arms" => Pairwise.weight belief 0 1 ]
        Spec = [ "Pairwise.benefits"; "Pairwise.optimal"; "Pairwise.improved" ]
        Library = [ "Solver.Prepare" ]
    }

let all: Topic list = [ guard; pairwise ]
