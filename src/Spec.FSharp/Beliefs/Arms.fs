/// One arm: its moments, and the posterior and predictive laws of Algorithms 1 and 2.
module R2Bandit.Spec.Arms

open R2Bandit.Spec.Special

/// The expected value of θ.
let mean (arm: Arm) : Real =
    match arm with
    | Beta(alpha, beta) -> alpha / (alpha + beta)
    | Gaussian(mean, _, _) -> mean
    | Known value -> value

/// The variance of θ.
let variance (arm: Arm) : Real =
    match arm with
    | Beta(alpha, beta) -> alpha * beta / ((alpha + beta) ** 2R * (alpha + beta + 1R))
    | Gaussian(_, variance, _) -> variance
    | Known _ -> 0R

/// How many observations the belief is worth: α + β, or τ²/σ², or infinitely many.
let count (arm: Arm) : Real =
    match arm with
    | Beta(alpha, beta) -> alpha + beta
    | Gaussian(_, variance, noise) -> noise / variance
    | Known _ -> Real.infinity

/// The belief after one reward.
let update (arm: Arm) (reward: Real) : Arm =
    match arm with
    | Beta(alpha, beta) -> Beta(alpha + reward, beta + (1R - reward))
    | Gaussian(mean, variance, noise) ->
        let precision = 1R / variance + 1R / noise
        Gaussian((mean / variance + reward / noise) / precision, 1R / precision, noise)
    | Known _ -> arm

let private gaussianDensity (mean: Real) (variance: Real) (x: Real) : Real =
    normalDensity ((x - mean) / sqrt variance) / sqrt variance

let private bernoulliMass (rate: Real) (reward: Real) : Real =
    rate ** reward * (1R - rate) ** (1R - reward)

let private hasNoDensity (arm: Arm) : 'Result =
    invalidArg (nameof arm) $"The known arm {arm} has no density."

/// The density of θ.
let density (arm: Arm) (theta: Real) : Real =
    match arm with
    | Beta(alpha, beta) -> theta ** (alpha - 1R) * (1R - theta) ** (beta - 1R) / betaFunction alpha beta
    | Gaussian(mean, variance, _) -> gaussianDensity mean variance theta
    | Known _ -> hasNoDensity arm
    |> written $"f({theta})"

/// The probability, or density, of a reward when θ is given.
let likelihood (arm: Arm) (theta: Real) (reward: Real) : Real =
    match arm with
    | Beta _ -> bernoulliMass theta reward
    | Gaussian(_, _, noise) -> gaussianDensity theta noise reward
    | Known _ -> hasNoDensity arm
    |> written $"f({reward} | {theta})"

/// The probability, or density, of the next reward when θ is not given.
let predictive (arm: Arm) (reward: Real) : Real =
    match arm with
    | Beta _ -> bernoulliMass (mean arm) reward
    | Gaussian(mean, variance, noise) -> gaussianDensity mean (variance + noise) reward
    | Known _ -> hasNoDensity arm
    |> written $"f({reward})"

/// The trapezoid rule, with a step fine enough for a function as smooth as the posterior itself.
let private gaussianRewards (mean: Real) (variance: Real) (noise: Real) : (Real * Real) list =
    let step = max (1.0 / 256.0) (sqrt (float (noise / (variance + noise))) / 2.0)
    let reach = int (9.0 / step)

    [
        for node in -reach .. reach do
            let z = Real.ofFloat (float node * step)
            Real.ofFloat step * normalDensity z, mean + z * sqrt (variance + noise)
    ]

/// The predictive law as (probability, reward) pairs. For a Gaussian arm these are quadrature nodes: good to
/// rounding for a smooth function of the posterior, and to about 1e-2 of its spread for one with a kink.
let rewards (arm: Arm) : (Real * Real) list =
    match arm with
    | Beta _ -> [ mean arm, 1R; 1R - mean arm, 0R ]
    | Gaussian(mean, variance, noise) -> gaussianRewards mean variance noise
    | Known value -> [ 1R, value ]

let internal parameters (arm: Arm) : Real list =
    match arm with
    | Beta(alpha, beta) -> [ alpha; beta ]
    | Gaussian(mean, variance, noise) -> [ mean; variance; noise ]
    | Known value -> [ value ]

/// The highest known mean, which an unknown arm must beat to be the best.
let internal bestKnown (arms: Arm list) : Real option =
    match arms |> List.filter _.IsKnown with
    | [] -> None
    | known -> Some(known |> List.map mean |> List.max)

/// Equal known arms are one arm twice, so they share their chance of being the best.
let internal shareOfBestKnown (arms: Arm list) (value: Real) : Real =
    let ties (arm: Arm) =
        arm.IsKnown && Real.tied (mean arm) value

    match bestKnown arms with
    | Some best when Real.tied best value -> 1R / Real.ofInt (arms |> List.filter ties |> List.length)
    | _ -> 0R
