/// The even split of a classical A/B test.
module internal R2Bandit.Spec.Even

open R2Bandit.Spec.Beliefs

/// Every arm alike.
let even (belief: Belief) : Allocation =
    eachArm belief (fun _ -> Real.fraction 1 (armCount belief))
