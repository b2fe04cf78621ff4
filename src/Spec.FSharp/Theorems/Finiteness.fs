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

/// 2Kσ², the most squared regret that Thompson Sampling pays for a nat of information.
let priceOfInformation (belief: Belief) : Real =
    2R
    * computed belief $"K" (fun () -> Real.ofInt (armCount belief))
    * Gaussians.subGaussianVariance belief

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
