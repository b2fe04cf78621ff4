/// The methods for any number of arms: pairwise benefits, simulated values, and the posterior that their runs keep.
module internal R2Bandit.Verification.ManyArmChecks

open FsCheck.FSharp
open R2Bandit.Methods
open R2Bandit.Spec
open R2Bandit.Verification.Judge

let private squared: R2Bandit.SolveOptions = Library.untruncated 2R

let private withArm (extra: Arm) (belief: Belief) : Belief =
    Independent(Bridge.armsOf belief @ [ extra ])

let private ofArms (count: int) (arm: FsCheck.Gen<Arm>) : Cases<Belief> =
    Priors.ofGen (Gen.listOfLength count arm |> Gen.map Independent)

/// Arms that are all in contention, and share their noise.
let private closeGaussians (count: int) : Cases<Belief> =
    ofArms
        count
        (Gen.map2 (fun mean variance -> Gaussian(mean, variance, 1R)) (Numbers.tenths -4 4) (Numbers.tenths 3 15))

/// The library's table is that of the two likeliest arms, and holds no arm that is less known than they are.
let private withinTable: Cases<Belief> =
    gen {
        let! variance = Numbers.tenths 8 15
        let! first, second = Gen.two (Numbers.tenths 0 4)
        let! behind, narrower = Gen.zip (Numbers.tenths -3 0) (Numbers.tenths 3 7)

        return
            Independent
                [
                    Gaussian(first, variance, 1R)
                    Gaussian(behind, narrower, 1R)
                    Gaussian(second, variance, 1R)
                ]
    }
    |> Priors.ofGen

let private andKnown (value: Real) (beliefs: Cases<Belief>) : Cases<Belief> =
    Priors.ofGen (beliefs.Draw |> Gen.map (withArm (Known value)))

/// The leader is much the better known arm, so R2 mixes more often than not.
let private mixedPairs: Cases<Lattices.Case> =
    Gen.map2
        (fun wins shape -> Truncated.at 9, Bridge.inFloats (Independent [ Beta(wins, 2R); Beta(shape, 1R) ]))
        (Numbers.tenths 40 50)
        (Numbers.tenths 5 10)
    |> Lattices.ofDraw

/// With the true benefits of two arms, the rules give the true policies. A known 0 is in no contention with them.
let private isExactForTwo (power: Real) (lattice: Lattice, pair: Belief) : Claim =
    let belief = withArm (Known 0R) pair
    let best, sampled = Truncated.optimal lattice, specSolved lattice "ts"

    let direction (solved: Solved) =
        Pairwise.benefits (Bellman.benefits solved.Value) belief

    Claim.All
        [
            allEqual (Pairwise.optimal power (direction best) belief) (best.Policy pair @ [ 0R ])
            allEqual
                (Pairwise.improved power (direction sampled) belief (Thompson.thompson belief))
                ((Truncated.improve lattice sampled).Policy pair @ [ 0R ])
        ]
    |> provided (OnlineTheorems.meansDiffer pair)

/// Each pair gets a ladder of its own, where the library reads them all from one table.
let private pairBenefits (policy: string) : Belief -> Real list =
    let ofLadder = memoised (fun _ -> Internals.ladderBenefits policy)

    fun pair ->
        if Beliefs.isKnown pair 1 then
            let q =
                if policy = "r2" then
                    Pairwise.optimal 2R [ 1R; 0R ] pair
                else
                    Thompson.thompson pair

            [ Regret.regret pair q ** 2R / q[0]; 0R ]
        elif hash pair <= hash (Benefit.swap pair) then
            ofLadder pair
        else
            List.rev (ofLadder (Benefit.swap pair))

let private playsAsSpec
    (policy: string)
    (via: Via)
    (summed: (Belief -> Real list) -> Belief -> Real list)
    (belief: Belief)
    : Claim =
    let found = Internals.pairwiseBenefits policy belief

    let guide, q =
        if policy = "r2" then
            "r2", Pairwise.optimal 2R found belief
        else
            "ts", Pairwise.improved 2R found belief (Thompson.thompson belief)

    Claim.All
        [
            for library, spec in List.zip found (summed (pairBenefits guide) belief) do
                areWithin (spec / 50R) library spec
            yield! List.map2 (areWithin (Float 1e-6)) (via.Prepare squared policy belief belief) q
        ]

