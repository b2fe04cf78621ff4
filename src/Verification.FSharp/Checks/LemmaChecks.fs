/// The textbook lemmas that proofs take as given, each checked on cases.
module internal R2Bandit.Verification.LemmaChecks

open FsCheck.FSharp
open R2Bandit.Spec
open R2Bandit.Spec.Beliefs
open R2Bandit.Spec.Finiteness
open R2Bandit.Verification.Judge

let private pullable: Cases<Belief> = Priors.upTo 3 Priors.bernoulli

let private forEachArm (belief: Belief) (claim: int -> Claim) : Claim = Claim.All(eachArm belief claim)

let private transport (variance: Real) (belief: Belief) : Claim =
    Claim.All
        [
            for best, k in List.allPairs (eachArm belief id) (eachArm belief id) do
                if (probabilityBest belief).[best] > 0R then
                    meanMovesByDivergence variance (rewardDivergence belief k best) belief best k
        ]

let private information (scale: Real) (belief: Belief) : Claim =
    forEachArm belief (fun k ->
        afterPull (Thompson.thompson >> entropy) belief k
        === entropyAfterPull belief (eachArm belief (rewardDivergence belief k >> (*) scale)))

let private jensen (convex: Belief -> Real) (belief: Belief) : Claim =
    forEachArm belief (fun k ->
        Claim.All
            [
                afterPull convex belief k >== convex belief
                afterPull (variances >> List.head) belief k <== (variances belief).Head
            ])

let private totalVariance (share: Real) (belief: Belief) : Claim =
    Claim.All
        [
            for variable in [ RandomVariables.theta 0; RandomVariables.delta ] ->
                RandomVariables.variance belief (RandomVariables.givenBest variable)
                <== share * RandomVariables.variance belief variable
        ]

let private matchesQuadrature (order: Arm list -> Arm list) (belief: Belief) : Claim =
    let entries (cases: BestCase list) =
        cases |> List.collect (fun case -> case.Chance :: case.PartialMeans)

    allEqual (entries (BestArm.cases belief)) (entries (Quadrature.bestCases (order (Bridge.armsOf belief))))

/// The moments that proofs give a Gaussian arm's surprise and a Gamma arm's count, against the spec's own rewards.
let private moments (extra: int) (power: int, (shape: Real, rate: Real)) : Claim =
    let moment (arm: Arm) =
        Arms.rewards arm
        |> List.sumBy (fun (chance, reward) -> chance * reward ** Real.ofInt power)

    Claim.All
        [
            moment (Gaussian(0R, 1R / 2R, 1R / 2R)) === Lemmas.normalMoment (power + extra)
            moment (Gamma(shape, rate)) === Lemmas.countMoment shape rate (power + extra)
        ]

let all: Check list =
    let positive (name: string) =
        Cases.numbers name (fun number -> number > 0R) (Numbers.tenths 5 50)

    [
        checkWith ("proposition-1/transport", rounding, 60) pullable transport (1R / 4R) [ "σ² = 1/5", 1R / 5R ]
        checkWith ("proposition-1/information", rounding, 60) pullable information 1R [ "in bits", 1R / log 2R ]
        checkWith
            ("regret/jensen", exactly, 40)
            pullable
            jensen
            (means >> List.max)
            [ "the lowest mean in place of the highest", means >> List.min ]
        checkWith
            ("ids/total-variance", exactly, 60)
            (Priors.upTo 3 Priors.rational)
            totalVariance
            1R
            [ "half the variance", 1R / 2R ]
        checkWith
            ("closed-forms/quadrature", rounding, 20)
            (Priors.moderateGaussian 2)
            matchesQuadrature
            id
            [ "swapped arms", List.rev ]
        checkWith
            ("closed-forms/moments", rounding, 20)
            (Cases.both (Cases.wholeBetween "power" 0 6) (Cases.both (positive "shape") (positive "rate")))
            moments
            0
            [ "the moment two above", 2 ]
    ]
