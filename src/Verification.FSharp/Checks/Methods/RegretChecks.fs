/// Cumulative regret: the optimum for a horizon, exact curves, and simulation.
module internal R2Bandit.Verification.RegretChecks

open FsCheck.FSharp
open R2Bandit.Methods
open R2Bandit.Spec
open R2Bandit.Spec.Baselines
open R2Bandit.Verification.Judge

let private optimum (via: Via) (horizon: int) : Belief -> R2Bandit.PolicyResult =
    via.Solve (R2Bandit.SolveOptions(Horizon = horizon)) "optimal"

/// The optimum solves its equation at horizons that the spec cannot reach, and pulls an arm of least cost.
let private solvesHorizonEquation (via: Via) (fewer: int) (horizon: int, belief: Belief) : Claim =
    let later = optimum via (horizon - fewer) >> _.HorizonRegret.Value >> Float
    let result, costs = optimum via horizon belief, horizonCosts later belief

    Claim.All
        [
            Float result.HorizonRegret.Value === List.min costs
            dot (Library.reals result.Allocation) costs === List.min costs
        ]

let private horizons: Cases<int * Belief> =
    let pairs =
        Cases.both
            (Cases.wholeBetween "T" 30 70)
            (Priors.anyOf [ Priors.wholeBeta 2; Priors.lastKnown (Priors.wholeBeta 2) ])

    let triples =
        Cases.both
            (Cases.wholeBetween "T" 2 9)
            (Priors.anyOf [ Priors.wholeBeta 3; Priors.lastKnown (Priors.wholeBeta 3) ])

    Cases(Gen.oneof [ pairs.Draw; triples.Draw ], pairs.Simplify, pairs.Describe)

/// The policies that are solved ahead, or that count rounds, from the prior and at a fixed truth.
let private curvesAgree (extra: int) (lattice: Lattice, prior: Belief as case) : Claim =
    let horizon, truth = Lattices.covered case, [ Float 0.3; Float 0.6 ]

    let library (policy: string) (fixedAt: Real list) =
        let means =
            if fixedAt.IsEmpty then
                null
            else
                [| for mean in fixedAt -> float mean |]

        Library.cumulativeRegret
            (R2Bandit.RegretOptions(horizon, Truncation = lattice.Truncation, Truth = means))
            policy
            prior

    Claim.All
        [
            library "optimal" [] === leastRegret (horizon + extra) prior
            for name, policy in
                [
                    "r2", (specSolved lattice "r2").Policy
                    "ts", Thompson.thompson
                    "ucb1", ucb1Since prior
                ] do
                library name [] === Regret.cumulativeRegret policy (horizon + extra) prior

                library name truth
                === Regret.cumulativeRegretAt truth policy (horizon + extra) prior
        ]

let private simulated (options: R2Bandit.SimulationOptions) (policy: string) (prior: Belief) : Real * Real =
    let curve =
        R2Bandit.Simulator
            .Run(Library.arms prior, [| R2Bandit.Policy.Parse policy |], options, Library.oneThread)
            .Policies[0]

    Float(Seq.last curve.CumulativeRegret), Float(Seq.last curve.StandardError)

/// A normal error passes five standard errors once in two million.
let private estimates (factor: Real) (exact: Real) (mean: Real, error: Real) : Claim =
    Claim.All [ areWithin (5R * error) (factor * mean) exact; error <== exact / 20R ]

/// Each of these has players of its own. The exact curves are themselves checked against the spec.
let private simulatesBetaArms (factor: Real) (three: Belief) : Claim =
    let two = Independent (Bridge.armsOf three).[..1]

    Claim.All
        [
            for policy, prior, horizon, trials in
                [
                    "ts", three, 10, 60_000
                    "ids", two, 12, 10_000
                    "greedy", two, 12, 10_000
                    "ids", three, 4, 1500
                ] do
                simulated (R2Bandit.SimulationOptions(horizon, Trials = trials)) policy prior
                |> estimates factor (Library.regretOver horizon policy prior)
        ]

/// Two rounds are one integral in the spec.
let private simulatesGaussianArms (factor: Real) (prior: Belief) : Claim =
    simulated (R2Bandit.SimulationOptions(2, Trials = 200_000)) "ts" prior
    |> estimates factor (Regret.cumulativeRegret Thompson.thompson 2 prior)

let all: Check list =
    let chance = stated "five of the simulation's own standard errors"

    let youngBetas =
        Priors.ofGen (Gen.listOfLength 3 (Priors.betaArm (Numbers.whole 1 2)) |> Gen.map Independent)

    let closeGaussians =
        Gen.map2 (fun mean variance -> Gaussian(mean / 4R, variance, 1R / 4R)) (Numbers.whole -2 2) (Numbers.whole 1 3)
        |> Gen.listOfLength 2
        |> Gen.map Independent
        |> Priors.ofGen

    [
        checkMethod
            (ValueMethod.BackwardInduction, "known-horizon/equation", rounding, 10)
            horizons
            solvesHorizonEquation
            1
            [ "one round too few to come", 2 ]
        checkWith ("cumulative-regret/solved", amplified, 4) Lattices.roomy curvesAgree 0 [ "one round too few", -1 ]
        checkSparingly ("algorithm-2/simulation", chance, 1) youngBetas simulatesBetaArms 1R (tooHigh 5)
        checkSparingly ("algorithm-1/simulation", chance, 1) closeGaussians simulatesGaussianArms 1R (tooHigh 5)
    ]
