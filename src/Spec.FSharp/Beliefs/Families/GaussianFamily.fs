/// Gaussian rewards with a known noise, whose mean has a Gaussian belief.
module internal R2Bandit.Spec.GaussianFamily

open MathNet.Numerics.Distributions
open R2Bandit.Spec.Special

let private density (mean: Real) (variance: Real) (x: Real) : Real =
    normalDensity ((x - mean) / sqrt variance) / sqrt variance

/// The trapezoid rule, with a step fine enough for a function as smooth as the posterior itself.
let private rewards (mean: Real) (variance: Real) (noise: Real) : (Real * Real) list =
    let step = max (1.0 / 256.0) (sqrt (float (noise / (variance + noise))) / 2.0)
    let reach = int (9.0 / step)

    [
        for node in -reach .. reach do
            let z = Real.ofFloat (float node * step)
            Real.ofFloat step * normalDensity z, mean + z * sqrt (variance + noise)
    ]

let private pointAt (mean: float) (variance: float) (x: float) : Point =
    let density, below =
        Normal.PDF(mean, sqrt variance, x), Normal.CDF(mean, sqrt variance, x)

    {
        Theta = x
        Density = density
        Below = below
        MeanBelow =
            if below > 0.0 then
                mean - variance * density / below
            else
                0.0
    }

/// The axis is θ itself.
let private axis (mean: float) (variance: float) : Axis =
    {
        At = pointAt mean variance
        Place = id
        Centre = mean
        Finest = sqrt variance
        Reach = 40.0 * sqrt variance
    }

let law (mean: Real) (variance: Real) (noise: Real) : ILaw =
    { new ILaw with
        member _.Family = "Gaussian"
        member _.Parameters = [ mean; variance; noise ]

        member _.With parameters =
            Gaussian(parameters[0], parameters[1], parameters[2])

        member _.Positive = [ variance; noise ]
        member _.Mean = mean
        member _.Variance = variance
        member _.Count = noise / variance
        member _.Allows reward = Real.isFinite reward

        member _.Update reward =
            let precision = 1R / variance + 1R / noise
            Gaussian((mean / variance + reward / noise) / precision, 1R / precision, noise)

        member _.Sharpened pulls =
            Gaussian(mean, 1R / (1R / variance + pulls / noise), noise)

        member _.Density theta = density mean variance theta
        member _.Likelihood(theta, reward) = density theta noise reward
        member _.Predictive reward = density mean (variance + noise) reward
        member _.Rewards = rewards mean variance noise
        member _.SubGaussianVariance = variance + noise
        member _.Axis = Some(axis (float mean) (float variance))
    }
