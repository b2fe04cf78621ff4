/// The two ladders, which give the untruncated values of two unknown arms.
module internal R2Bandit.Verification.LadderChecks

open FsCheck.FSharp
open R2Bandit.Methods
open R2Bandit.Policies
open R2Bandit.Spec
open R2Bandit.Verification.Judge

let private squared: R2Bandit.SolveOptions = Library.untruncated 2R

let private ownEstimate: Tolerance =
    stated "the library's own estimate of its error, which must be under 1%"

let private isEstimateOf (reference: Real) (factor: Real) (result: R2Bandit.PolicyResult) : Claim =
    Claim.All
        [
            areWithin (Library.errorOf result) (factor * Library.valueOf result) reference
            Library.errorOf result <== reference / 100R
        ]

let private youngBetas: Cases<Belief> = Settings.youngBetas 2

let private closeGaussians: Cases<Belief> = Settings.gaussians 2

let private asked (names: string list) (powers: Real list) (pairs: Cases<Belief>) : Cases<Belief * Settings.Request> =
    Cases.both pairs (Settings.requests names powers)

/// Allocations are compared by their regret: near a tie the mix turns sharply, and matters little.
let private costsAlike (belief: Belief) (q: Allocation) (other: Allocation) : Claim =
    areWithin (Regret.regret belief other / 50R) (Regret.regret belief q) (Regret.regret belief other)

/// The lattices are exact, and are themselves checked against the spec.
let private isLimitOfLattices (via: Via) (factor: Real) (belief: Belief, (policy: string, _)) : Claim =
    let lattices =
        [
            for size in [ 30; 45; 68; 100 ] -> size, Library.solve (Truncated.at size) policy belief
        ]

    let limit =
        Truncated.extrapolated [ for size, result in lattices -> size, Library.valueOf result ]

    let ladder, largest = via.Solve squared policy belief, snd (List.last lattices)

    Claim.All
        [
            areWithin (Library.errorOf ladder + limit / 500R) (factor * Library.valueOf ladder) limit
            costsAlike belief (Library.reals ladder.Allocation) (Library.reals largest.Allocation)
        ]

/// Against an arm that is all but known, the one-armed sum is the answer. The arms' family says which ladder it is.
let private meetsSum (_: Via) (factor: Real) (belief: Belief, (policy: string, power: Real)) : Claim =
    let arms, options = Bridge.armsOf belief, Library.untruncated power
    let mean = Arms.mean arms[1]

    let settled, ladder =
        match arms[1] with
        | Gaussian(_, _, noise) -> Gaussian(mean, Float 1e-15, noise), ValueMethod.GaussianLadder
        | _ -> Beta(mean * Float 1e15, (1R - mean) * Float 1e15), ValueMethod.BetaLadder

    let sum =
        Via(ValueMethod.OneArmedSum).Solve options policy (Independent [ arms[0]; Known mean ])

    Via(ladder).Solve options policy (Independent [ arms[0]; settled ])
    |> isEstimateOf (Library.valueOf sum) factor

/// One ladder's values solve the policy's equation, and `solve` and the played policy agree with them.
let private solvesEquation (via: Via) (factor: Real) (belief: Belief, (policy: string, _)) : Claim =
    let valueOf =
        memoised (fun _ (name: string) -> Internals.ladderValue name belief >> (*) factor)

    let value, q = valueOf policy, specPolicy 2R valueOf policy belief
    let solved = via.Solve squared policy belief

    Claim.All
        [
            areWithin (value belief / 400R) (value belief) (Bellman.lookAhead 2R value belief q)
            areWithin (value belief / 100R) (value belief) (Library.valueOf solved)
            costsAlike belief (Library.reals solved.Allocation) q
            if policy = "r2" then
                costsAlike belief (via.Prepare squared policy belief belief) q
        ]

/// With large counts a Beta arm is a Gaussian one with the noise m(1 − m). The two ladders then meet.
let private tendsToGaussian (via: Via) (factor: Real) (shape: Belief, (policy: string, _)) : Claim =
    let rate, scale = 3R / 10R, 10000R

    let beta (arm: Arm) =
        let mean, count =
            rate + Arms.mean arm / scale, rate * (1R - rate) * scale ** 2R / Arms.variance arm

        Beta(mean * count, (1R - mean) * count)

    let betas = List.map beta (Bridge.armsOf shape)

    let gaussians =
        [
            for arm in betas -> Gaussian(Arms.mean arm, Arms.variance arm, rate * (1R - rate))
        ]

    let limit =
        Via(ValueMethod.GaussianLadder).Solve squared policy (Independent gaussians)

    let ladder = via.Solve squared policy (Independent betas)

    areWithin (Library.errorOf ladder + Library.errorOf limit) (factor * Library.valueOf ladder) (Library.valueOf limit)