let private againstSpec (name: string) (policy: string) (beliefs: Cases<Belief>) : Check =
    let unweighted (ofPair: Belief -> Real list) (belief: Belief) =
        Beliefs.eachArm belief (fun k ->
            Beliefs.eachArm belief id
            |> List.filter (fun j -> j <> k && not (Beliefs.isKnown belief k))
            |> List.sumBy (Pairwise.alone belief k >> ofPair >> List.head))

    checkMethod
        (ValueMethod.Pairwise,
         name,
         stated "2% of each benefit, between two ladders; 1e-6 of a share, given the benefits",
         1)
        beliefs
        (playsAsSpec policy)
        Pairwise.benefits
        [ "every pair counts in full", unweighted ]

let private covers (reference: Real) (allowance: Real) (factor: Real) (result: R2Bandit.PolicyResult) : Claim =
    Claim.All
        [
            areWithin (Library.errorOf result + allowance) (factor * Library.valueOf result) reference
            Library.errorOf result <== reference / 25R
        ]

/// Where means never tie, this regularizer is Thompson Sampling under a name that no ladder can value.
let private simulatesLadder (via: Via) (factor: Real) (belief: Belief) : Claim =
    let ladder = Via(ValueMethod.GaussianLadder).Solve squared "ts" belief

    via.Solve squared "nu:nu_ts" belief
    |> covers (Library.valueOf ladder) (Library.errorOf ladder) factor

let private simulatesLimitOfLattices (via: Via) (factor: Real) (belief: Belief) : Claim =
    let limit =
        Truncated.extrapolated
            [
                for size in [ 7; 10; 13; 16 ] -> size, Library.valueOf (Library.solve (Truncated.at size) "ts" belief)
            ]

    via.Solve (R2Bandit.SolveOptions(Tolerance = 0.03)) "ts" belief
    |> covers limit (limit / 100R) factor

/// The grid is laid at the prior, and the rewards then move the beliefs across it.
let private runningPosteriorKeepsUp (order: Real list -> Real list) (prior: Belief) : Claim =
    let pulls = [ for round in 0..59 -> round % 3, (if round % 7 < 3 then 1R else 0R) ]
    let found = Internals.runningSummary prior pulls

    let belief =
        pulls |> List.fold (fun now (k, reward) -> Beliefs.posterior now k reward) prior

    let agree (allowance: Real) (library: float seq) (spec: Real list) =
        List.map2 (areWithin allowance) (Library.reals library) (order spec)

    Claim.All
        [
            yield! agree (1R / 10000R) found.ProbabilityBest (Beliefs.probabilityBest belief)
            yield! agree (List.max (Beliefs.armRegrets belief) / 1000R) found.Regret (Beliefs.armRegrets belief)
            yield! agree (List.max (Beliefs.variances belief) / 1000R) found.Information (Ids.information belief)
        ]

let all: Check list =
    let hundreds = Priors.betaArm (Gen.choose (200, 220) |> Gen.map (float >> Float))

    let realBetas =
        ofArms 3 (Priors.betaArm (Numbers.tenths 5 60 |> Gen.map (float >> Float)))

    [
        check
            ("pairwise/weights", exactly, 30)
            (Priors.anyOf [ Priors.wholeBeta 3; Priors.lastKnown (Priors.wholeBeta 4) ])
            (fun belief -> Pairwise.weightIsChance belief 0 1)
            [
                "every pair counts in full", (fun belief -> Pairwise.weight belief 0 1 === 1R)
            ]
        checkWith ("pairwise/two-arms", amplified, 6) mixedPairs isExactForTwo 2R [ "cubed regret", 3R ]
        againstSpec "pairwise/library" "r2" (andKnown (1R / 4R) withinTable)
        againstSpec "pairwise/improvement" "ts+1" (andKnown (1R / 2R) (ofArms 2 hundreds))
        checkMethod
            (ValueMethod.Simulation,
             "squared-regret/simulated",
             stated "the simulation's own estimate, which must be under 4%, and the ladder's",
             1)
            (closeGaussians 2)
            simulatesLadder
            1R
            (tooHigh 8)
        checkMethod
            (ValueMethod.Simulation,
             "squared-regret/three-arms",
             stated "the simulation's own estimate, which must be under 4%, and 1% for extrapolating four lattices",
             1)
            (ofArms 3 (Priors.betaArm (Numbers.tenths 7 12)))
            simulatesLimitOfLattices
            1R
            (tooHigh 8)
        checkSparingly
            ("thompson-many-arms/running",
             stated "1e-4 of a chance, as a coarse grid promises, and 1e-3 of the largest regret or variance",
             6)
            (Priors.anyOf [ realBetas; closeGaussians 3 ])
            runningPosteriorKeepsUp
            id
            [ "swapped arms", List.rev ]
    ]
