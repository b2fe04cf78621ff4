/// Policies that the paper does not have.
module internal R2Bandit.Verification.Extensions

open R2Bandit.Spec

let private guard: Topic =
    let weight = named "G"

    let example (belief: Belief) =
        [
            for name, policy in
                [
                    "ids", Ids.ids
                    "guard:0.5:ids", Guard.guard (1R / 2R) Ids.ids
                    "ts", Thompson.thompson
                ] do
                $"allocation of `%s{name}`" ==> policy belief
                $"regret of `%s{name}`" => Float(float (Regret.regret belief (policy belief)))
        ]

    {
        Name = "guard"
        Aliases = [ "guarded" ]
        Title = "Guarding a policy"
        Source = Topic.NotInPaper
        Meaning = "A guard mixes Thompson Sampling into a policy, so that no arm which may be the best is left untried."
        Result =
            fun () ->
                [
                    show
                        "guard/floor"
                        "For $0 ≤ G ≤ 1$, a guarded policy gives every arm at least $G$ of its chance of being the \
                         best arm $A⋆$:"
                        (forEachArm (fun belief ->
                            Guard.guarded weight belief (allocationOver belief)
                            |> Guard.keepsEveryArmInPlay weight belief
                            |> state))
                ]
        Definitions =
            fun () ->
                [
                    say
                        "Where a policy would play $q$, its guarded form `guard:G:POLICY` plays"
                        (defineForEachArm (fun belief -> Guard.guarded weight belief (allocationOver belief)))
                ]
        Conditions =
            "Any policy, and any number of arms. A guard limits how far an arm is neglected, but is no bound on \
             the regret of a single run."
        Steps =
            fun () ->
                [
                    show
                        "guard/regret"
                        "Thompson Sampling's share $q^TS_k$ is that chance, and the other term is not negative. The \
                         price is plain too, since a round's regret $r$ is linear in the allocation:"
                        (state (Guard.regretIsMixed weight pi anyAllocation))
                ]
        Example = worked (betas [ 8, 4; 2, 2 ]) Needs.fewArms "" example
        Spec = [ "Guard.guard"; "Guard.keepsEveryArmInPlay"; "Guard.regretIsMixed" ]
        Library = [ "Policy.Guarded" ]
    }

let private pairwise: Topic =
    let three = Unspecified("π", 3)

    let direction () =
        Pairwise.benefits (Bellman.benefits anyValue) three

    let example (belief: Belief) =
        [
            for k, j in List.allPairs [ 0..3 ] [ 0 .. Beliefs.armCount belief - 1 ] do
                if k < j then
                    let unknown, rival = if Beliefs.isKnown belief k then j, k else k, j

                    if not (Beliefs.isKnown belief unknown) then
                        $"weight of arms %d{k + 1} and %d{j + 1}"
                        => Pairwise.weight belief unknown rival
        ]

    {
        Name = "pairwise"
        Aliases = [ "pairwise-benefits"; "pairwise-approximation" ]
        Title = "An approximation for many arms, from pairs"
        Source = Topic.NotInPaper
        Meaning =
            "With too many arms for a lattice, each arm's benefit is estimated from its two-armed problems against \
             each rival."
        Result =
            fun () ->
                [
                    show
                        "pairwise/library"
                        "The library puts $D$ in the place of the true [benefits](proposition-6.md) $B$. With \
                         $π_12$ the belief about arms 1 and 2 alone, and three arms shown, it plays R2 as"
                        (define (direction ()).Head
                         @ defineVector (Pairwise.optimal 2R (direction ()) three)
                         |> abreast)
                ]
        Definitions =
            fun () ->
                [
                    say
                        "A pair's weight is the part of its rivalry $C$ that the other arms leave. $C_12$ is minus \
                         the covariance of $θ_1$ with arm 2's being the best arm $A⋆$:"
                        (define (Pairwise.weight three 0 1) @ define (Pairwise.rivalry three 0 1)
                         |> abreast)
                ]
        Conditions =
            "Independent arms. This is an approximation with no guarantee: the checks hold the library to these \
             formulas, and not to the true R2. The library also reads every pair from one table, made for the two \
             likeliest arms, so the benefit of an arm that is less known than both is rougher. An improvement step \
             uses its old policy's two-armed benefits in the same way."
        Steps =
            fun () ->
                [
                    show
                        "pairwise/weights"
                        "Learning about two arms matters only if they are close, and no other arm is above them. The \
                         weight is the chance that the others lie below a tie of the two, where for Beta arms a tie \
                         at $θ$ counts by $θ(1 − θ)$. So"
                        (state (Pairwise.weightIsChance three 0 1)
                         |> fun lines -> chained lines[..1] @ lines[2..] |> abreast)
                    show
                        "pairwise/two-arms"
                        "The Bellman equation says that the least $r(q)²/(q·B)$ is 1, so only the direction of $B$ \
                         matters. When the other arms fall out of contention, one weight is 1 and the rest are 0, \
                         and the policy is exact."
                        []
                ]
        Example = worked (betas [ 5, 4; 2, 2; 1, 3 ]) Needs.fewArms "" example
        Spec =
            [
                "Pairwise.weight"
                "Pairwise.benefits"
                "Pairwise.optimal"
                "Pairwise.improved"
            ]
        Library = [ "PairwisePolicy.Allocate"; "PairwisePolicy.WriteBenefits" ]
    }

