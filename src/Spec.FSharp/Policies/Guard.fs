/// A guard: Thompson Sampling with some weight, and another policy otherwise. The paper has none.
module internal R2Bandit.Spec.Guard

open R2Bandit.Spec.Beliefs

/// The allocation q, with the weight G moved to Thompson Sampling.
let guarded (weight: Real) (belief: Belief) (q: Allocation) : Allocation =
    List.map2 (fun chance share -> weight * chance + (1R - weight) * share) (Thompson.thompson belief) q
    |> PolicyNames.allocationOf "G"

/// The policy guard:G:P.
let guard (weight: Real) (policy: Policy) : Policy =
    fun belief -> guarded weight belief (policy belief)

/// Every arm gets at least G of its chance of being the best.
let keepsEveryArmInPlay (weight: Real) (belief: Belief) (shares: Allocation) : Claim =
    Claim.All(List.map2 (fun share chance -> share >== weight * chance) shares (probabilityBest belief))

/// A round's regret is linear in the allocation, so the guard costs G of what Thompson Sampling would.
let regretIsMixed (weight: Real) (belief: Belief) (q: Allocation) : Claim =
    let regret = Regret.regret belief

    regret (guarded weight belief q)
    === weight * regret (Thompson.thompson belief) + (1R - weight) * regret q
