/// Section 2: beliefs and regret.
module internal R2Bandit.Verification.Foundations

open R2Bandit.Spec
open R2Bandit.Spec.Beliefs
open R2Bandit.Spec.Regret
open R2Bandit.Spec.Thompson

let private reward: Real = named "R"

let private updateOf (names: string list) (arm: Arm) : Formula list =
    let updated = Arms.parameters (Arms.update arm reward)

    names
    |> List.mapi (fun index name -> named name === updated[index])
    |> Claim.All
    |> state
    |> abreast

let private roundFor (model: string) : string =
    $"An arm's mean is %s{model}. Each round draws a mean $θ′$ for every arm, pulls the arm with the highest, and \
      updates it on its reward $R$:"

let private bayesRule (check: string) (arm: Arm) : Passage =
    show
        check
        "The update is Bayes' rule: the new density of $θ$ is the old one times the likelihood, over $f(R)$."
        (state (Learning.updateIsBayesRule arm (named "θ") reward))

let private drawIsAllocation () : Passage =
    show
        "algorithm-2/round"
        "A draw favours each arm as often as that arm is the best. So whatever $V$ we measure afterwards, drawing is \
         the same as playing the allocation $q^TS$ of those chances."
        (state (Learning.roundFollowsAllocation anyValue pi))

let private roundInSpec: string list =
    [
        "Thompson.thompsonRound"
        "Learning.roundFollowsAllocation"
        "Arms.predictive"
        "Arms.update"
        "Learning.updateIsBayesRule"
    ]

let regretOfRound () : Passage =
    say "The regret of one round, with $m$ the arms' means:" (state (Learning.regretIsShortfall pi anyAllocation))

let private gaussianUpdate: Topic =
    let arm = Gaussian(named "μ", named "σ²", named "τ²")

    let example (belief: Belief) =
        let after = posterior belief 0 3R

        [
            "posterior mean" => (means after).Head
            "posterior variance" => (variances after).Head
        ]

    {
        Name = "algorithm-1"
        Aliases = [ "gaussian-update"; "gaussian-thompson" ]
        Title = "Thompson Sampling with Gaussian rewards"
        Source = "Algorithm 1"
        Meaning =
            "A Gaussian belief stays Gaussian after each reward, so Thompson Sampling keeps just two numbers for each \
             arm."
        Result =
            fun () ->
                [
                    show
                        "algorithm-1/bayes-rule"
                        (roundFor "$θ ∼ N(μ, σ²)$, and its rewards are $N(θ, τ²)$")
                        (updateOf [ "μ′"; "σ′²" ] arm)
                ]
        Definitions =
            fun () ->
                [
                    say "Before it is seen, the reward has the density" (define (Arms.predictive arm reward))
                ]
        Conditions =
            "The noise $τ²$ is known, and $φ$ is the standard normal density. Precisions add, and the new mean weighs \
             the old mean and the reward by theirs."
        Steps = fun () -> [ bayesRule "algorithm-1/bayes-rule" arm; drawIsAllocation () ]
        Example =
            worked
                (Independent [ Gaussian(0R, 1R, 1R); Known 0R ])
                Needs.gaussianPair
                ", after arm 1 gives the reward 3"
                example
        Spec = roundInSpec
        Library = [ "Belief.Observe"; "Simulator.Run" ]
    }

let private betaUpdate: Topic =
    let arm = Beta(named "α", named "β")

    let example (belief: Belief) =
        [
            "chance that arm 2 succeeds" => (means belief).[1]
            "next belief", string<Belief>(thompsonRound [ 2R / 5R; 7R / 10R ] (fun _ -> 1R) belief)
        ]

    {
        Name = "algorithm-2"
        Aliases = [ "beta-update"; "beta-bernoulli"; "bernoulli-thompson" ]
        Title = "Thompson Sampling with Bernoulli rewards"
        Source = "Algorithm 2"
        Meaning = "A Beta belief stays Beta after each success or failure, so Thompson Sampling only has to count them."
        Result =
            fun () ->
                [
                    show
                        "algorithm-2/bayes-rule"
                        (roundFor "$θ ∼ Beta(α, β)$, and its rewards are 0 or 1")
                        (updateOf [ "α′"; "β′" ] arm)
                ]
        Definitions =
            fun () ->
                [
                    say "Before it is seen, the reward has the probability" (define (Arms.predictive arm reward))
                ]
        Conditions = "Any positive $α$ and $β$."
        Steps = fun () -> [ bayesRule "algorithm-2/bayes-rule" arm; drawIsAllocation () ]
        Example = worked uneven Needs.betaPair " draws θ′ = (0.4, 0.7), and the pull succeeds" example
        Spec = roundInSpec
        Library = [ "Belief.Observe"; "Simulator.Run" ]
    }

