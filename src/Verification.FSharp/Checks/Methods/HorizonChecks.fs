/// The horizon index, for single pulls and batches, and the ladder for the least regret of two arms.
module internal R2Bandit.Verification.HorizonChecks

open FsCheck.FSharp
open R2Bandit.Methods
open R2Bandit.Spec
open R2Bandit.Spec.NearOptimal
open R2Bandit.Verification.Judge

let private over (horizon: int) : R2Bandit.SolveOptions =
    R2Bandit.SolveOptions(Horizon = horizon)

let private withHorizon (low: int) (high: int) (priors: Cases<Belief>) : Cases<int * Belief> =
    Cases.both (Cases.wholeBetween "T" low high) priors

let private firstArm (belief: Belief) : Arm =
    List.head (Bridge.armsOf (Bridge.inFloats belief))

let private deviation (arm: Arm) : Real = sqrt (Arms.variance arm)

/// A known arm that leads by a little, so that the choice turns on the rounds left.
let private closeCalls: Cases<Belief> =
    gen {
        let! arm = Priors.betaArm (Numbers.whole 1 3)
        let! lead = Numbers.whole 1 12
        return Bridge.inFloats (Independent [ arm; Known(Arms.mean arm + lead / 101R) ])
    }
    |> Priors.ofGen

let private isExact (index: int -> Arm -> Real) (rounds: int, belief: Belief) : Claim =
    let arms = Library.arms belief

    Float(R2Bandit.Policies.HorizonIndex().Of(&arms[0], rounds))
    === index rounds (firstArm belief)

let private isClose (index: int -> Arm -> Real) (rounds: int, belief: Belief) : Claim =
    let arms, arm = Library.arms belief, firstArm belief

    Float(R2Bandit.Policies.HorizonIndex.Approximate(&arms[0], rounds))
    |> areWithin (deviation arm / 10R) (index rounds arm)

/// At the prior, and after each outcome of a first pull, when the library must count one round fewer.
let private pullsHighest (via: Via) (roundsLeft: int -> int) (horizon: int, prior: Belief) : Claim =
    let prior = Bridge.inFloats prior
    let policy = via.Prepare (over horizon) "near-optimal" prior

    let isHighest (rounds: int) (belief: Belief) =
        let indices = horizonIndices (roundsLeft rounds) belief
        dot (policy belief) indices === List.max indices

    Claim.All
        [
            isHighest horizon prior
            for reward in [ 0R; 1R ] do
                isHighest (horizon - 1) (Beliefs.posterior prior 0 reward)
        ]

/// Arms with a few wins and losses each, and a batch that is large beside them.
let private fillsLevel (via: Via) (plan: Allocation -> Allocation) ((batch: int, later: int), prior: Belief) : Claim =
    let belief, horizon = Bridge.inFloats prior, batch + later
    let arms = Bridge.armsOf belief

    let data (k: int) (arm: R2Bandit.Belief) =
        R2Bandit.ArmData.Binary($"arm %d{k}", int64 arm.Alpha - 1L, int64 arm.Count - 2L)

    let options =
        R2Bandit.DecisionOptions(Policy = R2Bandit.Policy.NearOptimal, Batch = batch, Horizon = horizon)

    let decided =
        via.Decide options (List.mapi data (List.ofArray (Library.arms belief)))

    unevenness batch horizon belief (plan [ for arm in decided -> Float arm.Allocation ])
    <== List.max (List.map deviation arms) / 20R

let private losesByCommitting (scale: Real) (horizon: int, (first: int, second: int)) : Claim =
    let options =
        R2Bandit.DecisionOptions(Policy = R2Bandit.Policy.NearOptimal, Horizon = horizon)

    let data =
        [|
            R2Bandit.ArmData.Binary("a", first, 10)
            R2Bandit.ArmData.Binary("b", second, 20)
        |]

    let arm (wins: int) (trials: int) =
        Beta(Real.ofInt (1 + wins), Real.ofInt (1 + trials - wins))

    Float(R2Bandit.Decision.Make(data, options, Library.oneThread).CommitLoss.Value)
    === scale
        * commitLoss (Real.ofInt horizon) (Independent [ arm first 10; arm second 20 ])

let private coversOptimum
    (optimum: int -> Belief -> Real)
    (via: Via)
    (scale: Real)
    (horizon: int, prior: Belief)
    : Claim =
    let found = via.Solve (over horizon) "near-optimal" prior

    scale * optimum horizon (Bridge.inFloats prior)
    |> areWithin (Float found.HorizonRegretError.Value) (Float found.HorizonRegret.Value)

