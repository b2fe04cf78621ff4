/// An arm whose mean is known, so that its rewards teach nothing.
module internal R2Bandit.Spec.KnownFamily

let private hasNoDensity (arm: Arm) : Real =
    invalidArg (nameof arm) $"The known arm {arm} has no density."

let law (value: Real) : ILaw =
    { new ILaw with
        member _.Family = "known"
        member _.Parameters = [ value ]
        member _.With parameters = Known parameters[0]
        member _.Positive = []
        member _.Mean = value
        member _.Variance = 0R
        member _.Count = Real.infinity
        member _.Allows _ = true
        member _.Update _ = Known value
        member _.Sharpened _ = Known value
        member _.Density _ = hasNoDensity (Known value)
        member _.Likelihood(_, _) = hasNoDensity (Known value)
        member _.Predictive _ = hasNoDensity (Known value)
        member _.Rewards = [ 1R, value ]
        member _.SubGaussianVariance = 0R
        member _.Axis = None
    }
