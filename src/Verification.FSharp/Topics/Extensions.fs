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
        Source = Topic.NotInPaper
        Slots =
            lazy
                [
                    checkedSlot
                        "guarded"
                        "guard/floor"
                        (forEachArm (fun belief ->
                            Guard.guarded weight belief (allocationOver belief)
                            |> Guard.keepsEveryArmInPlay weight belief
                            |> state))
                    slot
                        "guarded-share"
                        (defineForEachArm (fun belief -> Guard.guarded weight belief (allocationOver belief)))
                    checkedSlot "regret-is-mixed" "guard/regret" (state (Guard.regretIsMixed weight pi anyAllocation))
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
        Source = Topic.NotInPaper
        Slots =
            lazy
                [
                    checkedSlot
                        "direction"
                        "pairwise/library"
                        (define (direction ()).Head
                         @ defineVector (Pairwise.optimal 2R (direction ()) three)
                         |> abreast)
                    slot
                        "weight"
                        (define (Pairwise.weight three 0 1) @ define (Pairwise.rivalry three 0 1)
                         |> abreast)
                    checkedSlot
                        "weight-is-chance"
                        "pairwise/weights"
                        (state (Pairwise.weightIsChance three 0 1)
                         |> fun lines -> chained lines[..1] @ lines[2..] |> abreast)
                    checkedSlot "two-arms" "pairwise/two-arms" []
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
        Source = Topic.NotInPaper
        Slots =
            lazy
                [
                    slot "near-optimal" (defineVector (NearOptimal.nearOptimal anyHorizon pi))
                    checkedSlot
                        "is-optimal-for-one-unknown-arm"
                        "near-optimal/one-unknown-arm"
                        (state (NearOptimal.isOptimalForOneUnknownArm NearOptimal.nearOptimal anyHorizon pi))
                    slot "advantage" (state (gain "T" arm === Discounted.advantage 1R (named "λ") (gain "T−1") arm))
                    checkedSlot
                        "unevenness"
                        "near-optimal/batch"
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
