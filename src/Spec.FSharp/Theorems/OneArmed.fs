/// Section 5.1: R2 in closed form. The first arm is unknown, and the second is known.
module R2Bandit.Spec.OneArmed

open MathNet.Numerics
open R2Bandit.Spec.Beliefs
open R2Bandit.Spec.Special

/// The probability of pulling the unknown arm. Against a known 0 this is min(E[θ₊]/|E θ|, 1).
let share (belief: Belief) : Real =
    Real.min ((armRegrets belief).[1] / abs (gap belief)) 1R |> written $"q^R2_1"

let private problem (belief: Belief) : Simplex.Problem = Simplex.ratio 2R [ 1R; 0R ] belief

/// How much a pull of the unknown arm lowers the optimal value: min_q r(q)²/q1.
let benefit (belief: Belief) : Real = Simplex.minimum (problem belief)

/// The ratio is a/q + b·q and a constant.
let internal ratioExpands (belief: Belief) (q: Allocation) : Claim =
    let known = (armRegrets belief).[1]

    (problem belief).Objective q
    === known ** 2R / q[0] + gap belief ** 2R * q[0] - 2R * known * gap belief
    |> provided (isPositive q[0])

/// The closed form has the least squared regret for each pull of the unknown arm.
let shareMinimisesRatio (belief: Belief) (q: Allocation) : Claim =
    let ratio = (problem belief).Objective

    let closedForm =
        [ share belief; 1R - share belief ] |> PolicyNames.allocationOf "R2"

    ratio closedForm <== ratio q

/// Proposition 4: with the optimal value function, the Bellman minimiser is the closed form.
let shareIsOptimal (optimal: ValueFunction) (belief: Belief) : Claim =
    (Bellman.minimizer 2R optimal belief).[0] === share belief
    |> provided (gap belief =/= 0R)

/// E[θ₊] + E θ for θ ~ N(x, 1). It increases with x.
let phaseFunction (x: Real) : Real =
    x * normalCdf x + normalDensity x + x |> written $"ψ({x})"

let internal againstZero (mean: Real) (deviation: Real) : Belief =
    Independent [ Gaussian(mean, deviation ** 2R, 1R); Known 0R ]

/// What the known arm loses, plus the unknown arm's mean, depends on μ/σ alone but for its scale.
let internal marginIsPhaseFunction (mean: Real) (deviation: Real) : Claim =
    (armRegrets (againstZero mean deviation)).[1] + mean
    === deviation * phaseFunction (mean / deviation)

/// The root x̄ of the phase function, about −0.276.
let threshold: Real =
    Real.ofFloat (
        RootFinding.Brent.FindRoot(System.Func<_, _>(Real.ofFloat >> phaseFunction >> float), -1.0, 0.0, 1e-15, 200)
    )

/// Proposition 5: against a known 0, an arm N(μ, σ²) gets every pull exactly when μ/σ ≥ x̄.
let phaseTransition (mean: Real) (deviation: Real) : Claim =
    let belief = againstZero mean deviation
    let root = computed belief $"x̄" (fun () -> threshold)

    Claim.All
        [
            Claim.Equivalent(share belief === 1R, mean / deviation >== root)
            phaseFunction root === 0R
        ]

/// Proposition 5's root is unique, since ψ rises at least as fast as x does.
let internal phaseFunctionRises (x: Real) (y: Real) : Claim =
    phaseFunction y - phaseFunction x >== y - x |> provided (exceeds y x)