let private nextRegret: Topic =
    let example (belief: Belief) =
        [
            "E max θ" => expectedMax belief
            "regret of each arm" ==> armRegrets belief
            "regret of an even split"
            => regret belief (eachArm belief (fun _ -> Real.fraction 1 (armCount belief)))
        ]

    {
        Name = "regret"
        Aliases = [ "instantaneous-regret"; "expected-regret"; "emax" ]
        Title = "The regret of one round"
        Source = "Section 3.1"
        Meaning = "Regret is what an oracle that knows the true means expects to earn, less what we expect to earn."
        Result =
            fun () ->
                [
                    show
                        "regret/two-arms"
                        "An allocation $q$ gives each arm its chance of the next pull. With $m$ the posterior means, \
                         its regret is"
                        (state (Learning.regretIsShortfall pi anyAllocation))
                ]
        Definitions =
            fun () ->
                [
                    say "It is defined as the average of the arms' own regrets $d$:" (define (regret pi anyAllocation))
                    say
                        "An arm loses only where another is the best arm $A⋆$. Writing $E[X; C]$ for the mean of $X$ \
                         counted only where $C$ holds,"
                        (define (armRegrets pi).[0])
                    say "and the oracle earns" (define (expectedMax pi))
                ]
        Conditions = "Any belief with finite means, and any number of arms. Two are shown."
        Steps =
            fun () ->
                [
                    say
                        "The arm is drawn without a look at $θ$, so its expected reward is $q·m$. Regret is therefore \
                         linear in $q$. While the best arm is unknown, even the leader has some."
                        []
                ]
        Example = worked uneven Needs.fewArms "" example
        Spec =
            [
                "Beliefs.expectedMax"
                "Beliefs.armRegrets"
                "Regret.regret"
                "Learning.regretIsShortfall"
            ]
        Library = [ "Posterior.Summarize" ]
    }

let private cumulative: Topic =
    let example (belief: Belief) =
        [
            for rounds in [ 1; 2; 3; 5 ] -> $"T = %d{rounds}" => cumulativeRegret thompson rounds belief
        ]

    {
        Name = "cumulative-regret"
        Aliases = [ "equation-1"; "bayesian-regret" ]
        Title = "Cumulative regret"
        Source = "Equation 1"
        Meaning =
            "A policy's total loss to the oracle can be computed from its beliefs alone, with no true means to \
             sample."
        Result =
            fun () ->
                [
                    show
                        "cumulative-regret/exact"
                        "A policy $Q$ starts from the belief $π$, and pulls arm $A_t$ in round $t$. Its cumulative \
                         regret over $T$ rounds is"
                        (state (Learning.beliefsReplaceTruth anyPolicy anyHorizon pi))
                    say
                        "It is also a sum over the beliefs $π_t$ that it passes through, and its allocations $q_t$ \
                         there:"
                        (define (cumulativeRegret anyPolicy anyHorizon pi))
                ]
        Definitions = fun () -> [ regretOfRound () ]
        Conditions =
            "The first expectation is over the true means, drawn once from $π$, and over the pulls and rewards."
        Steps =
            fun () ->
                [
                    say
                        "All that is known before round $t$ is in $π_t$. So the round's loss can be averaged over $θ$ \
                         under $π_t$ first, which gives $r(q_t; π_t)$. With rewards of 0 or 1 there are finitely many \
                         beliefs to visit, and this is how `r2bandit regret` gets exact curves."
                        []
                ]
        Example = worked uniform Needs.betaPair ", under Thompson Sampling" example
        Spec =
            [
                "Regret.cumulativeRegret"
                "Regret.cumulativeRegretAt"
                "Learning.beliefsReplaceTruth"
            ]
        Library = [ "ExactRegret.Compute" ]
    }

let all: Topic list = [ gaussianUpdate; betaUpdate; nextRegret; cumulative ]