let private nearOptimal: Topic =
    let arm = Beta(named "α", named "β")

    let gain (rounds: string) (at: Arm) =
        Symbolic(Term.Notation($"u_(%s{rounds}){{0}}", [ vectorTerm (Arms.parameters at) ]))

    let example (belief: Belief) =
        [
            for rounds in [ 1; 5; 20 ] ->
                roughly $"indices for T = %d{rounds}" (NearOptimal.horizonIndices rounds (Bridge.inFloats belief))
        ]

    {
        Name = "near-optimal"
        Aliases = [ "horizon-index"; "finite-horizon-gittins" ]
        Title = "An index for a known horizon"
        Source = Topic.NotInPaper
        Meaning =
            "When the rounds left are known, a price for each arm on its own can stand in for the optimum, which has \
             too many beliefs to visit."
        Result =
            fun () ->
                [
                    say
                        "With $T$ rounds left, `near-optimal` pulls the arm with the highest index $λ_k$:"
                        (defineVector (NearOptimal.nearOptimal anyHorizon pi))
                    show
                        "near-optimal/one-unknown-arm"
                        "If only one arm is unknown, its regret is [the least that any policy has](known-horizon.md):"
                        (state (NearOptimal.isOptimalForOneUnknownArm NearOptimal.nearOptimal anyHorizon pi))
                ]
        Definitions =
            fun () ->
                [
                    say
                        "An arm's index is the known reward $λ$ at which $u_T$, the gain from pulling the arm over \
                         retiring to $λ$, is zero. For a Beta arm, from $u_0 = 0$,"
                        (state (gain "T" arm === Discounted.advantage 1R (named "λ") (gain "T−1") arm))
                ]
        Conditions =
            "Independent arms. With several unknown arms the policy is an approximation, with no guarantee. For \
             Gaussian arms, large counts or many rounds, the library approximates the index too."
        Steps =
            fun () ->
                [
                    say
                        "This is [the Gittins index](gittins-index.md) with a last round in the place of a discount. \
                         In that round it is the mean. It rises with the rounds left in which to use what a pull \
                         teaches, and most for an arm that is little known."
                        []
                    show
                        "near-optimal/batch"
                        "An arm's part of a batch raises its count, which lowers its index to $λ^B_k$. The plan aims \
                         to leave every arm in use with the highest index:"
                        (state (NearOptimal.unevenness 1 anyHorizon pi anyAllocation === 0R))
                ]
        Example = worked uneven Needs.fewArms "" example
        Spec =
            [
                "NearOptimal.horizonIndex"
                "NearOptimal.nearOptimal"
                "NearOptimal.isOptimalForOneUnknownArm"
                "NearOptimal.unevenness"
            ]
        Library = [ "Policy.NearOptimal"; "HorizonIndex.Of" ]
    }

let all: Topic list = [ nearOptimal; guard; pairwise ]
