/// Section 4: R2, IDS and Thompson Sampling share one online form. Beliefs have two arms unless said otherwise.
module R2Bandit.Spec.OnlineTheorems

open R2Bandit.Spec.Beliefs
open R2Bandit.Spec.Regret
open R2Bandit.Spec.OnlineForm
open R2Bandit.Spec.Thompson

let internal meansDiffer (belief: Belief) : Claim =
    (means belief).[0] =/= (means belief).[1]

/// No allocation does better on the online objective than its stated minimiser.
let onlineMinimizerIsBest (belief: Belief) (nu: Real) (q: Allocation) : Claim =
    onlineObjective belief nu (onlineMinimizer belief nu)
    <== onlineObjective belief nu (expectedReward belief q)

/// Whatever the future values are, their minimiser is the online form with the tension as its regularizer.
let internal minimizerIsOnlineOptimization (future: Real list) (belief: Belief) : Claim =
    expectedReward belief (Bellman.minimizerGiven 2R future belief)
    === onlineMinimizer belief (Bellman.regularizerGiven future belief)
    |> provided (meansDiffer belief)

/// With two arms, the expected future value is a straight line in the expected reward.
let internal futureIsLinearInReward (future: Real list) (belief: Belief) (q: Allocation) : Claim =
    dot q future
    === future[1]
        + (future[0] - future[1]) / gap belief
          * (expectedReward belief q - (means belief).[1])
    |> provided (meansDiffer belief)

/// The Bellman minimiser is the online form with the tension as its regularizer.
let bellmanIsOnlineOptimization (value: ValueFunction) (belief: Belief) : Claim =
    minimizerIsOnlineOptimization (Bellman.futureValues value belief) belief

/// A negative regularizer acts as zero does, greedily. So nothing is lost by keeping only the positive part.
let negativeRegularizerIsGreedy (belief: Belief) (nu: Real) : Claim =
    onlineMinimizer belief nu === List.reduce Real.max (means belief)
    |> provided (nu <== 0R)

/// At equal means every allocation has the same regret.
let internal equalMeansCostAlike (belief: Belief) (q: Allocation) : Claim =
    let m = means belief
    regret belief q === expectedMax belief - m[0] |> provided (m[0] === m[1])

/// At equal means the arm with the lower future value gets everything, and equal futures are split evenly.
let internal lowerFutureTakesAll (future: Real list) (belief: Belief) : Claim =
    let m = means belief
    let share = (Bellman.minimizerGiven 2R future belief).[0]

    let atEqualMeansAnd (futures: Claim) =
        provided (Claim.All [ m[0] === m[1]; futures ])

    Claim.All
        [
            share === 1R |> atEqualMeansAnd (exceeds future[1] future[0])
            share === 0R |> atEqualMeansAnd (exceeds future[0] future[1])
            share === 1R / 2R |> atEqualMeansAnd (future[0] === future[1])
        ]

/// The rule for equal means, with the future values of V: the arm with the lower one gets everything.
let equalMeansRule (value: ValueFunction) (belief: Belief) : Claim =
    lowerFutureTakesAll (Bellman.futureValues value belief) belief

/// With Ψ as the price of information, no allocation gains on balance, and IDS breaks even.
let internal idsBreaksEven (belief: Belief) (q: Allocation) : Claim =
    let balance (mix: Allocation) =
        regret belief mix ** 2R
        - Ids.informationRatio belief * dot mix (Ids.information belief)

    Claim.All [ balance q >== 0R; balance (Ids.ids belief) === 0R ]

/// IDS is the online form with its own regularizer.
let idsIsOnlineOptimization (belief: Belief) : Claim =
    expectedReward belief (Ids.ids belief)
    === onlineMinimizer belief (Ids.idsRegularizer belief)
    |> provided (meansDiffer belief)

/// The lowest point of Thompson Sampling's parabola is at its own expected reward, and so needs no clipping.
let internal vertexIsThompsonReward (belief: Belief) : Claim =
    expectedMax belief - biserialCovariance belief / 2R
    === expectedReward belief (thompson belief)

/// Theorem 1: Thompson Sampling is the online form with the biserial covariance as its regularizer.
let thompsonIsOnlineOptimization (belief: Belief) : Claim =
    expectedReward belief (thompson belief)
    === onlineMinimizer belief (biserialCovariance belief)

/// Where the means differ, the regularizer gives back Thompson Sampling's allocation and not just its reward.
let regularizerRecoversThompson (belief: Belief) : Claim =
    allEqual (regularized biserialCovariance belief) (thompson belief)
    |> provided (meansDiffer belief)

/// The two-armed belief about arm k and the best of the others, for a finite prior with any number of arms.
let againstRest (k: int) (belief: Belief) : Belief =
    let reduce (scenario: Scenario) =
        { scenario with
            Means = [ scenario.Means[k]; List.max (List.removeAt k scenario.Means) ]
        }

    match belief with
    | Finite scenarios -> Finite(List.map reduce scenarios)
    | Unspecified(name, _) -> Unspecified($"%s{name}_%d{k + 1}", 2)
    | Independent _ -> invalidArg (nameof belief) $"The prior must be finite, not '{belief}'."

/// P(Δ = 0) for a finite prior over two arms.
let internal chanceOfTie (pair: Belief) : Real =
    match pair with
    | Finite scenarios ->
        scenarios
        |> List.filter (fun each -> each.Means[0] = each.Means[1])
        |> List.sumBy _.Probability
    | Independent _ -> 0R
    | Unspecified _ -> symbol $"P(Δ = 0 | {pair})"

/// Theorem 1 holds for arm k against the best of the others, and without ties it gives that arm's probability.
let thompsonHedgesEachArm (belief: Belief) (k: int) : Claim =
    let pair = againstRest k belief

    Claim.All
        [
            thompsonIsOnlineOptimization pair
            (thompson belief).[k] === (thompson pair).[0]
            |> provided (chanceOfTie pair === 0R)
        ]

/// A factor λ on the regularizer moves the lowest point along the line from E max θ to Thompson Sampling's reward.
let internal scalingMovesVertex (lambda: Real) (belief: Belief) : Claim =
    expectedMax belief - lambda * biserialCovariance belief / 2R
    === lambda * expectedReward belief (thompson belief)
        + (1R - lambda) * expectedMax belief

/// The standard deviation of the unknown arm in the trap. Any σ with E max θ ≥ |λ| would do, and this one has
/// E max θ ≥ σ φ(0) − |1 − λ| > |λ|.
let trapSpread (lambda: Real) : Real =
    3R * (abs lambda + abs (1R - lambda)) |> written $"σ"

/// The prior at which λ times Thompson Sampling's regularizer stops learning.
let trapPrior (lambda: Real) : Belief =
    Independent [ Known(1R - lambda); Gaussian(0R, trapSpread lambda ** 2R, 1R) ]

/// Proposition 2: for λ ≠ 1 the scaled policy pulls only the known arm, although the other may be the best.
let scaledThompsonStopsLearning (lambda: Real) : Claim =
    let prior = trapPrior lambda
    let q = regularized (fun belief -> lambda * biserialCovariance belief) prior

    Claim.All [ q[0] === 1R; isPositive (probabilityBest prior).[1] ]
    |> provided (lambda =/= 1R)
