/// Batches: B pulls that are all planned before any of their rewards is seen. The paper has single pulls only.
module internal R2Bandit.Spec.Batches

open R2Bandit.Spec.Beliefs

let private counts (belief: Belief) : Real list =
    match belief with
    | Independent arms -> List.map Arms.count arms
    | Unspecified(_, count) -> symbols count $"n_#"
    | Finite _ -> invalidArg (nameof belief) $"A batch needs independent arms, not '{belief}'."

/// Each arm's information for one pull of the batch. The more pulls an arm gets, the less each of them teaches.
let saturatedInformation (batch: Real) (belief: Belief) (q: Allocation) : Real list =
    List.map3
        (fun share information count -> information / (1R + share * (batch - 1R) / (count + 1R)))
        q
        (Ids.information belief)
        (counts belief)
    |> writtenEach $"J_#"

/// What IDS minimises for a batch. For a batch of one it is the information ratio.
let informationRatio (batch: Real) (belief: Belief) (q: Allocation) : Real =
    Regret.regret belief q ** 2R / dot q (saturatedInformation batch belief q)
    |> written $"Ψ_B({q})"

/// E V after the batch, for two Gaussian arms. V sees their means through the gap alone, so one integral will do.
let private afterBatch (batch: Real) (value: ValueFunction) (belief: Belief) (q: Allocation) : Real =
    let pulled (share: Real) (arm: Arm) =
        match arm with
        | Gaussian(mean, variance, noise) -> Gaussian(mean, 1R / (1R / variance + share * batch / noise), noise)
        | _ -> invalidArg (nameof belief) $"{arm} is not a Gaussian arm."

    computed belief $"E[{value (posterior belief 0 0R)} | {q}, B]" (fun () ->
        let later =
            match belief with
            | Independent arms -> List.map2 pulled q arms
            | _ -> invalidArg (nameof belief) $"A batch needs independent arms, not '{belief}'."

        let drift =
            sqrt (
                List.sum (variances belief) - List.sumBy Arms.variance later
                |> Real.notBelowZero
            )

        Gaussians.overNormal 0.05 (fun z ->
            let first = Arms.parameters later[0]
            value (Independent [ Gaussian(first[0] + drift * z, first[1], first[2]); later[1] ])))

/// What R2 minimises for a batch: squared regret for each unit by which the whole batch lowers the value.
let lookAheadRatio (batch: Real) (value: ValueFunction) (belief: Belief) (q: Allocation) : Real =
    Regret.regret belief q ** 2R / (value belief - afterBatch batch value belief q)
    |> written $"ρ_B({q})"

/// Whole numbers of pulls follow an allocation: they sum to the batch, and each is within one of its quota.
let roundsFairly (batch: Real) (q: Allocation) (pulls: Real list) : Claim =
    Claim.All
        [
            List.sum pulls === batch
            for share, count in List.zip q pulls do
                abs (count - share * batch) <== 1R
        ]
