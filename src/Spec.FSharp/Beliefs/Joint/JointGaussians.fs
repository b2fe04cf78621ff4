/// Jointly Gaussian arms, whose rewards have Gaussian noise.
module internal R2Bandit.Spec.JointGaussians

type Model =
    {
        Centres: Real list
        Covariance: Real list list
        Noise: Real
    }

/// Arms with one correlation, pair by pair.
let correlated (correlation: Real) (noise: Real) (means: Real list) (deviations: Real list) : Model =
    let entry (k: int, one: Real) (j: int, other: Real) =
        one * other * (if k = j then 1R else correlation)

    {
        Centres = means
        Covariance =
            [
                for one in List.indexed deviations -> List.map (entry one) (List.indexed deviations)
            ]
        Noise = noise
    }

/// A linear bandit: θ_k is arm k's features times weights that are independent N(mean, variance).
let linear (mean: Real) (variance: Real) (noise: Real) (features: Real list list) : Model =
    {
        Centres = [ for row in features -> mean * List.sum row ]
        Covariance = [ for one in features -> [ for other in features -> variance * dot one other ] ]
        Noise = noise
    }

/// Bayes' rule, which is the Kalman filter's update. Any finite reward is possible.
let posterior (model: Model) (k: int) (reward: Real) : Model =
    if not (Real.isFinite reward) then
        invalidArg (nameof reward) $"A Gaussian reward must be finite, not {reward}."

    let own = model.Covariance[k]
    let gains = [ for covariance in own -> covariance / (own[k] + model.Noise) ]

    { model with
        Centres = List.map2 (fun mean gain -> mean + gain * (reward - model.Centres[k])) model.Centres gains
        Covariance =
            List.map2 (fun row gain -> List.map2 (fun entry by -> entry - gain * by) row own) model.Covariance gains
    }

/// The variance of the first arm's lead over the second.
let gapVariance (model: Model) : Real =
    model.Covariance[0][0] + model.Covariance[1][1] - 2R * model.Covariance[0][1]

/// Which of two arms is the better, and each one's regret, depend on their gap alone.
let gapAgainstZero (model: Model) : Belief =
    Independent
        [
            Gaussian(model.Centres[0] - model.Centres[1], gapVariance model, model.Noise)
            Known 0R
        ]
