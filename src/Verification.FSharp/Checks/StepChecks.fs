/// The steps by which the formula pages explain their results.
module internal R2Bandit.Verification.StepChecks

open R2Bandit.Spec
open R2Bandit.Spec.OnlineTheorems
open R2Bandit.Verification.Judge

/// The claim with each left side changed.
let rec private spoiled (change: Real -> Real) (claim: Claim) : Claim =
    match claim with
    | Claim.Compare(left, relation, right) -> Claim.Compare(change left, relation, right)
    | Claim.All claims -> Claim.All(List.map (spoiled change) claims)
    | Claim.Provided(condition, conclusion) -> Claim.Provided(condition, spoiled change conclusion)
    | Claim.Equivalent _ -> claim

let private slightlyOff (claim: 'T -> Claim) : (string * ('T -> Claim)) list =
    [ "a left side 0.001 too high", claim >> spoiled ((+) (1R / 1000R)) ]

let private proved (name: string) (cases: Cases<'T> * Scope<'T>) (claim: 'T -> Claim) : Check =
    theorem (name, exactly, 60) cases claim (slightlyOff claim)

let private sampled (name: string, tolerance: Tolerance) (cases: Cases<'T>) (claim: 'T -> Claim) : Check =
    check (name, tolerance, 60) cases claim (slightlyOff claim)

let all: Check list =
    let played = everyPair <&> everyAllocation 2
    let factors = Cases.between "λ" -2 3, Scopes.number "any λ" "factor"

    let gaussians =
        Cases.both (Cases.between "μ" -3 3) (Cases.numbers "σ" (fun _ -> false) (Numbers.magnitude -1 1))

    [
        proved "regret/two-arms" played ((<||) Learning.regretIsShortfall)
        proved "online-form/linear" (played <&> everyFuture) (fun ((belief, q), future) ->
            futureIsLinearInReward future belief q)
        proved
            "equal-means/regret"
            ((Priors.evenFinite, Scopes.anyPrior 2) <&> everyAllocation 2)
            ((<||) equalMeansCostAlike)
        sampled ("ids/break-even", exactly) (fst played) ((<||) idsBreaksEven)
        proved "theorem-1/parts" everyPair Covariance.covarianceByParts
        proved "theorem-1/vertex" everyPair vertexIsThompsonReward
        proved "proposition-2/vertex" (factors <&> everyPair) ((<||) scalingMovesVertex)
        proved "proposition-3/variance" everyPair Covariance.signVarianceIsProduct
        proved "proposition-4/expansion" played ((<||) OneArmed.ratioExpands)
        sampled ("proposition-5/margin", rounding) gaussians ((<||) OneArmed.marginIsPhaseFunction)
        sampled
            ("gaussian-bellman/precision", exactly)
            (Cases.both (Priors.gaussian 1) (Cases.between "z" -4 4))
            (fun (belief, z) -> Gaussians.pullAddsOneToCount (Bridge.armsOf belief).Head z)
        sampled ("convex-envelope/below", exactly) EnvelopeChecks.mixedPictures (fun ((_, a, b), q) ->
            Envelope.envelopeIsBelowMixes a b q)
    ]
