/// Section 4.4: Thompson Sampling's regularizer is a measure of uncertainty. Beliefs have two arms.
module R2Bandit.Spec.Covariance

open R2Bandit.Spec.Beliefs
open R2Bandit.Spec.RandomVariables
open R2Bandit.Spec.Special
open R2Bandit.Spec.Thompson

/// The uncertainty about which arm is the better: Var Λ.
let signVariance (belief: Belief) : Real =
    variance belief (sign delta) |> written $"Var Λ"

/// The average of the two expected losses from pulling the wrong arm.
let averageLoss (belief: Belief) : Real =
    let ahead, behind = partialGaps belief
    let chance = probabilityBest belief
    let ofSecond = ahead / chance[0] |> written $"E[Δ | Δ > 0]"
    let ofFirst = -behind / chance[1] |> written $"E[−Δ | Δ ≤ 0]"
    (ofSecond + ofFirst) / 2R |> written $"ℓ"

/// A sign is 1 or −1, so its variance is four times a coin's.
let internal signVarianceIsProduct (belief: Belief) : Claim =
    let chance = probabilityBest belief
    signVariance belief === 4R * chance[0] * chance[1]

/// The covariance, split by the sign of the gap.
let internal covarianceByParts (belief: Belief) : Claim =
    let ahead, behind = partialGaps belief
    let chance = probabilityBest belief
    biserialCovariance belief === 2R * (chance[1] * ahead - chance[0] * behind)

/// Proposition 3: the covariance is the uncertainty times the average loss, and zero without uncertainty.
let covarianceFactorizes (belief: Belief) : Claim =
    let uncertainty = signVariance belief

    // Rounding can leave a trace of uncertainty where one arm has no chance at all.
    let isUncertain = Claim.All(List.map isPositive (probabilityBest belief))

    Claim.All
        [
            biserialCovariance belief === 0R |> provided (uncertainty === 0R)
            biserialCovariance belief === averageLoss belief * uncertainty
            |> provided isUncertain
        ]

/// The covariance is twice Thompson Sampling's own regret.
let covarianceIsTwiceRegret (belief: Belief) : Claim =
    biserialCovariance belief === 2R * Regret.regret belief (thompson belief)

/// The covariance for Beta(a, b) × Beta(c, d).
let betaClosedForm (a: Real, b: Real) (c: Real, d: Real) : Claim =
    biserialCovariance (Independent [ Beta(a, b); Beta(c, d) ])
    === 2R * BetaChance.overlap (a, b) (c, d) * (1R / (a + b) + 1R / (c + d))

/// One more in a shape moves P(θ1 > θ2) by the overlap over that shape. Proofs about Beta arms start from this.
let internal chanceRisesByOverlap (a: Real, b: Real) (c: Real, d: Real) : Claim =
    let shapes = [ a; b; c; d ]

    let chance (at: Real list) =
        (probabilityBest (Independent [ Beta(at[0], at[1]); Beta(at[2], at[3]) ])).[0]

    Claim.All
        [
            for raised, shape in List.indexed shapes ->
                chance (List.updateAt raised (shape + 1R) shapes) - chance shapes
                === BetaChance.rise shapes raised
        ]

/// The information of two arms: the squared covariance of θ_k with Λ, over the variance of Λ.
let internal informationIsSquaredCovariance (belief: Belief) : Claim =
    Claim.All
        [
            for k, information in List.indexed (Ids.information belief) ->
                information * signVariance belief
                === covariance belief (theta k) (sign delta) ** 2R
        ]

/// A covariance with Λ, from expectations alone: E ΔΛ − E Δ E Λ.
let internal covarianceIsCentredProduct (belief: Belief) : Claim =
    let ahead, behind = partialGaps belief

    biserialCovariance belief
    === ahead - behind - expectation belief delta * expectedSign belief

/// The covariance for two Gaussian arms, one of which may be known.
let gaussianClosedForm (belief: Belief) : Claim =
    let spread = sqrt (List.sum (variances belief))
    biserialCovariance belief === 2R * spread * normalDensity (gap belief / spread)
