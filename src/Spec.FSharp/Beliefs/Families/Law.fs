namespace R2Bandit.Spec

/// An arm's law at one point of its family's axis.
type internal Point =
    {
        Theta: float
        /// The density with respect to the axis.
        Density: float
        Below: float
        /// E[θ | θ below this point].
        MeanBelow: float
    }

/// An unknown arm's law on the scale of θ that makes its density smooth and log-concave, for quadrature.
type internal Axis =
    {
        At: float -> Point
        /// Where a value of θ lies on the axis.
        Place: float -> float
        Centre: float
        /// The width of the density's finest feature.
        Finest: float
        /// How far from the centre the tails matter.
        Reach: float
    }

/// What a family says of one arm. Each family has a file in this folder, and `Arms.law` picks among them.
type internal ILaw =
    /// The family's name.
    abstract Family: string
    abstract Parameters: Real list
    /// The arm of this family that has other parameters.
    abstract With: parameters: Real list -> Arm
    /// The parameters that must be above zero.
    abstract Positive: Real list
    abstract Mean: Real
    abstract Variance: Real
    /// How many observations the belief is worth.
    abstract Count: Real
    /// Whether Bayes' rule can take this reward.
    abstract Allows: reward: Real -> bool
    abstract Update: reward: Real -> Arm
    /// The arm after some pulls that leave its mean where it is.
    abstract Sharpened: pulls: Real -> Arm
    abstract Density: theta: Real -> Real
    abstract Likelihood: theta: Real * reward: Real -> Real
    abstract Predictive: reward: Real -> Real
    /// The predictive law, as (probability, reward) pairs.
    abstract Rewards: (Real * Real) list
    /// A σ² for which every later reward is σ-sub-Gaussian.
    abstract SubGaussianVariance: Real
    /// A known arm has none.
    abstract Axis: Axis option
