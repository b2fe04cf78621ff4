/// Sections 4.3 and 4.4: what Thompson Sampling optimises.
module internal R2Bandit.Verification.ThompsonTopics

open R2Bandit.Spec
open R2Bandit.Spec.Beliefs
open R2Bandit.Spec.OnlineForm
open R2Bandit.Spec.OnlineTheorems
open R2Bandit.Spec.Thompson
open R2Bandit.Spec.Covariance

let private byParts () : Slot =
    checkedSlot "by-parts" "theorem-1/parts" (state (covarianceByParts pi))

let private theorem1: Topic =
    let reward = Regret.expectedReward pi (thompson pi)

    let example (belief: Belief) =
        [
            "allocation" ==> thompson belief
            "regularizer" => biserialCovariance belief
            "expected reward" => Regret.expectedReward belief (thompson belief)
            "minimiser of the online objective"
            => onlineMinimizer belief (biserialCovariance belief)
        ]

    {
        Name = "theorem-1"
        Aliases =
            [
                "ts"
                "thompson"
                "thompson-sampling"
                "equation-11"
                "biserial-covariance"
                "nu_ts"
            ]
        Source = "Theorem 1"
        Slots =
            lazy
                [
                    checkedSlot
                        "thompson-is-online-optimization"
                        "theorem-1/statement"
                        (OnlineTopics.asArgmin (thompsonIsOnlineOptimization pi)
                         @ define (biserialCovariance pi)
                         |> abreast)
                    slot "expected-reward" (state (reward === dot (probabilityBest pi) (means pi)))
                    byParts ()
                    checkedSlot "covariance-is-twice-regret" "closed-forms/regret" (state (covarianceIsTwiceRegret pi))
                    checkedSlot "vertex-is-thompson-reward" "theorem-1/vertex" (state (vertexIsThompsonReward pi))
                ]
        Example = worked uneven Needs.twoArms "" example
        Spec =
            [
                "Thompson.thompson"
                "Thompson.biserialCovariance"
                "OnlineTheorems.thompsonIsOnlineOptimization"
                "Statements.theorem1"
            ]
        Library = [ "ThompsonPolicy.Allocate"; "PolicyResult.Regularizer" ]
    }

let private factorization: Topic =
    let example (belief: Belief) =
        [
            "Var Λ" => signVariance belief
            "average loss" => averageLoss belief
            "covariance" => biserialCovariance belief
        ]

    {
        Name = "proposition-3"
        Aliases = [ "covariance-factorization"; "covariance"; "uncertainty" ]
        Source = "Proposition 3"
        Slots =
            lazy
                [
                    checkedSlot
                        "covariance-factorizes"
                        "proposition-3/statement"
                        ((conclude (covarianceFactorizes pi)).Tail |> spelling [ "ν"; "ℓ"; "Var" ])
                    byParts ()
                    checkedSlot
                        "sign-variance-is-product"
                        "proposition-3/variance"
                        (state (signVarianceIsProduct pi) |> spelling [ "Var" ])
                ]
        Example = worked uneven Needs.twoArms "" example
        Spec =
            [
                "Covariance.signVariance"
                "Covariance.averageLoss"
                "Covariance.covarianceFactorizes"
                "Statements.proposition3"
            ]
        Library = [ "PolicyResult.Regularizer" ]
    }

let private closedForms: Topic =
    let shapes (k: int) = named $"α_%d{k}", named $"β_%d{k}"

    let example () =
        [
            "two uniform arms" => biserialCovariance uniform
            "N(0, 1) against a known 0"
            => biserialCovariance (Independent [ Gaussian(0R, 1R, 1R); Known 0R ])
        ]

    let atOwn (belief: Belief) =
        [
            "regularizer" => biserialCovariance belief
            "Thompson Sampling's regret" => Regret.regret belief (thompson belief)
        ]

    {
        Name = "closed-forms"
        Aliases = [ "overlap" ]
        Source = Topic.NotInPaper
        Slots =
            lazy
                [
                    checkedSlot "covariance-is-twice-regret" "closed-forms/regret" (state (covarianceIsTwiceRegret pi))
                    checkedSlot "beta-closed-form" "closed-forms/beta" (state (betaClosedForm (shapes 1) (shapes 2)))
                    checkedSlot "gaussian-closed-form" "closed-forms/gaussian" (state (gaussianClosedForm pi))
                    slot "biserial-covariance" (define (biserialCovariance pi))
                ]
        Example = workedApart ("The regularizer at two beliefs.", example) Needs.twoArms ("", atOwn)
        Spec =
            [
                "Covariance.covarianceIsTwiceRegret"
                "Covariance.betaClosedForm"
                "Covariance.gaussianClosedForm"
            ]
        Library = [ "TwoArmLattice.Solve" ]
    }

