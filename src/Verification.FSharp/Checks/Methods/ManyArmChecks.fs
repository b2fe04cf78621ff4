/// The methods for any number of arms: pairwise benefits, simulated values, and the posterior that their runs keep.
module internal R2Bandit.Verification.ManyArmChecks

open FsCheck.FSharp
open R2Bandit.Methods
open R2Bandit.Spec
open R2Bandit.Verification.Judge

let private withArm (extra: Arm) (belief: Belief) : Belief =
    Independent(Bridge.armsOf belief @ [ extra ])

let private ofArms (count: int) (arm: FsCheck.Gen<Arm>) : Cases<Belief> =
    Priors.ofGen (Gen.listOfLength count arm |> Gen.map Independent)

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

/// Against a known arm only the other has a benefit, r(q)²/q1, and each policy's q follows from the benefit before it.
let rec private benefitAgainstKnown (player: Player) (pair: Belief) : Real =
    let rec play (each: Player) : Allocation =
        match each with
        | Player.R2 -> Pairwise.optimal 2R [ 1R; 0R ] pair
        | Player.Improved(steps, origin) ->
            Bellman.minimizerGiven 2R [ -benefitAgainstKnown (Players.before steps origin) pair; 0R ] pair
        | Player.Guarded(weight, inner) -> Guard.guarded weight pair (play inner)
        | _ -> Players.policy (fun _ _ -> Float nan) each pair

    Regret.regret pair (play player) ** 2R / (play player).Head

/// Each pair gets a ladder of its own, where the library reads them all from one table.
let private pairBenefits (player: Player) : Belief -> Real list =
    let ofLadder = memoised (fun _ -> Internals.ladderBenefits (Players.name player))

    fun pair ->
        if Beliefs.isKnown pair 1 then
            [ benefitAgainstKnown player pair; 0R ]
        elif Display.belief pair <= Display.belief (Benefit.swap pair) then
            ofLadder pair
        else
            List.rev (ofLadder (Benefit.swap pair))

let private playsAsSpec
    (allowed: Real)
    (via: Via)
    (summed: (Belief -> Real list) -> Belief -> Real list)
    (belief: Belief, (policy: string, power: Real))
    : Claim =
    let found, options =
        Internals.pairwiseBenefits policy belief, Library.untruncated power

    let guide, q =
        match Players.read policy with
        | Player.Improved(steps, origin) ->
            let before = Players.before steps origin

            let played =
                if Players.isGuided before then
                    via.Prepare options (Players.name before) belief belief
                else
                    Players.policy (fun _ _ -> Float nan) before belief

            before, Pairwise.improved power found belief played
        | player -> player, Pairwise.optimal power found belief

    Claim.All
        [
            for library, spec in List.zip found (summed (pairBenefits guide) belief) do
                areWithin (allowed * spec) library spec
            yield! List.map2 (areWithin (Float 1e-6)) (via.Prepare options policy belief belief) q
        ]

let private againstSpec (name: string, percent: int) (policies: string list) (beliefs: Cases<Belief>) : Check =
    let unweighted (ofPair: Belief -> Real list) (belief: Belief) =
        Beliefs.eachArm belief (fun k ->
            Beliefs.eachArm belief id
            |> List.filter (fun j -> j <> k && not (Beliefs.isKnown belief k))
            |> List.sumBy (Pairwise.alone belief k >> ofPair >> List.head))

    checkMethod
        (ValueMethod.Pairwise,
         name,
         stated $"%d{percent}%% of each benefit, between two ladders; 1e-6 of a share, given the benefits",
         1)
        (Cases.both beliefs (Settings.requests policies Settings.anyPower))
        (playsAsSpec (Real.fraction percent 100))
        Pairwise.benefits
        [ "every pair counts in full", unweighted ]

/// The same arms, with the one that the table is not made for half or twice as noisy as those that it is.
/// The library's correction for that is rough, but a benefit would be off by half or more if it were inverted.
let private unequalNoise: Cases<Belief> =
    let change (noise: Real) (belief: Belief) =
        Bridge.armsOf belief
        |> List.mapi (fun k arm ->
            Gaussian(Arms.mean arm / 20R, Arms.variance arm / 400R, (if k = 1 then noise else 1R)))
        |> Independent

    Priors.ofGen (Gen.map2 change (Gen.elements [ 1R / 2R; 2R ]) withinTable.Draw)

/// The stated error covers the reference, and is at most the given percentage of it.
let private covers (percent: int) (reference: Real, allowance: Real) (value: Real, error: Real) : Claim =
    Claim.All
        [
            areWithin (error + allowance) value reference
            error <== Real.fraction percent 100 * reference
        ]

/// Two arms also have a ladder or, if one is known, a sum.
let private simulatesPair (_: Via) (factor: Real) (belief: Belief, (policy: string, power: Real)) : Claim =
    let options = Library.untruncated power
    let reference = Library.solveWith options policy belief

    if reference.Method.Contains(MethodNames.Name ValueMethod.Simulation) then
        invalidOp "the reference was simulated too"

    let value, error = Internals.valueBy ValueMethod.Simulation options policy belief

    // Other powers and pairwise benefits each add an allowance to the error.
    let isPlain = power = 2R && not (Players.isGuided (Players.read policy))
    covers (if isPlain then 4 else 15) (Library.valueOf reference, Library.errorOf reference) (factor * value, error)

let private simulatesLimitOfLattices (via: Via) (factor: Real) (belief: Belief) : Claim =
    let limit =
        Truncated.extrapolated
            [
                for size in [ 7; 10; 13; 16 ] -> size, Library.valueOf (Library.solve (Truncated.at size) "ts" belief)
            ]

    let result = via.Solve (R2Bandit.SolveOptions(Tolerance = 0.03)) "ts" belief
    covers 4 (limit, limit / 100R) (factor * Library.valueOf result, Library.errorOf result)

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

    let nearKnownHalf = andKnown (1R / 2R) (ofArms 2 hundreds)

    let pairs =
        Priors.anyOf
            [
                Settings.betas 2
                Settings.gaussians 2
                Settings.oneKnown (Priors.anyOf [ Settings.betas 2; Settings.gaussians 2 ])
            ]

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
        againstSpec ("pairwise/library", 2) [ "r2" ] (andKnown (1R / 4R) withinTable)
        againstSpec ("pairwise/improvement", 2) [ "ts+1"; "ids+1" ] nearKnownHalf
        againstSpec ("pairwise/steps", 5) [ "ts+2"; "ids+2"; "(guard:0.5:ids)+1" ] nearKnownHalf
        againstSpec ("pairwise/noise", 30) [ "r2"; "ts+1" ] unequalNoise
        checkMethod
            (ValueMethod.Simulation,
             "squared-regret/simulated",
             stated "the reference's error and the simulation's, which is under 4%, or 15% if guided or not squared",
             2)
            (Cases.both pairs (Settings.requests Settings.policies [ 2R; 2R; 5R / 2R; 3R ]))
            simulatesPair
            1R
            (tooHigh 15)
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
            (Priors.anyOf [ realBetas; Settings.gaussians 3; Settings.gammas 3 ])
            runningPosteriorKeepsUp
            id
            [ "swapped arms", List.rev ]
    ]
