namespace R2Bandit.Spec

/// What is believed about one arm's mean reward θ.
type Arm =
    /// θ ~ Beta(alpha, beta), with rewards of 0 or 1.
    | Beta of alpha: Real * beta: Real
    /// θ ~ N(mean, variance), with rewards N(θ, noise).
    | Gaussian of mean: Real * variance: Real * noise: Real
    /// A point mass: pulling the arm teaches nothing.
    | Known of value: Real
    /// θ ~ Gamma(shape, rate), with Poisson rewards.
    | Gamma of shape: Real * rate: Real

    override this.ToString() : string =
        match this with
        | Beta(alpha, beta) -> $"Beta({alpha}, {beta})"
        | Gaussian(mean, variance, noise) when noise = 1R || noise.IsSymbolic -> $"N({mean}, {variance})"
        | Gaussian(mean, variance, noise) -> $"N({mean}, {variance}; noise variance {noise})"
        | Known value -> $"δ({value})"
        | Gamma(shape, rate) -> $"Gamma({shape}, {rate})"

/// One possible state of the world in a finite prior.
type Scenario =
    {
        /// Its probability. A prior's probabilities sum to one.
        Probability: Real
        /// Every arm's mean reward.
        Means: Real list
    }

/// A belief π about all the arms. Functions number the arms from 0; formulas show them from 1.
type Belief =
    /// Independent arms. The unknown ones are of one family.
    | Independent of arms: Arm list
    /// Any finite joint law, with correlations and ties. Rewards are 0 or 1.
    | Finite of scenarios: Scenario list
    /// A belief that has only a name. Every formula about it evaluates to symbols.
    | Unspecified of name: string * count: int

    override this.ToString() : string =
        let describe (scenario: Scenario) =
            let means = scenario.Means |> List.map string<Real> |> String.concat ", "
            $"θ = (%s{means}) with probability {scenario.Probability}"

        match this with
        | Independent arms -> arms |> List.map string<Arm> |> String.concat " × "
        | Finite scenarios -> scenarios |> List.map describe |> String.concat "; "
        | Unspecified(name, _) -> name

/// The probability q of pulling each arm.
type Allocation = Real list

/// A stationary policy Q.
type Policy = Belief -> Allocation

/// A value function V.
type ValueFunction = Belief -> Real

/// The part of a belief in which one arm, A*, is the best.
type internal BestCase =
    {
        /// P(A* = k).
        Chance: Real
        /// E[θ_j; A* = k] for every arm j.
        PartialMeans: Real list
    }
