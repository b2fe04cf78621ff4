/// Sections 2 and 3.1: beliefs, regret and its bounds.
module internal R2Bandit.Verification.Foundations

open R2Bandit.Spec
open R2Bandit.Spec.Beliefs
open R2Bandit.Spec.Regret
open R2Bandit.Spec.Thompson

let private updateFormulas (names: string list) (arm: Arm) () : Formula list =
    let reward = named "R"
    let updated = Arms.parameters (Arms.update arm reward)

    define (Arms.predictive arm reward)
    @ state (Claim.All(names |> List.mapi (fun index name -> named name === updated[index])))
    @ state (Learning.updateIsBayesRule arm (named "θ") reward)

let private round: string =
    "Each round draws every arm's θ from its belief, pulls the arm with the highest draw, and updates that arm. "

let private gaussianUpdate: Topic =
    let example () =
        let after = Arms.update (Gaussian(0R, 1R, 1R)) 3R

        [
            "posterior mean" => Arms.mean after
            "posterior variance" => Arms.variance after
        ]

    {
        Name = "algorithm-1"
        Alias = Some "gaussian-update"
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
        Spec =
            [
                "Thompson.thompsonRound"
                "Arms.predictive"
                "Arms.update"
                "Learning.updateIsBayesRule"
            ]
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
        Alias = Some "beta-update"
        Title = "Thompson Sampling with Bernoulli rewards"
        Source = "Algorithm 2"
        Formulas = updateFormulas [ "α′"; "β′" ] (Beta(named "α", named "β"))
        Conditions = "The arm's rate is θ ∼ Beta(α, β), for any positive α and β. The reward R is 0 or 1."
        Meaning =
            round
            + "A success adds one to α, and a failure one to β. The last line says that this is Bayes' rule."
        Example = "Beta(5, 4) × Beta(2, 2) draws θ′ = (0.4, 0.7), and the pull succeeds.", example
        Spec =
            [
                "Thompson.thompsonRound"
                "Arms.predictive"
                "Arms.update"
                "Learning.updateIsBayesRule"
            ]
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
        Alias = None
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
        Alias = Some "equation-1"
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

let private regretBound: Topic =
    let example () =
        let squared = poweredRegret 2R thompson 4 uniform

        [
            "cumulative regret" => cumulativeRegret thompson 4 uniform
            "sum of r² over the 4 rounds" => squared
            "bound" => sqrt (squared * 4R)
        ]

    {
        Name = "regret-bound"
        Alias = Some "equation-3"
        Title = "Squared regret bounds cumulative regret"
        Source = "Equation 3"
        Formulas =
            fun () ->
                state (Bounds.cauchyStep anyPolicy anyHorizon pi)
                @ state (Bounds.regretBound (named "ℛ^2(π)") anyPolicy anyHorizon pi)
        Conditions =
            "Any policy and horizon. The squared regret is the sum of r² over all rounds. \
             A truncated value may replace it only for the rounds that the truncation covers."
        Meaning =
            "One number, the squared regret, limits cumulative regret at every horizon at once. \
             Minimising it is therefore a stationary problem that still serves the finite-horizon goal."
        Example = "Thompson Sampling on two uniform arms, for 4 rounds.", example
        Spec = [ "Regret.poweredRegret"; "Bounds.cauchyStep"; "Bounds.regretBound" ]
        Library = [ "PolicyResult.Value"; "ExactRegret.Compute" ]
    }

let private holderBound: Topic =
    let bound (power: Real) =
        4R ** (1R - 1R / power) * poweredRegret power thompson 4 uniform ** (1R / power)

    {
        Name = "holder-bound"
        Alias = None
        Title = "The bound for any power"
        Source = "Section 3.1, remark"
        Formulas = fun () -> state (Bounds.holderBound (named "p") anyPolicy anyHorizon pi)
        Conditions = "p > 1. The sum of r^p may run over all rounds; stopping it at T only sharpens the bound."
        Meaning =
            "Hölder's inequality gives a bound for each power. Above 2 it grows faster than √T. \
             Below 2 it grows more slowly than the minimax rate, so the infinite sum cannot be bounded over all priors."
        Example =
            "Thompson Sampling on two uniform arms, for 4 rounds.",
            fun () ->
                ("cumulative regret" => cumulativeRegret thompson 4 uniform)
                :: [ for power in [ 3R / 2R; 2R; 3R ] -> $"bound for p = {power}" => bound power ]
        Spec = [ "Regret.poweredRegret"; "Bounds.holderBound" ]
        Library = [ "SolveOptions.Power" ]
    }

let private finiteness: Topic =
    let formulas () =
        state (Finiteness.thompsonIsMartingale pi anyAllocation 0)
        @ define (Finiteness.informationGain pi)
        @ state (Finiteness.oneRoundBound pi)
        @ state (Finiteness.gainIsEntropyDrop pi)
        @ state (Finiteness.thompsonIsFinite anyHorizon pi)

    let example () =
        [
            "r² of the first round" => regret uniform (thompson uniform) ** 2R
            "its bound"
            => Finiteness.priceOfInformation uniform * Finiteness.informationGain uniform
            "sum of r² over 5 rounds" => poweredRegret 2R thompson 5 uniform
            "the bound for all rounds" => Finiteness.entropyBound uniform
        ]

    {
        Name = "proposition-1"
        Alias = Some "thompson-finite"
        Title = "Thompson Sampling has finite squared regret"
        Source = "Proposition 1"
        Formulas = formulas
        Conditions =
            "There are K arms, and every predictive reward is σ-sub-Gaussian. Rewards in [0, 1] have σ² = 1/4. \
             For Gaussian arms σ² is the noise variance plus the largest prior variance."
        Meaning =
            "A round's squared regret buys information about which arm is the best, and there is only so much to buy: \
             the entropy at the start. The last line holds for every T, so the sum over all rounds is finite."
        Example = "Two uniform arms.", example
        Spec =
            [
                "Finiteness.thompsonIsMartingale"
                "Finiteness.oneRoundBound"
                "Finiteness.gainIsEntropyDrop"
                "Finiteness.thompsonIsFinite"
            ]
        Library = [ "PosteriorSummary.ProbabilityBest" ]
    }

let all: Topic list =
    [
        gaussianUpdate
        betaUpdate
        nextRegret
        cumulative
        regretBound
        holderBound
        finiteness
    ]
