/// Section 3.2: discounted reward, and the Gittins index.
module R2Bandit.Spec.Discounted

open MathNet.Numerics
open R2Bandit.Spec.Beliefs

/// For each arm, the discounted reward of pulling it now and having the value V afterwards.
let pullValues (discount: Real) (value: ValueFunction) (belief: Belief) : Real list =
    means belief
    |> List.mapi (fun k mean -> mean + discount * afterPull value belief k)
    |> writtenEach $"G_#"

/// The right side of the discounted Bellman equation. It is linear in q, so one arm attains its maximum.
let discountedUpdate (discount: Real) (value: ValueFunction) (belief: Belief) : Real =
    let rewards = pullValues discount value belief

    if isSymbolic belief then
        binder "max" "q" (dot (symbols rewards.Length $"q_#") rewards)
    else
        List.reduce Real.max rewards
    |> written $"V({belief})"

/// The greatest discounted reward when learning stops after `depth` rounds. It rises to the true one with the depth.
let discountedValue (discount: Real) (depth: int) : ValueFunction =
    let toGo (later: int * Belief -> Real) (rounds: int, belief: Belief) =
        if rounds <= 0 then
            List.max (means belief) / (1R - discount)
        else
            discountedUpdate discount (fun next -> later (rounds - 1, next)) belief

    let value = memoised toGo
    fun belief -> value (depth, belief)

/// What pulling the arm gains over retiring to a known arm that pays λ for ever, given that gain at later beliefs.
let advantage (discount: Real) (retirement: Real) (later: Arm -> Real) (arm: Arm) : Real =
    let kept =
        Arms.rewards arm
        |> List.sumBy (fun (chance, reward) -> chance * Real.positivePart (later (Arms.update arm reward)))

    Arms.mean arm - retirement + discount * kept

/// The advantage when learning stops after `depth` pulls.
let internal advantageWithin (discount: Real) (depth: int) (arm: Arm) (retirement: Real) : Real =
    let toGo (later: int * Arm -> Real) (rounds: int, now: Arm) =
        if rounds <= 0 then
            (Arms.mean now - retirement) / (1R - discount)
        else
            advantage discount retirement (fun next -> later (rounds - 1, next)) now

    memoised toGo (depth, arm)

/// The average of a function on the whole numbers, over a Gaussian step from each of them.
let private smoothed (step: float) (heights: int -> float) : int -> float =
    let offsets = [| -int(7.0 * step) .. int (7.0 * step) |]

    let kernel =
        offsets |> Array.map (fun offset -> exp (-0.5 * pown (float offset / step) 2))

    let mass = Array.sum kernel

    fun node ->
        Array.fold2 (fun sum offset weight -> sum + weight * heights (node + offset)) 0.0 offsets kernel
        / mass

/// Gaussian beliefs never meet again, so the same recursion runs on a grid of mean − λ. Returns index − mean.
let private gaussianBonus (discount: float) (depth: int) (variance: float) (noise: float) : float =
    let varianceAfter (pulls: int) =
        1.0 / (1.0 / variance + float pulls / noise)

    let spacing, reach = sqrt (variance - varianceAfter depth) / 200.0, 1400
    let lead (node: int) = float (node - reach) * spacing
    let forEver (node: int) = lead node / (1.0 - discount)

    let back (pulls: int) (later: float array) =
        let step =
            float (Gaussians.meanStep (Float(varianceAfter pulls)) (Float noise)) / spacing

        let best (node: int) =
            max
                0.0
                (if node >= 0 && node < later.Length then
                     later[node]
                 else
                     forEver node)

        let average = smoothed step best
        Array.init later.Length (fun node -> lead node + discount * average node)

    let gains =
        List.foldBack back [ 0 .. depth - 1 ] (Array.init (2 * reach + 1) forEver)

    let first = gains |> Array.findIndex (fun gain -> gain > 0.0)
    spacing * gains[first] / (gains[first] - gains[first - 1]) - lead first

/// No index of a Beta or Gamma arm is above this, since θ has no chance worth counting there.
let internal highestIndex (arm: Arm) : float =
    match arm with
    | Gamma(shape, rate) -> float ((shape + 40R * (sqrt shape + 1R)) / rate)
    | _ -> 1.0

/// The Gittins index: the λ at which the arm's advantage is zero, when learning stops after `depth` pulls.
/// It rises to the true index with the depth. A Gaussian arm's comes from a grid, within about 1e-4 of its σ.
let gittinsIndex (discount: Real) (depth: int) (arm: Arm) : Real =
    match arm with
    | _ when depth <= 0 || arm.IsKnown -> Arms.mean arm
    | Gaussian(mean, variance, noise) ->
        mean
        + Float(gaussianBonus (float discount) depth (float variance) (float noise))
    | _ ->
        let gain (retirement: float) =
            float (advantageWithin discount depth arm (Float retirement))

        Float(RootFinding.Brent.FindRoot(gain, 0.0, highestIndex arm, 1e-12, 200))

/// The Gittins policy pulls the arm with the highest index.
let gittins (discount: Real) (depth: int) (belief: Belief) : Allocation =
    match belief with
    | Independent arms -> Simplex.highest (List.map (gittinsIndex discount depth) arms)
    | _ -> invalidArg (nameof belief) $"The Gittins index needs independent arms, not '{belief}'."
