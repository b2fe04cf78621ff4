/// Section 2: beliefs and regret.
module internal R2Bandit.Verification.Foundations

open R2Bandit.Spec
open R2Bandit.Spec.Beliefs
open R2Bandit.Spec.Regret
open R2Bandit.Spec.Thompson

let private updateFormulas (names: string list) (arm: Arm) () : Formula list =
    let reward = named "R"
    let updated = Arms.parameters (Arms.update arm reward)

    state (Learning.roundFollowsAllocation anyValue pi)
    @ define (Arms.predictive arm reward)
    @ state (Claim.All(names |> List.mapi (fun index name -> named name === updated[index])))
    @ state (Learning.updateIsBayesRule arm (named "θ") reward)

let private round: string =
    "Each round draws θ′ from the belief, pulls the arm with the highest draw, and updates that arm. \
     The first line says, for any function V, that this is the same as pulling by Thompson Sampling's allocation. "

let private roundSpec: string list =
    [
        "Thompson.thompsonRound"
        "Learning.roundFollowsAllocation"
        "Arms.predictive"
        "Arms.update"
        "Learning.updateIsBayesRule"
    ]

let private gaussianUpdate: Topic =
    let example () =
        let after = Arms.update (Gaussian(0R, 1R, 1R)) 3R

        [
            "posterior mean" => Arms.mean after
            "posterior variance" => Arms.variance after
        ]

    {
        Name = "algorithm-1"
        Aliases = [ "gaussian-update" ]
        Title = "Thompson Sampling with Gaussian rewards"
        Source = "Algorithm 1"
        Formulas = updateFormulas [ "μ′"; "σ′²" ] (Gaussian(named "μ", named "σ²", named "τ²"))
        Conditions =
            "The arm's mean is θ ∼ N(μ, σ²), and its rewards are N(θ, τ²) with τ² known. Both variances are positive."
        Meaning =
            round
            + "Precisions add, and the new mean is the precision-weighted average of the old mean and the reward. \
               The last line says that this is Bayes' rule."
        Example = "N(0, 1) with τ² = 1 gives the reward 3.", example
        Spec = roundSpec
        Library = [ "Belief.Observe"; "Simulator.Run" ]
    }

let private betaUpdate: Topic =
    let example () =
        [
            "chance that arm 2 succeeds" => Arms.predictive (Beta(2R, 2R)) 1R
            "next belief", string<Belief>(thompsonRound [ 2R / 5R; 7R / 10R ] (fun _ -> 1R) uneven)
        ]

    {
        Name = "algorithm-2"
        Aliases = [ "beta-update" ]
        Title = "Thompson Sampling with Bernoulli rewards"
        Source = "Algorithm 2"
        Formulas = updateFormulas [ "α′"; "β′" ] (Beta(named "α", named "β"))
        Conditions = "The arm's rate is θ ∼ Beta(α, β), for any positive α and β. The reward R is 0 or 1."
        Meaning =
            round
            + "A success adds one to α, and a failure one to β. The last line says that this is Bayes' rule."
        Example = "Beta(5, 4) × Beta(2, 2) draws θ′ = (0.4, 0.7), and the pull succeeds.", example
        Spec = roundSpec
        Library = [ "Belief.Observe"; "Simulator.Run" ]
    }

let private nextRegret: Topic =
    let example () =
        [
            "E max θ" => expectedMax uneven
            "regret of each arm" ==> armRegrets uneven
            "regret of an even split" => regret uneven [ 1R / 2R; 1R / 2R ]
        ]

    {
        Name = "regret"
        Aliases = []
        Title = "The regret of one round"
        Source = "Section 3.1"
        Formulas =
            fun () ->
                define (expectedMax pi)
                @ define (armRegrets pi).[0]
                @ define (regret pi anyAllocation)
                @ state (Learning.regretIsShortfall pi anyAllocation)
        Conditions = "Any belief with finite means, and any number of arms. Two are shown."
        Meaning =
            "Regret is what an oracle that knows θ expects to earn, less what the allocation expects to earn. \
             It is linear in q. While the best arm is in doubt, even the leading arm has some."
        Example = "Beta(5, 4) × Beta(2, 2).", example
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
    let formulas () =
        let step = regretToGo (fun next -> named $"ℛ_(T−1)({next})") pi anyAllocation

        state (cumulativeRegret anyPolicy anyHorizon pi === step)
        @ state (Learning.beliefsReplaceTruth anyPolicy anyHorizon pi)

    {
        Name = "cumulative-regret"
        Aliases = [ "equation-1" ]
        Title = "Cumulative regret, without sampling"
        Source = "Equation 1, Section 2.2"
        Formulas = formulas
        Conditions =
            "q is the policy's allocation at π, and the regret of zero rounds is zero. \
             Rewards are 0 or 1, so that the average is a finite sum."
        Meaning =
            "The regret of T rounds is this round's regret plus the expected regret of the rest. \
             The second line says that following beliefs alone gives the same number as fixing the true means \
             and then averaging over the prior. This is why `r2bandit regret` needs no simulation."
        Example =
            "Thompson Sampling on two uniform arms.",
            fun () ->
                [
                    for rounds in [ 1; 2; 3; 5 ] -> $"T = %d{rounds}" => cumulativeRegret thompson rounds uniform
                ]
        Spec =
            [
                "Regret.cumulativeRegret"
                "Regret.cumulativeRegretAt"
                "Learning.beliefsReplaceTruth"
            ]
        Library = [ "ExactRegret.Compute" ]
    }

let all: Topic list = [ gaussianUpdate; betaUpdate; nextRegret; cumulative ]
