/// Theorem 1, and Propositions 2 and 3.
module internal R2Bandit.Verification.ThompsonChecks

open FsCheck.FSharp
open R2Bandit.Spec
open R2Bandit.Spec.Beliefs
open R2Bandit.Spec.OnlineForm
open R2Bandit.Spec.OnlineTheorems
open R2Bandit.Spec.Thompson
open R2Bandit.Spec.Covariance
open R2Bandit.Verification.Judge

/// With sign 0 = 0, E Λ is higher by the chance of a tie.
let withNeutralTies (belief: Belief) : Real =
    biserialCovariance belief - gap belief * chanceOfTie belief

let private onlineWith (regularizer: Belief -> Real) (belief: Belief) : Claim =
    Regret.expectedReward belief (thompson belief)
    === onlineMinimizer belief (regularizer belief)

let private theorem1: Check list =
    let mistakes =
        [
            "a dropped factor of 2", onlineWith (fun belief -> biserialCovariance belief / 2R)
            "λ = 1.01", onlineWith (fun belief -> 101R / 100R * biserialCovariance belief)
        ]

    let firstAgainstSecond (belief: Belief) =
        match belief with
        | Finite scenarios ->
            let pair = Finite [ for each in scenarios -> { each with Means = each.Means[..1] } ]
            (thompson belief).[0] === (thompson pair).[0]
        | _ -> Claim.All []

    [
        theorem
            ("theorem-1/exact", exactly, 500)
            everyPair
            thompsonIsOnlineOptimization
            (("sign(0) = 0", onlineWith withNeutralTies) :: mistakes)
        theorem
            ("theorem-1/covariance", exactly, 150)
            everyPair
            covarianceIsCentredProduct
            [
                "E Δ E Λ left out", fun belief -> biserialCovariance belief === (partialGaps belief ||> (-))
            ]
        check ("theorem-1/floats", rounding, 500) (Priors.continuous 2) thompsonIsOnlineOptimization mistakes
        checkWith
            ("theorem-1/library", rounding, 100)
            Lattices.realPairs
            (OnlineChecks.libraryIsOnline "ts")
            id
            OnlineChecks.doubled
        check
            ("thompson-many-arms/exact", exactly, 200)
            (Priors.upTo 5 Priors.finite)
            (fun belief -> Claim.All(eachArm belief (thompsonHedgesEachArm belief)))
            [ "the second arm in place of the best of the others", firstAgainstSecond ]
        agreeByArm
            ("thompson-many-arms/library", rounding, 100)
            (Priors.upTo 5 Priors.continuous)
            (Library.allocate "ts")
            thompson
    ]

/// Factors λ on either side of 1, near and far.
let factors: Cases<Real> =
    Gen.map2 (fun side step -> 1R + side * step) (Gen.elements [ -1R; 1R ]) (Numbers.magnitude -3 1)
    |> Cases.numbers "λ" ((<>) 1R)

let private proposition2: Check list =
    let narrowTrap (lambda: Real) =
        let prior =
            Independent [ Known(1R - lambda); Gaussian(0R, (trapSpread lambda / 10R) ** 2R, 1R) ]

        (regularized (biserialCovariance >> (*) lambda) prior).[0] === 1R

    let commits (factor: Real -> Real) (lambda: Real) =
        (Library.allocate $"nu:(%s{Display.full (factor lambda)})*nu_ts" (trapPrior lambda)).[0]
        === 1R

    [
        check
            ("proposition-2/floats", rounding, 300)
            factors
            scaledThompsonStopsLearning
            [ "a prior ten times too narrow", narrowTrap ]
        checkWith ("proposition-2/library", rounding, 40) factors commits id [ "λ = 1", fun _ -> 1R ]
    ]

let private proposition3: Check list =
    let factorizes (covariance: Belief -> Real) (belief: Belief) =
        covariance belief === signVariance belief * averageLoss belief
        |> provided (isPositive (signVariance belief))

    let dropped =
        "a dropped factor of 2", factorizes (fun belief -> biserialCovariance belief / 2R)

    let libraryFactorizes (change: Real -> Real) (lattice: Lattice, belief: Belief) =
        factorizes (Library.solve lattice "ts" >> Library.regularizerOf >> change) belief

    [
        theorem
            ("proposition-3/exact", exactly, 400)
            everyPair
            covarianceFactorizes
            [ dropped; "sign(0) = 0", factorizes withNeutralTies ]
        check ("proposition-3/floats", rounding, 400) (Priors.continuous 2) covarianceFactorizes [ dropped ]
        checkWith ("proposition-3/library", rounding, 100) Lattices.realPairs libraryFactorizes id OnlineChecks.doubled
    ]

let private closedForms: Check list =
    let ofShapes (claim: Real * Real -> Real * Real -> Claim) (belief: Belief) =
        match belief with
        | Independent [ Beta(a, b); Beta(c, d) ] -> claim (a, b) (c, d)
        | _ -> Claim.All []

    let halved (claim: Belief -> Claim) (belief: Belief) =
        match claim belief with
        | Claim.Compare(covariance, relation, form) -> Claim.Compare(covariance, relation, form / 2R)
        | other -> other

    let form (heading: string * Tolerance * int) (beliefs: Cases<Belief> * Scope<Belief>) (claim: Belief -> Claim) =
        theorem heading beliefs claim [ "a dropped factor of 2", halved claim ]

    [
        form ("closed-forms/regret", exactly, 200) everyPair covarianceIsTwiceRegret
        form ("closed-forms/beta", exactly, 100) everyBetaPair (ofShapes betaClosedForm)
        check
            ("closed-forms/chance", exactly, 40)
            (Priors.wholeBeta 2)
            (ofShapes chanceRisesByOverlap)
            [
                "the overlap alone",
                ofShapes (fun (a, b) second ->
                    let chance (first: Arm) =
                        (thompson (Independent [ first; Beta second ])).[0]

                    chance (Beta(a + 1R, b)) - chance (Beta(a, b))
                    === BetaChance.overlap (a, b) second)
            ]
        form ("closed-forms/gaussian", rounding, 200) (Priors.gaussian 2, Scopes.gaussian 2) gaussianClosedForm
    ]

let all: Check list = theorem1 @ proposition2 @ proposition3 @ closedForms
