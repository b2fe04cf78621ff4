/// Sections 2 and 4.3: Thompson Sampling and its regularizer.
module R2Bandit.Spec.Thompson

open R2Bandit.Spec.Beliefs
open R2Bandit.Spec.RandomVariables

/// One round of Algorithms 1 and 2: pull the arm that is best in a draw θ′ from the belief, and update on its
/// reward. `rewardOf` gives the pulled arm's reward, a draw from its predictive law.
let thompsonRound (draw: Real list) (rewardOf: int -> Real) (belief: Belief) : Belief =
    let arm = BestArm.among draw
    posterior belief arm (rewardOf arm)

/// Thompson Sampling pulls each arm with the probability that it is the best.
let thompson (belief: Belief) : Allocation =
    probabilityBest belief
    |> writtenEach $"""q^{PolicyNames.called "TS"}_#{PolicyNames.unlessPresent "(" belief ")"}"""

/// E[Δ; Δ > 0] and E[Δ; Δ ≤ 0], for the gap Δ = θ1 − θ2 of two arms.
let internal partialGaps (belief: Belief) : Real * Real =
    let gapWhereBest (k: int) =
        let theta = partialMeans belief k
        theta[0] - theta[1]

    gapWhereBest 0 |> written $"E[Δ; Δ > 0]", gapWhereBest 1 |> written $"E[Δ; Δ ≤ 0]"

/// E Λ, where Λ = sign Δ and sign 0 = −1.
let expectedSign (belief: Belief) : Real =
    expectation belief (sign delta) |> written $"E Λ"

/// Thompson Sampling's regularizer: the covariance of the gap between two arms with its sign.
let biserialCovariance (belief: Belief) : Real =
    covariance belief delta (sign delta) |> written $"ν^TS"
