/// Sections 4.3 and 4.4: what Thompson Sampling optimises.
module internal R2Bandit.Verification.ThompsonTopics

open R2Bandit.Spec
open R2Bandit.Spec.Beliefs
open R2Bandit.Spec.OnlineForm
open R2Bandit.Spec.OnlineTheorems
open R2Bandit.Spec.Thompson
open R2Bandit.Spec.Covariance

let private byParts (words: string) : Passage =
    show "theorem-1/parts" words (state (covarianceByParts pi))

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
        Title = "Thompson Sampling as online optimization"
        Source = "Theorem 1"
        Meaning =
            "Thompson Sampling solves a problem of the same form as R2's in each round, with uncertainty about the \
             better arm as its charge on greed."
        Result =
            fun () ->
                [
                    show
                        "theorem-1/statement"
                        "For two arms with any joint belief, and $Δ = θ_1 − θ_2$, Thompson Sampling's expected reward \
                         is"
                        (OnlineTopics.asArgmin (thompsonIsOnlineOptimization pi)
                         @ define (biserialCovariance pi)
                         |> abreast)
                ]
        Definitions =
            fun () ->
                [
                    say
                        "An oracle expects $E max θ$, so the square is this round's squared regret, and $ν^TS$ is a \
                         charge on each unit of reward. A round's expected reward $x$ can lie anywhere between the \
                         posterior means $m_1$ and $m_2$. Pulling each arm with its chance of being the better gives \
                         Equation 11:"
                        (state (reward === dot (probabilityBest pi) (means pi)))
                ]
        Conditions =
            "A tie counts for arm 2, so $sign 0 = −1$. With $sign 0 = 0$ the theorem is [false for priors that can \
             tie](../paper-notes.md#ties)."
        Steps =
            fun () ->
                [
                    byParts
                        "Split the covariance by the sign of $Δ$, writing $E[Δ; C]$ for its mean counted only where \
                         $C$ holds:"
                    show
                        "closed-forms/regret"
                        "Each term is the chance of pulling an arm, times that arm's regret. So the covariance is \
                         twice the policy's own regret $r = E max θ − x$:"
                        (state (covarianceIsTwiceRegret pi))
                    show
                        "theorem-1/vertex"
                        "The objective is a parabola with its vertex at $E max θ − ν/2$. That is Thompson Sampling's \
                         reward, which lies between the means:"
                        (state (vertexIsThompsonReward pi))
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
        Title = "The covariance is uncertainty times loss"
        Source = "Proposition 3"
        Meaning =
            "Thompson Sampling's regularizer is the uncertainty about which arm is the better, in units of reward."
        Result =
            fun () ->
                [
                    show
                        "proposition-3/statement"
                        "Let $Δ = θ_1 − θ_2$. If each arm has a chance of being the better, then"
                        ((conclude (covarianceFactorizes pi)).Tail |> spelling [ "ν"; "ℓ"; "Var" ])
                ]
        Definitions = fun () -> []
        Conditions =
            "Two arms with any joint belief. The paper writes $Λ$ for the sign, and here $sign 0 = −1$. The first \
             factor averages the losses from the two ways to be wrong. If one arm is surely the better, the variance \
             and the covariance are both zero."
        Steps =
            fun () ->
                [
                    byParts
                        "Split the covariance $ν^TS$ by the sign of $Δ$, writing $E[Δ; C]$ for its mean counted only \
                         where $C$ holds:"
                    show
                        "proposition-3/variance"
                        "Each partial mean is a conditional mean times its own chance, so both terms hold the product \
                         of the two chances. That product is a quarter of the variance of the sign:"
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
        Title = "Thompson Sampling's regularizer in closed form"
        Source = Topic.NotInPaper
        Meaning = "For the two usual families, Thompson Sampling's regret and regularizer need no integral."
        Result =
            fun () ->
                [
                    show
                        "closed-forms/regret"
                        "For any two arms, the regularizer is twice the regret:"
                        (state (covarianceIsTwiceRegret pi))
                    show
                        "closed-forms/beta"
                        "For independent Beta arms, with $B$ Euler's Beta function,"
                        (state (betaClosedForm (shapes 1) (shapes 2)))
                    show
                        "closed-forms/gaussian"
                        "For independent Gaussian arms with means $m$, and $φ$ the standard normal density,"
                        (state (gaussianClosedForm pi))
                ]
        Definitions =
            fun () ->
                [
                    say
                        "The regularizer is the covariance of the gap $Δ = θ_1 − θ_2$ with its sign:"
                        (define (biserialCovariance pi))
                ]
        Conditions = "One of the Gaussian arms may be known."
        Steps =
            fun () ->
                [
                    say
                        "The sign changes only where the arms tie. Integrating by parts moves each arm's covariance \
                         with it onto that line, where the two densities simply multiply. For Gaussian arms the \
                         product is the density of $Δ$ at zero, and for Beta arms it is another Beta density, whose \
                         integral is the ratio above."
                        []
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
        Title = "A policy from your own regularizer"
        Source = "Section 4.3"
        Meaning =
            "Any function of the belief can serve as a regularizer, and `--policy nu:EXPR` plays the policy that it \
             defines."
        Result =
            fun () ->
                [
                    say
                        "For two arms with means $m$ and regrets $d$, the regularizer $ν$ gives the first arm the \
                         share"
                        (define (regularized (fun _ -> named "ν") pi).[0])
                    show
                        "regularizer/exact"
                        "With Thompson Sampling's regularizer this is Thompson Sampling:"
                        (state (regularizerRecoversThompson pi))
                ]
        Definitions =
            fun () ->
                [
                    say
                        "For any $ν$, it is the allocation whose expected reward, between the two means, is"
                        (define (onlineMinimizer pi (named "ν")) |> spelling [ "L" ])
                ]
        Conditions =
            "At equal means it splits evenly, whereas Thompson Sampling does not, so `nu:nu_ts` and `ts` have \
             slightly different values."
        Steps =
            fun () ->
                [
                    OnlineTopics.parabola ()
                    say "The share is how far that point lies from $m_2$ towards $m_1$, and $d_2 = E max θ − m_2$." []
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
        Title = "Scaling the regularizer stops learning"
        Source = "Proposition 2"
        Meaning =
            "Multiply Thompson Sampling's regularizer by anything but 1, and there is a prior at which the policy \
             never explores."
        Result =
            fun () ->
                [
                    show
                        "proposition-2/statement"
                        "For each $λ ≠ 1$ there is a prior at which the policy with the regularizer $ν = λ ν^TS$ \
                         pulls only a known arm, although the other may be the better. One such prior has $θ_1$ at 0 \
                         or 1 with even chances, and arm 2 known to be"
                        (define (Statements.trapRate lambda))
                ]
        Definitions =
            fun () ->
                [
                    say
                        "That policy plays the allocation $q^ν$ whose expected reward, between the two means, is"
                        (define (onlineMinimizer pi (lambda * biserialCovariance pi)) |> spelling [ "L" ])
                ]
        Conditions =
            "A known arm teaches nothing, so the belief never changes, and regret grows in proportion to the horizon."
        Steps =
            fun () ->
                [
                    show
                        "proposition-2/vertex"
                        "The online objective is least at $E max θ − ν/2$. By [Theorem 1](theorem-1.md), that point \
                         is"
                        (state (scalingMovesVertex lambda pi))
                    say
                        "For $λ < 1$ the second term pushes the point above both means, where the known arm leads. \
                         For $λ > 1$ it pushes it below both, where that arm trails. Either way the nearest reward \
                         that can be had is the known arm's."
                        []
                    show
                        "proposition-2/floats"
                        "The paper's own prior has arm 1 known to be $1 − λ$, and arm 2 $N(0, σ²)$ for a large enough \
                         $σ$. This one will do for every $λ$:"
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
        Title = "Thompson Sampling with more than two arms"
        Source = "Section 4.3"
        Meaning =
            "With many arms, Thompson Sampling plays each one as in a two-armed problem against the best of the rest."
        Result =
            fun () ->
                [
                    show
                        "thompson-many-arms/exact"
                        "Let $π_1$ be the two-armed belief about $θ_1$ and the highest of the other means, and $Δ$ \
                         their difference. Then"
                        ((lines ()).Tail)
                ]
        Definitions =
            fun () ->
                [
                    say "Each arm is pulled with its chance of being the best arm $A⋆$:" (defineForEachArm thompson)
                ]
        Conditions = "Arm 1 is shown; the same holds for each arm."
        Steps =
            fun () ->
                [
                    say "Arm 1 is the best exactly when it beats the highest of the others." []
                    show
                        "thompson-many-arms/exact"
                        "[Theorem 1](theorem-1.md) needs no independence, so it holds under $π_1$:"
                        ([ (lines ()).Head ] |> spelling [ "x⋆"; "L" ])
                    say
                        "So Thompson Sampling spreads its pulls over every arm that might be the best, whereas [R2 \
                         needs two](two-arms-suffice.md)."
                        []
                ]
        Example =
            workedApart
                ("θ is (3, 1, 2), (0, 2, 1) or (1, 0, 4), with probabilities 1/2, 1/3 and 1/6.", example)
                Needs.fewArms
                ("", fun belief -> [ "Thompson Sampling" ==> thompson belief ])
        Spec = [ "OnlineTheorems.againstRest"; "OnlineTheorems.thompsonHedgesEachArm" ]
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
