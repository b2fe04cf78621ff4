/// Proposition 1: Thompson Sampling has finite squared regret.
module R2Bandit.Spec.Finiteness

open R2Bandit.Spec.Beliefs
open R2Bandit.Spec.Regret
open R2Bandit.Spec.Thompson

/// The entropy H(q), in nats.
let entropy (q: Allocation) : Real =
    -dot q (List.map log q) |> written $"H({q})"

/// The Kullback–Leibler divergence of one allocation from another.
let divergence (next: Allocation) (q: Allocation) : Real =
    dot next (List.map2 (fun after before -> log (after / before)) next q)
    |> written $"KL({next} ‖ {q})"

/// What one round of Thompson Sampling is expected to teach about the best arm.
let informationGain (belief: Belief) : Real =
    afterRound (fun next -> divergence (thompson next) (thompson belief)) belief (thompson belief)
    |> written $"g"

let internal priceAt (subGaussianVariance: Real) (belief: Belief) : Real =
    2R
    * computed belief $"K" (fun () -> Real.ofInt (armCount belief))
    * subGaussianVariance

/// 2Kσ², the most squared regret that Thompson Sampling pays for a nat of information.
let priceOfInformation (belief: Belief) : Real =
    priceAt (Gaussians.subGaussianVariance belief) belief

let private meanGivenBest (belief: Belief) (k: int) (best: int) : Real =
    (partialMeans belief best).[k] / (probabilityBest belief).[best]

/// For rewards of 0 or 1: the divergence of arm k's reward, given which arm is the best, from its predictive law.
let internal rewardDivergence (belief: Belief) (k: int) (best: int) : Real =
    let law (rate: Real) = [ rate; 1R - rate ]

    if (probabilityBest belief).[best] = 0R then
        0R
    else
        divergence (law (meanGivenBest belief k best)) (law (means belief).[k])

/// The lemma of Donsker and Varadhan: learning which arm is the best moves a σ-sub-Gaussian mean by at most σ√(2 KL).
let internal meanMovesByDivergence (variance: Real) (divergence: Real) (belief: Belief) (best: int) (k: int) : Claim =
    (meanGivenBest belief k best - (means belief).[k]) ** 2R
    <== 2R * variance * divergence

/// The entropy of the best arm, less its mutual information with a reward that has these divergences.
let internal entropyAfterPull (belief: Belief) (divergences: Real list) : Real =
    entropy (thompson belief) - dot (probabilityBest belief) divergences

/// Step 1: whichever arm is pulled, arm k's chance of being the best is unchanged on average.
let thompsonIsMartingale (belief: Belief) (q: Allocation) (k: int) : Claim =
    afterRound (thompson >> List.item k) belief q === (thompson belief).[k]

/// Step 2: one round's squared regret is bounded by what the round teaches.
let oneRoundBound (belief: Belief) : Claim =
    regret belief (thompson belief) ** 2R
    <== priceOfInformation belief * informationGain belief

/// Step 3: what a round teaches is the entropy that it removes.
let gainIsEntropyDrop (belief: Belief) : Claim =
    informationGain belief
    === entropy (thompson belief)
        - afterRound (thompson >> entropy) belief (thompson belief)

/// The sum of the steps over all rounds: 2Kσ² H(q^TS).
let entropyBound (prior: Belief) : Real =
    priceOfInformation prior * entropy (thompson prior)

/// Proposition 1: the squared regret up to any horizon is under one finite bound.
let thompsonIsFinite (horizon: int) (prior: Belief) : Claim =
    poweredRegret 2R thompson horizon prior <== entropyBound prior
