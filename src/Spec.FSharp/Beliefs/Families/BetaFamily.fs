/// Rewards of 0 or 1, whose mean has a Beta belief.
module internal R2Bandit.Spec.BetaFamily

open MathNet.Numerics

let private bernoulliMass (rate: Real) (reward: Real) : Real =
    rate ** reward * (1R - rate) ** (1R - reward)

let private logLogistic (u: float) : float = min u 0.0 - log (1.0 + exp (-abs u))

let private pointAt (a: float) (b: float) (u: float) : Point =
    let density =
        exp (a * logLogistic u + b * logLogistic -u - SpecialFunctions.BetaLn(a, b))

    // Far out θ underflows, although a tiny shape still has mass there.
    let tail (near: float) (far: float) (distance: float) =
        if distance > 600.0 then
            density / near
        else
            SpecialFunctions.BetaRegularized(near, far, exp (logLogistic -distance))

    let below =
        if u < 0.0 || u < log (a / b) && u < 5.0 then
            tail a b -u
        else
            1.0 - tail b a u

    {
        Theta = exp (logLogistic u)
        Density = density
        Below = below
        MeanBelow = if below > 0.0 then (a - density / below) / (a + b) else 0.0
    }

/// The axis is the log-odds, log(θ/(1 − θ)).
let private axis (a: float) (b: float) : Axis =
    let spread = sqrt ((1.0 + 1.0 / a) / a + (1.0 + 1.0 / b) / b)

    {
        At = pointAt a b
        Place = fun theta -> log (max theta 0.0) - log (max (1.0 - theta) 0.0)
        Centre = log (a / b)
        Finest = min spread 1.0
        Reach = 40.0 * spread
    }

let law (alpha: Real) (beta: Real) : ILaw =
    { new ILaw with
        member _.Family = "Beta"
        member _.Parameters = [ alpha; beta ]
        member _.With parameters = Beta(parameters[0], parameters[1])
        member _.Positive = [ alpha; beta ]
        member _.Mean = alpha / (alpha + beta)
        member _.Variance = alpha * beta / ((alpha + beta) ** 2R * (alpha + beta + 1R))
        member _.Count = alpha + beta
        // A reward between 0 and 1 counts as that part of a success.
        member _.Allows reward = 0R <= reward && reward <= 1R

        member _.Update reward =
            Beta(alpha + reward, beta + (1R - reward))

        member this.Sharpened pulls =
            Beta(alpha + pulls * this.Mean, beta + pulls * (1R - this.Mean))

        member _.Density theta =
            theta ** (alpha - 1R) * (1R - theta) ** (beta - 1R)
            / Special.betaFunction alpha beta

        member _.Likelihood(theta, reward) = bernoulliMass theta reward
        member this.Predictive reward = bernoulliMass this.Mean reward
        member this.Rewards = [ this.Mean, 1R; 1R - this.Mean, 0R ]
        member _.SubGaussianVariance = 1R / 4R
        member _.Axis = Some(axis (float alpha) (float beta))
    }
