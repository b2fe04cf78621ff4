/// Sections 4.3 and 4.4: what Thompson Sampling optimises.
module internal R2Bandit.Verification.ThompsonTopics

open R2Bandit.Spec
open R2Bandit.Spec.Beliefs
open R2Bandit.Spec.OnlineForm
open R2Bandit.Spec.OnlineTheorems
open R2Bandit.Spec.Thompson
open R2Bandit.Spec.Covariance

let private theorem1: Topic =
    let formulas () =
        defineVector (thompson pi)
        @ define (expectedSign pi)
        @ define (biserialCovariance pi)
        @ define (onlineObjective pi (named "ν") (named "x"))
        @ define (onlineMinimizer pi (named "ν"))
        @ state (thompsonIsOnlineOptimization pi)

    let example () =
        [
            "allocation" ==> thompson uneven
            "regularizer" => biserialCovariance uneven
            "expected reward" => Regret.expectedReward uneven (thompson uneven)
            "minimiser of the online objective"
            => onlineMinimizer uneven (biserialCovariance uneven)
        ]

    {
        Name = "theorem-1"
        Aliases = [ "ts"; "thompson"; "equation-11" ]
        Title = "Thompson Sampling as online optimization"
        Source = "Theorem 1"
        Formulas = formulas
        Conditions =
            "Two arms with any joint belief. Δ is θ₁ − θ₂ and Λ is its sign. A tie counts for arm 2, so sign 0 = −1; \
             with sign 0 = 0 the theorem is false for priors that can tie."
        Meaning =
            "Thompson Sampling's expected reward minimises L between the two means, the same online objective as \
             R2's. Its regularizer is Cov(Δ, Λ), which measures doubt about the better arm, and not what exploring \
             would gain."
        Example = "Beta(5, 4) × Beta(2, 2).", example
        Spec =
            [
                "Thompson.thompson"
                "Thompson.biserialCovariance"
                "OnlineTheorems.thompsonIsOnlineOptimization"
            ]
        Library = [ "ThompsonAllocator.Allocate"; "PolicyResult.Regularizer" ]
    }

let private manyArms: Topic =
    let example () =
        let belief =
            [ 1R / 2R, [ 3R; 1R; 2R ]; 1R / 3R, [ 0R; 2R; 1R ]; 1R / 6R, [ 1R; 0R; 4R ] ]
            |> List.map (fun (probability, means) ->
                {
                    Probability = probability
                    Means = means
                })
            |> Finite

        let share (k: int) =
            (regularized biserialCovariance (againstRest k belief)).[0]

        [
            "Thompson Sampling" ==> thompson belief
            "each arm's online form" ==> eachArm belief share
        ]

    {
        Name = "thompson-many-arms"
        Aliases = []
        Title = "Thompson Sampling with more than two arms"
        Source = "Section 4.3"
        Formulas = fun () -> state (thompsonHedgesEachArm (Unspecified("π", 3)) 0)
        Conditions =
            "π₁ is the two-armed belief about θ₁ and the highest of the other means, and the first line is taken \
             under it. Arm 1 is shown; the same holds for each arm."
        Meaning =
            "Each arm's probability comes from a two-armed problem against the best of the rest. \
             So Thompson Sampling spreads its pulls over every arm that might be the best, whereas R2 needs two."
        Example = "θ is (3, 1, 2), (0, 2, 1) or (1, 0, 4), with probabilities 1/2, 1/3 and 1/6.", example
        Spec = [ "OnlineTheorems.againstRest"; "OnlineTheorems.thompsonHedgesEachArm" ]
        Library = [ "Posterior.Summarize" ]
    }

let private incompleteLearning: Topic =
    let example () =
        let lambda = 101R / 100R
        let prior = trapPrior lambda

        [
            "prior", Display.belief prior
            "allocation" ==> regularized (biserialCovariance >> (*) lambda) prior
            "chance that arm 2 is the best" => (probabilityBest prior).[1]
        ]

    {
        Name = "proposition-2"
        Aliases = [ "incomplete-learning" ]
        Title = "Scaling the regularizer stops learning"
        Source = "Proposition 2"
        Formulas =
            fun () ->
                define (trapSpread (named "λ"))
                @ state (scaledThompsonStopsLearning (named "λ"))
        Conditions =
            "The regularizer ν is λ times Thompson Sampling's. Arm 1 is known to be 1 − λ, and arm 2 is N(0, σ²). \
             The paper asks for a large enough σ; the one shown is large enough for every λ."
        Meaning =
            "The policy pulls only the known arm, so its belief never changes and its regret grows linearly. \
             Only λ = 1 escapes this for every prior."
        Example = "λ = 1.01.", example
        Spec = [ "OnlineTheorems.trapPrior"; "OnlineTheorems.scaledThompsonStopsLearning" ]
        Library = [ "PolicyResult.IncompleteLearning" ]
    }

let private factorization: Topic =
    {
        Name = "proposition-3"
        Aliases = [ "covariance-factorization" ]
        Title = "The covariance is uncertainty times loss"
        Source = "Proposition 3"
        Formulas =
            fun () ->
                define (signVariance pi)
                @ define (averageLoss pi)
                @ state (covarianceFactorizes pi)
        Conditions = "Two arms with any joint belief, and sign 0 = −1. Both arms have a chance exactly when Var Λ > 0."
        Meaning =
            "Var Λ is the doubt about which arm is the better. ℓ averages the expected loss from each of the two ways \
             to be wrong. Their product is that doubt in units of reward."
        Example =
            "Beta(5, 4) × Beta(2, 2).",
            fun () ->
                [
                    "Var Λ" => signVariance uneven
                    "average loss" => averageLoss uneven
                    "covariance" => biserialCovariance uneven
                ]
        Spec =
            [
                "Covariance.signVariance"
                "Covariance.averageLoss"
                "Covariance.covarianceFactorizes"
            ]
        Library = [ "PolicyResult.Regularizer" ]
    }

let private closedForms: Topic =
    let formulas () =
        let shapes (k: int) = named $"α_%d{k}", named $"β_%d{k}"

        state (covarianceIsTwiceRegret pi)
        @ state (betaClosedForm (shapes 1) (shapes 2))
        @ state (gaussianClosedForm pi)

    let example () =
        [
            "two uniform arms" => biserialCovariance uniform
            "N(0, 1) against a known 0"
            => biserialCovariance (Independent [ Gaussian(0R, 1R, 1R); Known 0R ])
        ]

    {
        Name = "closed-forms"
        Aliases = []
        Title = "Thompson Sampling's regularizer in closed form"
        Source = "Not in the paper"
        Formulas = formulas
        Conditions =
            "The first line holds for any two arms, the second for independent Beta arms, \
             and the third for independent Gaussian arms."
        Meaning = "For the two usual families, Thompson Sampling's regret and regularizer need no integral."
        Example = "The regularizer at two beliefs.", example
        Spec =
            [
                "Covariance.covarianceIsTwiceRegret"
                "Covariance.betaClosedForm"
                "Covariance.gaussianClosedForm"
            ]
        Library = [ "TwoArmLattice.Solve" ]
    }

let all: Topic list =
    [ theorem1; manyArms; incompleteLearning; factorization; closedForms ]
