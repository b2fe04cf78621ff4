/// One arm: its moments, and the posterior and predictive laws of Algorithms 1 and 2.
module R2Bandit.Spec.Arms

/// What the arm's family says of it.
let internal law (arm: Arm) : ILaw =
    match arm with
    | Beta(alpha, beta) -> BetaFamily.law alpha beta
    | Gaussian(mean, variance, noise) -> GaussianFamily.law mean variance noise
    | Gamma(shape, rate) -> GammaFamily.law shape rate
    | Known value -> KnownFamily.law value

/// The expected value of θ.
let mean (arm: Arm) : Real = (law arm).Mean

/// The variance of θ.
let variance (arm: Arm) : Real = (law arm).Variance

/// How many observations the belief is worth: α + β, τ²/σ², a Gamma belief's rate, or infinitely many.
let count (arm: Arm) : Real = (law arm).Count

/// The belief after one reward. A reward that the arm cannot give is refused.
let update (arm: Arm) (reward: Real) : Arm =
    if Real.isNumber reward && not ((law arm).Allows reward) then
        invalidArg (nameof reward) $"The arm {arm} cannot give a reward of {reward}."

    (law arm).Update reward

/// The density of θ.
let density (arm: Arm) (theta: Real) : Real =
    (law arm).Density theta |> written $"f({theta})"

/// The probability, or density, of a reward when θ is given.
let likelihood (arm: Arm) (theta: Real) (reward: Real) : Real =
    (law arm).Likelihood(theta, reward) |> written $"f({reward} | {theta})"

/// The probability, or density, of the next reward when θ is not given.
let predictive (arm: Arm) (reward: Real) : Real =
    (law arm).Predictive reward |> written $"f({reward})"

/// The predictive law as (probability, reward) pairs. For a Gaussian arm these are quadrature nodes: good to
/// rounding for a smooth function of the posterior, and to about 1e-2 of its spread for one with a kink.
/// A Gamma arm's leave out the rewards whose chance is below 1e-30.
let rewards (arm: Arm) : (Real * Real) list = (law arm).Rewards

let internal parameters (arm: Arm) : Real list = (law arm).Parameters

/// The arm of the same family, with each parameter changed.
let internal map (change: Real -> Real) (arm: Arm) : Arm =
    (law arm).With(List.map change (parameters arm))

let internal isValid (arm: Arm) : bool =
    List.forall Real.isFinite (parameters arm)
    && (law arm).Positive |> List.forall (fun parameter -> parameter > 0R)

/// The names of the families that the unknown arms belong to.
let internal families (arms: Arm list) : string list =
    List.distinct
        [
            for arm in arms do
                if not arm.IsKnown then
                    (law arm).Family
        ]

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
