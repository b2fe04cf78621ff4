/// The Bellman equation for Gaussian arms, whose state is each arm's mean and variance.
module R2Bandit.Spec.Gaussians

open R2Bandit.Spec.Beliefs

/// The standard deviation of the change that one pull makes to a Gaussian arm's mean.
let meanStep (variance: Real) (noise: Real) : Real =
    variance / sqrt (variance + noise) |> written $"s"

/// The arm after a reward that lies z predictive standard deviations above its mean.
let stepped (arm: Arm) (z: Real) : Arm =
    match arm with
    | Gaussian(mean, variance, noise) ->
        let step = meanStep variance noise
        Gaussian(mean + step * z |> written $"μ′", variance * noise / (variance + noise) |> written $"σ′²", noise)
    | Known _ -> arm
    | _ -> invalidArg (nameof arm) $"{arm} is not a Gaussian or known arm."

/// E f(Z) for a standard normal Z, by the trapezoid rule with this spacing over |Z| ≤ 6.
let internal overNormal (spacing: float) (quantity: Real -> Real) : Real =
    let reach = int (6.0 / spacing)

    List.sum
        [
            for node in -reach .. reach do
                let z = Real.ofFloat (float node * spacing)
                Real.ofFloat spacing * Special.normalDensity z * quantity z
        ]

/// F_k = E V(arm k stepped by Z), by the trapezoid rule with this spacing over |Z| ≤ 6. The optimal V bends sharply
/// where R2 starts to mix, so it needs a finer grid than `Bellman.futureValues` has: the error falls as spacing³.
let futureValue (spacing: float) (value: ValueFunction) (arms: Arm list) (k: int) : Real =
    overNormal spacing (fun z -> value (Independent(List.updateAt k (stepped arms[k] z) arms)))

/// The belief about scale × θ + shift, when rewards are changed in the same way. The scale is positive.
let rescaled (scale: Real) (shift: Real) (belief: Belief) : Belief =
    let change (arm: Arm) =
        match arm with
        | Gaussian(mean, variance, noise) -> Gaussian(scale * mean + shift, scale ** 2R * variance, scale ** 2R * noise)
        | Known value -> Known(scale * value + shift)
        | _ -> invalidArg (nameof belief) $"{arm} is not a Gaussian or known arm."

    match belief with
    | Independent arms -> Independent(List.map change arms)
    | Unspecified(name, count) -> Unspecified($"{scale}%s{name} + {shift}", count)
    | Finite _ -> invalidArg (nameof belief) "Only Gaussian and known arms can be rescaled, not a finite prior."

/// The Gaussian Bellman equation: V = min_q r(q)² + Σ q_k E V(arm k stepped by Z), with Z standard normal.
let solvesBellmanEquation (value: ValueFunction) (belief: Belief) : Claim = Bellman.isSolvedBy 2R value belief

/// A σ² for which every later reward is σ-sub-Gaussian, as Proposition 1 needs: the widest predictive variance.
let subGaussianVariance (belief: Belief) : Real =
    computed belief $"σ²" (fun () ->
        match belief with
        | Independent arms -> List.max [ for arm in arms -> (Arms.law arm).SubGaussianVariance ]
        | _ -> 1R / 4R)

/// The right side of the Bellman equation, as a function of the belief.
let internal updated (value: ValueFunction) (belief: Belief) : Real =
    Bellman.update 2R value belief |> written $"(ℬV)({belief})"

/// The Bellman update of a value that scales like squared regret ignores a shift of the rewards, and scales alike.
let updateScales (value: ValueFunction) (scale: Real) (shift: Real) (belief: Belief) : Claim =
    updated value (rescaled scale shift belief)
    === scale ** 2R * updated value belief

/// Whatever the reward, a pull raises the arm's precision, in units of one reward's, by exactly one.
let internal pullAddsOneToCount (arm: Arm) (z: Real) : Claim =
    Arms.count (stepped arm z) === Arms.count arm + 1R
