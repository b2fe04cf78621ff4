/// A policy for a known horizon and any arms: the Gittins index with no discount, over the rounds that are left.
module internal R2Bandit.Spec.NearOptimal

open MathNet.Numerics

/// What pulling the arm gains over retiring to a known arm that pays λ, with this many rounds left.
let advantageOver (rounds: int) (arm: Arm) (retirement: Real) : Real =
    let toGo (later: int * Arm -> Real) (left: int, now: Arm) =
        if left <= 0 then
            0R
        else
            Discounted.advantage 1R retirement (fun next -> later (left - 1, next)) now

    memoised toGo (rounds, arm)

/// Gaussian beliefs never meet again, so the same recursion is interpolated, as a function of mean − λ.
let rec private gaussianAdvantage (rounds: int) (variance: Real) (noise: Real) : float -> float =
    if rounds <= 1 then
        id
    else
        let later = gaussianAdvantage (rounds - 1) (1R / (1R / variance + 1R / noise)) noise
        let step = float (Gaussians.meanStep variance noise)
        let reach = 4.0 * min (sqrt (float variance)) (step * sqrt (float rounds))
        let leads = Generate.LinearSpaced(161, -reach, reach)

        let advantage (lead: float) =
            let kept (z: Real) =
                Float(max 0.0 (later (lead + step * float z)))

            lead + float (Gaussians.overNormal 0.15 kept)

        Interpolate.Linear(leads, Array.map advantage leads).Interpolate

/// The horizon index: the λ at which the arm's advantage is zero. In the last round it is the mean. A Gaussian arm's
/// is within about 0.005 of its σ.
let horizonIndex (rounds: int) (arm: Arm) : Real =
    let root (gain: float -> float) (low: float) (high: float) =
        Float(RootFinding.Brent.FindRoot(gain, low, high, 1e-13, 200))

    match arm with
    | _ when rounds <= 1 -> Arms.mean arm
    | Known value -> value
    | Gaussian(mean, variance, noise) ->
        mean
        - root (gaussianAdvantage rounds variance noise) (-4.0 * sqrt (float variance)) 0.0
    | _ -> root (Float >> advantageOver rounds arm >> float) 0.0 (Discounted.highestIndex arm)

let private armsOf (belief: Belief) : Arm list =
    match belief with
    | Independent arms -> arms
    | _ -> invalidArg (nameof belief) $"The horizon index needs independent arms, not '{belief}'."

/// Each arm's index, with this many rounds left.
let horizonIndices (rounds: int) (belief: Belief) : Real list =
    match belief with
    | Unspecified(_, count) -> symbols count $"λ_#"
    | _ -> List.map (horizonIndex rounds) (armsOf belief)

/// The policy pulls the arm with the highest index.
let nearOptimal (rounds: int) (belief: Belief) : Allocation =
    Simplex.highest (horizonIndices rounds belief)
    |> PolicyNames.allocationOf "near"

/// The cumulative regret of a policy that is told the rounds left.
let scheduledRegret (schedule: int -> Policy) (horizon: int) (prior: Belief) : Real =
    let step (left: int) (later: ValueFunction) (belief: Belief) =
        Regret.regretToGo later belief (schedule left belief)

    Beliefs.computed prior $"ℛ_T(near; {prior})" (fun () -> Regret.overRounds step horizon prior)

/// For one unknown arm among known ones, the highest index is the optimum: once a known arm is pulled, nothing is
/// learned, and it stays the best choice. For more unknown arms it is an approximation.
let isOptimalForOneUnknownArm (schedule: int -> Policy) (horizon: int) (prior: Belief) : Claim =
    scheduledRegret schedule horizon prior === Baselines.leastRegret horizon prior

/// The arm after some pulls that leave its mean where it is.
let sharpened (pulls: Real) (arm: Arm) : Arm = (Arms.law arm).Sharpened pulls

/// Each arm's index once its part of a batch is planned. The batch's rewards come only after it, so it counts as one
/// round of the horizon. A planned pull counts twice, since it cannot be called off; that factor is tuned.
let plannedIndices (batch: int) (horizon: int) (belief: Belief) (q: Allocation) : Real list =
    match belief with
    | Unspecified(_, count) -> symbols count $"λ^B_#"
    | _ ->
        Independent(List.map2 (fun share -> sharpened (2R * share * Real.ofInt batch)) q (armsOf belief))
        |> horizonIndices (horizon - batch + 1)

/// How far a batch is from level. It is zero for the policy's plan, in which every arm in use has the highest index.
let unevenness (batch: int) (horizon: int) (belief: Belief) (q: Allocation) : Real =
    let indices = plannedIndices batch horizon belief q
    List.reduce Real.max indices - dot q indices

/// The expected regret of giving all the remaining pulls to the leader.
let commitLoss (horizon: Real) (belief: Belief) : Real =
    horizon * List.reduce Real.min (Beliefs.armRegrets belief)
    |> written $"L({belief})"
