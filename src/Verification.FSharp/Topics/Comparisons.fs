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
        Title = "The greedy policy"
        Source = "Section 4.1"
        Meaning = "Pulling the leader is the best for one round, but can stay with the wrong arm for ever."
        Result =
            fun () ->
                [
                    show
                        "greedy/exact"
                        "No allocation $q$ has less regret in the next round:"
                        (state (greedyHasLeastRegret pi anyAllocation))
                ]
        Definitions =
            fun () ->
                [
                    say "Greedy maximises the expected reward, with $m$ the posterior means:" (defineVector (greedy pi))
                ]
        Conditions = "Any number of arms. Arms with the same highest mean share evenly."
        Steps =
            fun () ->
                [
                    show
                        "regret/two-arms"
                        "The oracle's reward does not depend on $q$:"
                        (state (Learning.regretIsShortfall pi anyAllocation))
                    say
                        "Greedy is the [online form](online-form.md) with no regularizer. An arm that falls behind by \
                         bad luck is not pulled, so nothing corrects its mean."
                        []
                ]
        Example = worked uneven Needs.fewArms "" example
        Spec = [ "Baselines.greedy"; "BaselineTheorems.greedyHasLeastRegret" ]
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
        Title = "Upper confidence bounds"
        Source = "Section 4.4"
        Meaning = "UCB1 ignores the prior, and pulls the arm whose mean could plausibly be the highest."
        Result =
            fun () ->
                [
                    show
                        "ucb1/floats"
                        "After $t$ pulls in all, an arm with $N$ pulls and the total reward $S$ has the index"
                        (define (ucbIndex t pulls total))
                ]
        Definitions = fun () -> []
        Conditions =
            "The arm with the highest index is pulled, so each is tried once first. Ties are split evenly. The index \
             is designed for rewards from 0 to 1."
        Steps =
            fun () ->
                [
                    show
                        "ucb1/floats"
                        "Hoeffding's inequality bounds the chance that an average of $N$ rewards falls short of the \
                         true mean by a given amount. The index puts that bound at $t^(−4)$:"
                        ((conclude (ucbIndexMeetsHoeffding t pulls total)).Tail)
                    say
                        "So an arm is rarely underrated, and one that is left alone rises slowly until it is tried \
                         again."
                        []
                ]
        Example =
            workedApart
                ("12 successes in 20 pulls, against 2 in 5.", fun () -> example [ 20R, 12R; 5R, 2R ])
                Needs.counts
                (", counted from beta:1,1", Bridge.armsOf >> List.map history >> example)
        Spec = [ "Baselines.ucbIndex"; "Baselines.ucb1"; "BaselineTheorems.ucb1FollowsIndex" ]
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
        Title = "The optimum for a known horizon"
        Source = "Section 3.1"
        Meaning =
            "When the number of rounds is known, backward induction gives the least cumulative regret, a floor for \
             every comparison at that horizon."
        Result =
            fun () ->
                [
                    show
                        "known-horizon/equation"
                        "With $T$ rounds to go, the least regret is"
                        (define (horizonUpdate later pi))
                    show
                        "known-horizon/exact"
                        "and no policy $Q$ does better:"
                        (state (optimumBeatsEveryPolicy anyPolicy anyHorizon pi))
                ]
        Definitions =
            fun () ->
                [
                    say
                        "A pull of arm $k$ costs its regret $d_k$ now, and the least regret from the next belief \
                         $π′$:"
                        (defineForEachArm (horizonCosts later))
                ]
        Conditions = "$W_0 = 0$. Two arms are shown, and arms with the same cost share evenly."
        Steps =
            fun () ->
                [
                    say
                        "The last round has no future, so its best pull is the greedy one. Knowing the best for $T − \
                         1$ rounds from every belief gives the best for $T$. The choice depends on the rounds that \
                         remain, which is what [squared regret](squared-regret.md) avoids. Where there are too many \
                         beliefs to visit, [an index](near-optimal.md) can stand in."
                        []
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
        Title = "The Bellman equation for discounted reward"
        Source = "Equations 2 and 5"
        Meaning =
            "Discounting also makes the problem stationary, but its best policy has no need to mix, and can settle \
             on the wrong arm."
        Result =
            fun () ->
                [
                    show
                        "discounted-bellman/exact"
                        "For $0 < γ < 1$, the greatest discounted reward $V$ that any policy has satisfies"
                        (define (discountedUpdate gamma anyValue pi)
                         @ defineForEachArm (pullValues gamma anyValue)
                         |> abreast)
                ]
        Definitions =
            fun () ->
                [
                    say
                        "A policy $Q$ that pulls arm $A_t$ in round $t$ has the discounted reward"
                        (define (discountedReward gamma (fun _ -> anyPolicy) anyHorizon pi))
                ]
        Conditions =
            "On this page $V$ is a reward, and not a regret. $m_k$ is the mean of arm $k$, and $π′$ the belief after \
             a pull of it."
        Steps =
            fun () ->
                [
                    show
                        "discounted-bellman/exact"
                        "After the first round the same sum remains, times $γ$. The objective is linear in $q$, so no \
                         mix beats the best single arm:"
                        (state (maximiserIsDeterministic gamma anyValue pi anyAllocation))
                    say "Late rounds count for little, so there comes a point at which learning no longer pays." []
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
        Title = "The Gittins index"
        Source = "Section 3.2"
        Meaning =
            "Under discounting each arm can be given a price on its own, and pulling the dearest is the best policy."
        Result =
            fun () ->
                [
                    show
                        "gittins-index/retirement"
                        "An arm's index is the known reward $λ$ that it is just worth. With $V$ the greatest \
                         discounted reward against that known arm,"
                        (state (indexIsFairRetirement gamma 1 arm lambda))
                ]
        Definitions =
            fun () ->
                [
                    say
                        "It is the $λ$ at which $u$, the gain from one more pull over retiring to $λ$, is zero:"
                        (state (later arm === advantage gamma lambda later arm))
                ]
        Conditions =
            "Independent arms, and $0 < γ < 1$. A Beta arm is shown. The spec stops learning at a given depth, so its \
             index approaches the true one from below."
        Steps =
            fun () ->
                [
                    say
                        "A known arm teaches nothing, so whoever turns to it stays. That leaves one choice, when to \
                         retire, and a higher $λ$ only makes retiring better. Gittins's theorem says that these \
                         prices also order several unknown arms; `gittins-index/optimal` checks that on small \
                         problems."
                        []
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
