/// Section 4: the online forms of R2 and IDS, and a user's own regularizer.
module internal R2Bandit.Verification.OnlineChecks

open R2Bandit.Spec
open R2Bandit.Spec.Beliefs
open R2Bandit.Spec.RandomVariables
open R2Bandit.Spec.Regret
open R2Bandit.Spec.OnlineForm
open R2Bandit.Spec.OnlineTheorems
open R2Bandit.Verification.Judge

/// The library's allocation is the online form with the regularizer that it reports, changed as given.
let libraryIsOnline (policy: string) (change: Real -> Real) (lattice: Lattice, belief: Belief) : Claim =
    let result = Library.solve lattice policy belief

    expectedReward belief (Library.reals result.Allocation)
    === onlineMinimizer belief (change (Library.regularizerOf result))
    |> provided (meansDiffer belief)

let doubled: (string * (Real -> Real)) list = [ "the regularizer doubled", (*) 2R ]

let private everyRegularizer (low: int) (high: int) : Cases<Real> * Scope<Real> =
    Cases.between "ν" low high, Scopes.number "any regularizer" "nu"

let private onlineForm: Check list =
    let withoutHalf ((belief: Belief, nu: Real), q: Allocation) =
        onlineObjective belief nu (onlineMinimizer belief (2R * nu))
        <== onlineObjective belief nu (expectedReward belief q)

    let ofSwapped (belief: Belief, future: Real list) =
        let nu = Real.positivePart ((future[1] - future[0]) / gap belief)

        expectedReward belief (Bellman.minimizerGiven 2R future belief)
        === onlineMinimizer belief nu
        |> provided (meansDiffer belief)

    [
        theorem
            ("online-form/minimiser", exactly, 300)
            (everyPair <&> everyRegularizer -1 2 <&> everyAllocation 2)
            (fun ((belief, nu), q) -> onlineMinimizerIsBest belief nu q)
            [ "ν in place of ν/2", withoutHalf ]
        checkWith
            ("online-form/r2", exactly, 25)
            Lattices.exactTwo
            (fun theorem (lattice, belief) -> theorem (optimalValue lattice) belief)
            bellmanIsOnlineOptimization
            [
                "swapped arms", fun value belief -> ofSwapped (belief, Bellman.futureValues value belief)
            ]
        theorem
            ("online-form/any-value", exactly, 200)
            (everyPair <&> everyFuture)
            (fun (belief, future) -> minimizerIsOnlineOptimization future belief)
            [ "swapped arms", ofSwapped ]
        checkWith ("online-form/library", rounding, 100) Lattices.realPairs (libraryIsOnline "r2") id doubled
    ]

let private positivePart: Check list =
    let ratioOfLibrary (keep: Real -> Real) (lattice: Lattice, belief: Belief) =
        let future = Bellman.futureValues (Library.solved lattice "r2").Value belief

        Library.regularizerOf (Library.solve lattice "r2" belief)
        === keep ((future[0] - future[1]) / gap belief)
        |> provided (meansDiffer belief)

    [
        theorem
            ("positive-part/exact", exactly, 300)
            (everyPair <&> everyRegularizer -2 0)
            (fun (belief, nu) -> negativeRegularizerIsGreedy belief nu)
            [
                "|ν| in place of the positive part",
                fun (belief, nu) -> onlineMinimizer belief nu === onlineMinimizer belief (abs nu)
            ]
        checkWith
            ("positive-part/library", amplified, 40)
            Lattices.realPairs
            ratioOfLibrary
            Real.positivePart
            [ "|ν| in place of the positive part", abs ]
    ]

