/// Carries arms between the spec and the fast library.
[<RequireQualifiedAccess>]
module R2Bandit.Verification.Bridge

open R2Bandit.Spec

/// The library's belief about one of the spec's arms.
let toLibrary (arm: Arm) : R2Bandit.Belief =
    match arm with
    | Beta(alpha, beta) -> R2Bandit.Belief.FromBeta(float alpha, float beta)
    | Gaussian(mean, variance, noise) -> R2Bandit.Belief.FromGaussian(float mean, float variance, float noise)
    | Gamma(shape, rate) -> R2Bandit.Belief.FromGamma(float shape, float rate)
    | Known value -> R2Bandit.Belief.FromKnown(float value)

/// The spec's arm, in floats, for one of the library's beliefs.
let toSpec (belief: R2Bandit.Belief) : Arm =
    match belief.Kind with
    | R2Bandit.BeliefKind.Beta -> Beta(Real.ofFloat belief.Alpha, Real.ofFloat belief.Beta)
    | R2Bandit.BeliefKind.Gaussian ->
        Gaussian(Real.ofFloat belief.Mean, Real.ofFloat belief.Variance, Real.ofFloat belief.NoiseVariance)
    | R2Bandit.BeliefKind.Gamma -> Gamma(Real.ofFloat belief.Alpha, Real.ofFloat belief.Count)
    | _ -> Known(Real.ofFloat belief.Mean)

let internal armsOf (belief: Belief) : Arm list =
    match belief with
    | Independent arms -> arms
    | _ -> invalidArg (nameof belief) $"The arms must be independent, not '{belief}'."

/// The same arms as the library holds them. Deep recursions use this too, since their fractions grow too long.
let internal inFloats (belief: Belief) : Belief =
    Independent(List.map (toLibrary >> toSpec) (armsOf belief))