/// The spec's recursion cannot reach a horizon at which rungs are long. The library's own is checked against it.
let private inducedOptimum (horizon: int) (prior: Belief) : Real =
    Float (Library.solveWith (over horizon) "optimal" prior).HorizonRegret.Value

/// Beta arms near a half, one of which is known two to four times as well as the other.
let private nearHalf: Cases<Belief> =
    gen {
        let! wins, times, lead =
            Gen.zip3 (Numbers.whole 60 100) (Numbers.whole 2 4) (Numbers.whole -8 8)

        return! Gen.shuffle [ Beta(wins + lead, wins); Beta(times * wins, times * wins) ]
    }
    |> Gen.map (List.ofArray >> Independent)
    |> Priors.ofGen

/// Gaussian arms have no exact optimum, but these Beta arms are all but Gaussian.
let private coversGaussianLimit (via: Via) (scale: Real) (horizon: int, betas: Belief) : Claim =
    let arms = Bridge.armsOf betas

    let gaussian (arm: Arm) =
        Gaussian(Arms.mean arm, Arms.variance arm, Arms.variance arm * Arms.count arm)

    let found =
        via.Solve (over horizon) "near-optimal" (Independent(List.map gaussian arms))

    let optimum = inducedOptimum horizon betas

    let allowance =
        Float found.HorizonRegretError.Value
        + optimum / List.min (List.map Arms.count arms)

    areWithin allowance (scale * optimum) (Float found.HorizonRegret.Value)

let all: Check list =
    let withinError = stated "the error that the ladder states"

    [
        checkWith
            ("near-optimal/one-unknown-arm", rounding, 20)
            (Cases.unshrunk (withHorizon 2 6 closeCalls))
            (fun schedule (horizon, prior) -> isOptimalForOneUnknownArm schedule horizon prior)
            nearOptimal
            [ "an index for two rounds more", (fun rounds -> nearOptimal (rounds + 2)) ]
        checkWith
            ("near-optimal/exact-index", amplified, 20)
            (withHorizon 1 12 (Priors.wholeBeta 1))
            isExact
            horizonIndex
            [ "the index for one round more", (fun rounds -> horizonIndex (rounds + 1)) ]
        checkSparingly
            ("near-optimal/approximate-index", stated "a tenth of the arm's deviation", 10)
            (withHorizon 2 24 (Priors.anyOf [ Priors.wholeBeta 1; Priors.moderateGaussian 1; Settings.gaussians 1 ]))
            isClose
            horizonIndex
            [ "the index for twice the rounds", (fun rounds -> horizonIndex (2 * rounds)) ]
        checkMethod
            (ValueMethod.HorizonIndex, "near-optimal/library", amplified, 30)
            (withHorizon 2 7 (Priors.anyOf [ closeCalls; Priors.upTo 4 Priors.wholeBeta ]))
            pullsHighest
            id
            [ "two rounds more", (+) 2 ]
        checkMethod
            (ValueMethod.HorizonIndex, "near-optimal/batch", stated "a twentieth of the widest arm's deviation", 20)
            (Cases.both
                (Cases.both (Cases.wholeBetween "B" 2 20) (Cases.wholeBetween "T − B" 0 20))
                (Priors.upTo 4 Priors.wholeBeta))
            fillsLevel
            id
            [ "swapped arms", List.rev ]
        checkWith
            ("known-horizon/commit", amplified, 10)
            (Cases.both
                (Cases.wholeBetween "T" 1 40)
                (Cases.both (Cases.wholeBetween "wins of 10" 0 10) (Cases.wholeBetween "wins of 20" 0 20)))
            losesByCommitting
            1R
            (tooHigh 1)
        checkMethod
            (ValueMethod.HorizonLadder, "known-horizon/ladder", withinError, 10)
            (withHorizon 2 8 (Priors.anyOf [ closeCalls; Priors.wholeBeta 2 ]))
            (coversOptimum Baselines.leastRegret)
            1R
            (tooHigh 1)
        checkMethod
            (ValueMethod.HorizonLadder, "known-horizon/long-ladder", withinError, 1)
            (withHorizon
                200
                300
                (Priors.anyOf [ Priors.wholeBeta 2; Settings.betas 2; Settings.oneKnown (Settings.betas 2) ]))
            (coversOptimum inducedOptimum)
            1R
            (tooHigh 2)
        checkMethod
            (ValueMethod.HorizonLadder,
             "known-horizon/gaussian",
             stated "the error that the ladder states, and one over the lower count for Beta arms' not being Gaussian",
             1)
            (withHorizon 120 160 nearHalf)
            coversGaussianLimit
            1R
            (tooHigh 3)
    ]