/// A pull covers the part w of an arm's next rung, so the benefit is w (V − F), and each policy has r(q)^p = q·B.
let private stepSolvesEquation
    (power: Real)
    (scale: Real)
    (belief: Belief, (rates: Real list, (futures: Real list, guide: Real list)))
    : Claim =
    let solves (kind: StageKind) (policy: Real list -> Allocation) =
        let value = Internals.ladderStep power kind rates futures guide belief

        let benefits =
            List.map2 (fun rate future -> scale * rate * (value - future)) rates futures

        let q = policy benefits
        Regret.regret belief q ** power === dot q benefits

    let guidedBy (benefits: Real list) =
        Bellman.minimizerGiven power (List.map (~-) benefits) belief

    Claim.All
        [
            solves StageKind.R2 guidedBy
            solves StageKind.Thompson (fun _ -> Thompson.thompson belief)
            solves StageKind.Ids (fun _ -> Ids.ids belief)
            solves StageKind.Improvement (fun _ -> guidedBy guide)
        ]
    |> provided (OnlineTheorems.meansDiffer belief)

let private step (name: string, tolerance: Tolerance, count: int) (power: Real) : Check =
    let pair (name: string) (low: int) (high: int) =
        Cases.vectors name (Gen.listOfLength 2 (Numbers.magnitude low high))

    checkWith
        (name, tolerance, count)
        (Cases.both (Priors.wholeBeta 2) (Cases.both (pair "w" -2 0) (Cases.both (pair "F" -2 -1) (pair "B" -3 -1))))
        (stepSolvesEquation power)
        1R
        [ "benefits 1% too high", 101R / 100R ]

let all: Check list =
    let residual =
        stated "0.25% of the value in its equation, 1% between ladders, and 2% of an allocation's regret"

    [
        step ("bellman-equation/ladder-step", rounding, 150) 2R
        step
            ("power/ladder-step",
             relative 1e-5 "1e-5: the best mix is found by halving, which moves the value by about a millionth",
             60)
            (5R / 2R)
        checkMethod
            (ValueMethod.GaussianLadder, "power/ladder", ownEstimate, 1)
            (asked Settings.policies Settings.otherPowers (Priors.anyOf [ Settings.betas 2; closeGaussians ]))
            meetsSum
            1R
            (tooHigh 2)
        checkMethod
            (ValueMethod.BetaLadder,
             "bellman-equation/beta-ladder",
             stated "the ladder's own estimate, and 0.2% for extrapolating four lattices",
             1)
            (asked Settings.unguarded [ 2R ] youngBetas)
            isLimitOfLattices
            1R
            (tooHigh 1)
        checkMethod
            (ValueMethod.BetaLadder, "bellman-equation/beta-residual", residual, 1)
            (asked [ "r2"; "r2"; "ts"; "ids" ] [ 2R ] youngBetas)
            solvesEquation
            1R
            (tooHigh 3)
        checkMethod
            (ValueMethod.BetaLadder, "bellman-equation/nearly-known", ownEstimate, 2)
            (asked Settings.policies [ 2R ] (Settings.betas 2))
            meetsSum
            1R
            (tooHigh 1)
        checkMethod
            (ValueMethod.BetaLadder, "gaussian-bellman/large-counts", stated "the two ladders' own estimates", 1)
            (asked Settings.policies [ 2R ] closeGaussians)
            tendsToGaussian
            1R
            (tooHigh 1)
        checkMethod
            (ValueMethod.GaussianLadder, "gaussian-bellman/ladder", residual, 1)
            (asked [ "r2"; "r2"; "ts"; "ids"; "guard:0.2:ids" ] [ 2R ] closeGaussians)
            solvesEquation
            1R
            (tooHigh 3)
        checkMethod
            (ValueMethod.GaussianLadder, "gaussian-bellman/nearly-known", ownEstimate, 2)
            (asked Settings.policies [ 2R ] closeGaussians)
            meetsSum
            1R
            (tooHigh 1)
    ]