let private ownRegularizer: Topic =
    let example (belief: Belief) =
        [
            for text in [ "nu_ts"; "1.1*nu_ts"; "0.5*nu_ts" ] ->
                $"`nu:%s{text}`" ==> regularized (Expression.quantity text) belief
        ]

    {
        Name = "regularizer"
        Aliases = [ "nu"; "regularizer-engineering" ]
        Source = "Section 4.3"
        Slots =
            lazy
                [
                    slot "regularized" (define (regularized (fun _ -> named "ν") pi).[0])
                    checkedSlot
                        "regularizer-recovers-thompson"
                        "regularizer/exact"
                        (state (regularizerRecoversThompson pi))
                    slot "online-minimizer" (define (onlineMinimizer pi (named "ν")) |> spelling [ "L" ])
                    OnlineTopics.parabola ()
                ]
        Example = worked uneven Needs.twoArms ": the allocation" example
        Spec = [ "OnlineForm.regularized"; "OnlineTheorems.regularizerRecoversThompson" ]
        Library = [ "Policy.Regularized" ]
    }

let private incompleteLearning: Topic =
    let lambda = named "λ"

    let scaled (factor: Real) =
        regularized (biserialCovariance >> (*) factor)

    let example () =
        let prior = trapPrior (101R / 100R)

        [
            "prior", Display.belief prior
            "allocation" ==> scaled (101R / 100R) prior
            "chance that arm 2 is the best" => (probabilityBest prior).[1]
        ]

    let atOwn (belief: Belief) =
        [
            for percent in [ 50R; 99R; 100R; 101R; 200R ] ->
                $"λ = %s{Display.full (percent / 100R)}" ==> scaled (percent / 100R) belief
        ]

    {
        Name = "proposition-2"
        Aliases = [ "incomplete-learning" ]
        Source = "Proposition 2"
        Slots =
            lazy
                [
                    checkedSlot "trap-rate" "proposition-2/statement" (define (Statements.trapRate lambda))
                    slot
                        "online-minimizer"
                        (define (onlineMinimizer pi (lambda * biserialCovariance pi)) |> spelling [ "L" ])
                    checkedSlot "scaling-moves-vertex" "proposition-2/vertex" (state (scalingMovesVertex lambda pi))
                    checkedSlot
                        "trap-spread"
                        "proposition-2/floats"
                        (define (trapSpread lambda) @ conclude (scaledThompsonStopsLearning lambda)
                         |> abreast)
                ]
        Example = workedApart ("The paper's prior, with λ = 1.01.", example) Needs.twoArms (": the allocation", atOwn)
        Spec =
            [
                "Statements.twoPointTrap"
                "Statements.proposition2"
                "OnlineTheorems.trapPrior"
                "OnlineTheorems.scaledThompsonStopsLearning"
            ]
        Library = [ "PolicyResult.IncompleteLearning" ]
    }

let private manyArms: Topic =
    let lines () =
        state (thompsonHedgesEachArm (Unspecified("π", 3)) 0)

    let example () =
        let belief =
            Priors.finiteOf [ 3R; 2R; 1R ] [ [ 3R; 1R; 2R ]; [ 0R; 2R; 1R ]; [ 1R; 0R; 4R ] ]

        let share (k: int) =
            (regularized biserialCovariance (againstRest k belief)).[0]

        [
            "Thompson Sampling" ==> thompson belief
            "each arm's online form" ==> eachArm belief share
        ]

    {
        Name = "thompson-many-arms"
        Aliases = []
        Source = "Section 4.3"
        Slots =
            lazy
                [
                    checkedSlot "against-the-rest" "thompson-many-arms/exact" ((lines ()).Tail)
                    slot "thompson" (defineForEachArm thompson)
                    checkedSlot "online-form" "thompson-many-arms/exact" ([ (lines ()).Head ] |> spelling [ "x⋆"; "L" ])
                    slot "top-two" (state (named "q_1" === (TopTwo.topTwo (named "w") (Unspecified("π", 3))).Head))
                ]
        Example =
            workedApart
                ("θ is (3, 1, 2), (0, 2, 1) or (1, 0, 4), with probabilities 1/2, 1/3 and 1/6.", example)
                Needs.fewArms
                ("", fun belief -> [ "Thompson Sampling" ==> thompson belief ])
        Spec =
            [
                "OnlineTheorems.againstRest"
                "OnlineTheorems.thompsonHedgesEachArm"
                "TopTwo.topTwo"
            ]
        Library = [ "Posterior.Summarize" ]
    }

let all: Topic list =
    [
        theorem1
        factorization
        closedForms
        ownRegularizer
        incompleteLearning
        manyArms
    ]
