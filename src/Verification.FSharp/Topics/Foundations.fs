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

let private bayesRule (check: string) (arm: Arm) : Slot =
    checkedSlot "bayes-rule" check (state (Learning.updateIsBayesRule arm (named "θ") reward))

let private drawIsAllocation () : Slot =
    checkedSlot "draw-is-allocation" "algorithm-2/round" (state (Learning.roundFollowsAllocation anyValue pi))

let private roundInSpec: string list =
    [
        "Thompson.thompsonRound"
        "Learning.roundFollowsAllocation"
        "Arms.predictive"
        "Arms.update"
        "Learning.updateIsBayesRule"
    ]

let regretOfRound () : Slot =
    slot "regret-of-round" (state (Learning.regretIsShortfall pi anyAllocation))

let private jointUpdate () : Formula list =
    let model: JointGaussians.Model =
        {
            Centres = symbols 2 $"μ_#"
            Covariance = [ [ named "C_11"; named "C_12" ]; [ named "C_12"; named "C_22" ] ]
            Noise = named "τ²"
        }

    let after = JointGaussians.posterior model 0 reward

    state (named "μ′_2" === after.Centres[1])
    @ state (named "C′_22" === after.Covariance[1][1])
    |> abreast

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
        Source = "Algorithm 1"
        Slots =
            lazy
                [
                    checkedSlot "update" "algorithm-1/bayes-rule" (updateOf [ "μ′"; "σ′²" ] arm)
                    slot "predictive" (define (Arms.predictive arm reward))
                    bayesRule "algorithm-1/bayes-rule" arm
                    drawIsAllocation ()
                    slot "joint-update" (jointUpdate ())
                ]
        Example =
            worked
                (Independent [ Gaussian(0R, 1R, 1R); Known 0R ])
                Needs.gaussianPair
                ", after arm 1 gives the reward 3"
                example
        Spec = roundInSpec @ [ "JointGaussians.posterior" ]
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
        Source = "Algorithm 2"
        Slots =
            lazy
                [
                    checkedSlot "update" "algorithm-2/bayes-rule" (updateOf [ "α′"; "β′" ] arm)
                    slot "predictive" (define (Arms.predictive arm reward))
                    bayesRule "algorithm-2/bayes-rule" arm
                    drawIsAllocation ()
                    slot "gamma-update" (updateOf [ "a′"; "b′" ] (Gamma(named "a", named "b")))
                ]
        Example = worked uneven Needs.betaPair " draws θ′ = (0.4, 0.7), and the pull succeeds" example
        Spec = roundInSpec @ [ "GammaFamily.law"; "Scenarios.posterior" ]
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
        Source = "Section 3.1"
        Slots =
            lazy
                [
                    checkedSlot
                        "regret-is-shortfall"
                        "regret/two-arms"
                        (state (Learning.regretIsShortfall pi anyAllocation))
                    slot "regret" (define (regret pi anyAllocation))
                    slot "arm-regrets" (define (armRegrets pi).[0])
                    slot "expected-max" (define (expectedMax pi))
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
        Source = "Equation 1"
        Slots =
            lazy
                [
                    checkedSlot
                        "beliefs-replace-truth"
                        "cumulative-regret/exact"
                        (state (Learning.beliefsReplaceTruth anyPolicy anyHorizon pi))
                    slot "cumulative-regret" (define (cumulativeRegret anyPolicy anyHorizon pi))
                    regretOfRound ()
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