let private equalMeans: Check list =
    let tiesToFirst (lattice: Lattice, belief: Belief) =
        let value = optimalValue lattice
        let future = Bellman.futureValues value belief

        (Bellman.minimizer 2R value belief).[0]
        === (if future[0] <= future[1] then 1R else 0R)

    [
        check
            ("equal-means/exact", exactly, 20)
            Lattices.equalMeans
            (fun (lattice, belief) -> equalMeansRule (optimalValue lattice) belief)
            [ "a tie given to the first arm", tiesToFirst ]
        theorem
            ("equal-means/any-value", exactly, 100)
            ((Priors.anyOf [ Priors.evenFinite; Priors.finite 2 ], Scopes.anyPrior 2)
             <&> everyFuture)
            (fun (belief, future) -> lowerFutureTakesAll future belief)
            [
                "the higher future value takes all",
                fun (belief, future) ->
                    (Bellman.minimizerGiven 2R future belief).[0] === 1R
                    |> provided (Claim.All [ gap belief === 0R; exceeds future[0] future[1] ])
            ]
        agreeByArm
            ("equal-means/library", rounding, 15)
            Lattices.equalMeans
            (fun (lattice, belief) -> (Library.solved lattice "r2").Policy belief)
            (fun (lattice, belief) -> (Truncated.optimal lattice).Policy belief)
    ]

let private ids: Check list =
    let withoutRatio (belief: Belief) =
        let nu = Ids.idsRegularizer belief / Ids.informationRatio belief

        expectedReward belief (Ids.ids belief) === onlineMinimizer belief nu
        |> provided (Claim.All [ meansDiffer belief; isPositive (Ids.informationRatio belief) ])

    let withoutVariance (belief: Belief) =
        (Ids.information belief).[0] === covariance belief (theta 0) (sign delta) ** 2R

    let mistakes = [ "the information ratio dropped", withoutRatio ]

    [
        theorem ("ids/exact", exactly, 300) everyPair idsIsOnlineOptimization mistakes
        theorem
            ("ids/information", exactly, 150)
            everyPair
            Covariance.informationIsSquaredCovariance
            [ "the variance of Λ left out", withoutVariance ]
        check ("ids/floats", amplified, 300) (Priors.continuous 2) idsIsOnlineOptimization mistakes
        agreeByArm
            ("ids/information-library", relative 1e-7 "1e-7 of each information: it is the square of a difference", 60)
            (Priors.upTo 4 (fun arms -> Priors.anyOf [ Priors.wholeBeta arms; Priors.moderateGaussian arms ]))
            (Library.summary >> _.Information >> Library.reals)
            Ids.information
        agreeByArm
            ("ids/mix", amplified, 80)
            (Priors.upTo 3 (fun arms ->
                Priors.anyOf [ Priors.wholeBeta arms; Priors.lastKnown (Priors.wholeBeta arms) ]))
            (Library.allocate "ids")
            Ids.ids
        checkWith ("ids/library", rounding, 100) Lattices.realPairs (libraryIsOnline "ids") id doubled
    ]

let private ownRegularizer: Check list =
    let recovers (lambda: Real) (belief: Belief) =
        allEqual (regularized (Thompson.biserialCovariance >> (*) lambda) belief) (Thompson.thompson belief)
        |> provided (meansDiffer belief)

    let texts =
        [
            "nu_ts"
            "nu_ids"
            "2*sqrt(var1 + var2)*min(p, 1 - p)"
            "regret1 + regret2*n1/(n1 + n2)"
            "-mean1^2 + emax"
        ]

    let written =
        Cases.both
            (Cases.oneOf "ν" [ for text in texts -> text, Expression.quantity text ])
            (Priors.anyOf [ Priors.wholeBeta 2; Priors.moderateGaussian 2 ])

    [
        theorem
            ("regularizer/exact", exactly, 300)
            everyPair
            regularizerRecoversThompson
            [ "λ = 1.01", recovers (101R / 100R) ]
        agreeByArm
            ("regularizer/library", amplified, 60)
            written
            (fun ((text, _), belief) -> Library.allocate $"nu:%s{text}" belief)
            (fun ((_, nu), belief) -> regularized nu belief)
    ]

let all: Check list = onlineForm @ positivePart @ equalMeans @ ids @ ownRegularizer
