/// The policies that R2 is compared with.
module internal R2Bandit.Verification.Comparisons

open R2Bandit.Spec
open R2Bandit.Spec.Baselines
open R2Bandit.Spec.Discounted
open R2Bandit.Spec.BaselineTheorems

let private gamma: Real = named "γ"

let private greedyTopic: Topic =
    let example (belief: Belief) =
        [
            "allocation" ==> greedy belief
            "its regret" => Regret.regret belief (greedy belief)
            "Thompson Sampling's regret" => Regret.regret belief (Thompson.thompson belief)
        ]

    {
        Name = "greedy"
        Aliases = [ "myopic" ]
        Source = "Section 4.1"
        Slots =
            lazy
                [
                    checkedSlot "greedy-has-least-regret" "greedy/exact" (state (greedyHasLeastRegret pi anyAllocation))
                    slot "greedy" (defineVector (greedy pi))
                    checkedSlot
                        "regret-is-shortfall"
                        "regret/two-arms"
                        (state (Learning.regretIsShortfall pi anyAllocation))
                ]
        Example = worked uneven Needs.fewArms "" example
        Spec =
            [
                "Baselines.greedy"
                "BaselineTheorems.greedyHasLeastRegret"
                "Even.even"
                "GreedyEpsilon.epsilon"
                "KnowledgeGradient.knowledgeGradient"
            ]
        Library = [ "GreedyPolicy.Allocate" ]
    }

let private ucb: Topic =
    let t, pulls, total = named "t", named "N", named "S"

    let history (arm: Arm) =
        Arms.count arm - 2R, (Arms.parameters arm).Head - 1R

    let example (arms: (Real * Real) list) =
        [
            "indices"
            ==> [ for count, sum in arms -> ucbIndex (List.sumBy fst arms) count sum ]
            "allocation" ==> ucb1 arms
        ]

    {
        Name = "ucb1"
        Aliases = [ "ucb"; "upper-confidence-bound" ]
        Source = "Section 4.4"
        Slots =
            lazy
                [
                    checkedSlot "ucb-index" "ucb1/floats" (define (ucbIndex t pulls total))
                    checkedSlot
                        "ucb-index-meets-hoeffding"
                        "ucb1/floats"
                        ((conclude (ucbIndexMeetsHoeffding t pulls total)).Tail)
                ]
        Example =
            workedApart
                ("12 successes in 20 pulls, against 2 in 5.", fun () -> example [ 20R, 12R; 5R, 2R ])
                Needs.counts
                (", counted from beta:1,1", Bridge.armsOf >> List.map history >> example)
        Spec =
            [
                "Baselines.ucbIndex"
                "Baselines.ucb1"
                "BaselineTheorems.ucb1FollowsIndex"
                "UcbKl.klUcb"
                "UcbBayes.bayesUcb"
            ]
        Library = [ "Ucb1Policy.Allocate" ]
    }

let private knownHorizon: Topic =
    let later (belief: Belief) = named $"W_(T−1)({belief})"

    let example (belief: Belief) =
        [
            "optimal" => leastRegret 5 belief
            "ts" => Regret.cumulativeRegret Thompson.thompson 5 belief
        ]

    {
        Name = "known-horizon"
        Aliases = [ "optimal"; "finite-horizon"; "backward-induction" ]
        Source = "Section 3.1"
        Slots =
            lazy
                [
                    checkedSlot "horizon-update" "known-horizon/equation" (define (horizonUpdate later pi))
                    checkedSlot
                        "optimum-beats-every-policy"
                        "known-horizon/exact"
                        (state (optimumBeatsEveryPolicy anyPolicy anyHorizon pi))
                    slot "horizon-costs" (defineForEachArm (horizonCosts later))
                ]
        Example = worked uniform Needs.betaPair ": cumulative regret over 5 rounds" example
        Spec =
            [
                "Baselines.leastRegret"
                "Baselines.horizonOptimal"
                "BaselineTheorems.optimumBeatsEveryPolicy"
            ]
        Library = [ "BackwardInduction.Solve" ]
    }

let private discounted: Topic =
    {
        Name = "discounted-bellman"
        Aliases = [ "equation-2"; "equation-5"; "discounted-reward"; "discounting" ]
        Source = "Equations 2 and 5"
        Slots =
            lazy
                [
                    checkedSlot
                        "discounted-update"
                        "discounted-bellman/exact"
                        (define (discountedUpdate gamma anyValue pi)
                         @ defineForEachArm (pullValues gamma anyValue)
                         |> abreast)
                    slot "discounted-reward" (define (discountedReward gamma (fun _ -> anyPolicy) anyHorizon pi))
                    checkedSlot
                        "maximiser-is-deterministic"
                        "discounted-bellman/exact"
                        (state (maximiserIsDeterministic gamma anyValue pi anyAllocation))
                ]
        Example =
            worked uneven Needs.betaPair " with γ = 0.9, learning for 4 rounds" (fun belief ->
                [
                    "each arm's G" ==> pullValues (9R / 10R) (discountedValue (9R / 10R) 3) belief
                ])
        Spec =
            [
                "Discounted.discountedUpdate"
                "Discounted.discountedValue"
                "BaselineTheorems.discountedReward"
                "BaselineTheorems.maximiserIsDeterministic"
            ]
        Library = [ "Policy.Gittins" ]
    }

let private gittinsTopic: Topic =
    let lambda, arm = named "λ", Beta(named "α", named "β")
    let later (next: Arm) = symbol $"u{Arms.parameters next}"

    let index (alpha: float, beta: float) =
        let arm = Beta(Float alpha, Float beta)
        $"{arm}", $"%.4f{float (gittinsIndex (Float 0.9) 60 arm)}"

    let atOwn (belief: Belief) =
        [
            for arm in Bridge.armsOf belief ->
                Display.arm arm, Display.digits 4 (float (Internals.gittinsIndex (9R / 10R) arm))
        ]

    {
        Name = "gittins-index"
        Aliases = [ "gittins" ]
        Source = "Section 3.2"
        Slots =
            lazy
                [
                    checkedSlot
                        "index-is-fair-retirement"
                        "gittins-index/retirement"
                        (state (indexIsFairRetirement gamma 1 arm lambda))
                    slot "advantage" (state (later arm === advantage gamma lambda later arm))
                ]
        Example =
            workedApart
                ("Each arm's index for γ = 0.9, at depth 60.", fun () -> List.map index [ 1.0, 1.0; 2.0, 1.0; 1.0, 2.0 ])
                Needs.fewArms
                (": each arm's index for γ = 0.9", atOwn)
        Spec =
            [
                "Discounted.advantage"
                "Discounted.gittinsIndex"
                "BaselineTheorems.indexIsFairRetirement"
            ]
        Library = [ "GittinsPolicy.Index" ]
    }

let all: Topic list = [ greedyTopic; ucb; knownHorizon; discounted; gittinsTopic ]
