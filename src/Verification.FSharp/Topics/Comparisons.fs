/// More than two arms, and the policies that R2 is compared with.
module internal R2Bandit.Verification.Comparisons

open R2Bandit.Spec
open R2Bandit.Spec.Envelope
open R2Bandit.Spec.Baselines
open R2Bandit.Spec.Discounted
open R2Bandit.Spec.BaselineTheorems

let private picture () : Real * Real list * Real list * Allocation =
    named "c", symbols 3 $"a_#", symbols 3 $"b_#", symbols 3 $"q_#"

let private envelope: Topic =
    let formulas () =
        let c, a, b, q = picture ()

        define (objective c a b q)
        @ defineVector (bestMix c a b)
        @ define (chord (a[0], b[0]) (a[1], b[1]) (named "x"))
        @ define (bestReward c a b)
        @ state (envelopeGivesMinimum c a b)

    let solve (costs: Real list) =
        let means, label = [ 1R; 2R; 3R ], Display.vector Display.full costs

        [
            $"x̄ for b = %s{label}" => bestReward 4R means costs
            $"q̄ for b = %s{label}" ==> bestMix 4R means costs
        ]

    {
        Name = "convex-envelope"
        Aliases = []
        Title = "Many arms through the lower convex envelope"
        Source = "Section 6.1"
        Formulas = formulas
        Conditions =
            "Each arm is a point: its mean in a, and its future value in b. c is E max θ. \
             The envelope h(x) is the lowest point, or chord between two points, at x."
        Meaning =
            "Among the allocations with the same expected reward x, the least future value is h(x). \
             So the choice among any number of arms is the choice of one number."
        Example =
            "The paper's two cases, with a = (1, 2, 3) and c = 4.",
            fun () -> solve [ 1R; 2R; 5R ] @ solve [ 1R; 5R; 2R ]
        Spec =
            [
                "Envelope.lowerEnvelope"
                "Envelope.envelopeGivesMinimum"
                "Envelope.workedExamples"
            ]
        Library = [ "OnlineForm.Minimize" ]
    }

let private twoArms: Topic =
    let formulas () =
        let c, a, b, q = picture ()
        define (objective c a b q) @ state (twoArmsSuffice c a b q)

    let example () =
        let three = betas [ 8, 4; 1, 1; 2, 5 ]
        [ "Thompson Sampling" ==> Thompson.thompson three; "IDS" ==> Ids.ids three ]

    {
        Name = "two-arms-suffice"
        Aliases = []
        Title = "Some minimiser mixes at most two arms"
        Source = "Section 6.1"
        Formulas = formulas
        Conditions =
            "q̄ is the best of the single arms and the mixes of two, and q is any allocation. \
             The last line is the slope of J from q̄ towards q."
        Meaning =
            "A point of the envelope lies on one edge, which joins two arms. Where several minimisers tie, \
             the policies here play their average, so three identical arms get a third each."
        Example = "Beta(8, 4) × Beta(1, 1) × Beta(2, 5).", example
        Spec = [ "Envelope.twoArmsSuffice" ]
        Library = [ "Minimizer.Penalized"; "Minimizer.Ratio" ]
    }

let private greedyTopic: Topic =
    let example () =
        [
            "allocation" ==> greedy uneven
            "its regret" => Regret.regret uneven (greedy uneven)
            "Thompson Sampling's regret" => Regret.regret uneven (Thompson.thompson uneven)
        ]

    {
        Name = "greedy"
        Aliases = []
        Title = "The greedy policy"
        Source = "Section 4.1"
        Formulas = fun () -> defineVector (greedy pi) @ state (greedyHasLeastRegret pi anyAllocation)
        Conditions = "Any number of arms. Arms with the same highest mean share evenly."
        Meaning =
            "Greedy is the online form with no regularizer. It is the best for one round, \
             but can stay with the wrong arm for ever."
        Example = "Beta(5, 4) × Beta(2, 2).", example
        Spec = [ "Baselines.greedy"; "BaselineTheorems.greedyHasLeastRegret" ]
        Library = [ "GreedyAllocator.Allocate" ]
    }

let private ucb: Topic =
    let formulas () =
        define (ucbIndex (named "t") (named "N") (named "S"))
        @ state (ucb1FollowsIndex (List.zip (symbols 2 $"N_#") (symbols 2 $"S_#")))

    let example () =
        let history = [ 20R, 12R; 5R, 2R ]

        [
            "indices" ==> [ for pulls, total in history -> ucbIndex 25R pulls total ]
            "allocation" ==> ucb1 history
        ]

    {
        Name = "ucb1"
        Aliases = []
        Title = "Upper confidence bounds"
        Source = "Section 4.4"
        Formulas = formulas
        Conditions =
            "An arm has N pulls with total reward S, and t is the number of pulls of all arms so far. \
             The index is designed for rewards from 0 to 1."
        Meaning =
            "UCB1 ignores the prior. It pulls each arm once, and then the arm with the highest index. Ties are split \
             evenly."
        Example = "12 successes in 20 pulls, against 2 in 5.", example
        Spec = [ "Baselines.ucbIndex"; "Baselines.ucb1"; "BaselineTheorems.ucb1FollowsIndex" ]
        Library = [ "Ucb1Allocator.Allocate" ]
    }

let private knownHorizon: Topic =
    let formulas () =
        let later (belief: Belief) = named $"W_(T−1)({belief})"

        define (horizonCosts later pi).[0]
        @ define (horizonUpdate later pi)
        @ state (optimumBeatsEveryPolicy anyPolicy anyHorizon pi)

    {
        Name = "known-horizon"
        Aliases = [ "optimal" ]
        Title = "The optimum for a known horizon"
        Source = "Section 3.1"
        Formulas = formulas
        Conditions = "T rounds remain, and W is zero when none do. Arms with the same cost share evenly."
        Meaning =
            "This policy has the least cumulative regret at one horizon, so it is the floor for every comparison \
             there. It depends on the rounds that remain, which is what squared regret avoids."
        Example =
            "Cumulative regret over 5 rounds, on two uniform arms.",
            fun () ->
                [
                    "optimal" => leastRegret 5 uniform
                    "ts" => Regret.cumulativeRegret Thompson.thompson 5 uniform
                ]
        Spec =
            [
                "Baselines.leastRegret"
                "Baselines.horizonOptimal"
                "BaselineTheorems.optimumBeatsEveryPolicy"
            ]
        Library = [ "BackwardInduction.Solve" ]
    }

let private discounted: Topic =
    let formulas () =
        let gamma = named "γ"

        define (pullValues gamma anyValue pi).[0]
        @ define (discountedUpdate gamma anyValue pi)
        @ state (maximiserIsDeterministic gamma anyValue pi anyAllocation)

    {
        Name = "discounted-bellman"
        Aliases = [ "equation-2"; "equation-5" ]
        Title = "The Bellman equation for discounted reward"
        Source = "Equations 2 and 5"
        Formulas = formulas
        Conditions = "0 < γ < 1. Here V is the greatest discounted reward, and not a regret."
        Meaning =
            "The objective is linear in q, so no mix beats the best single arm. \
             The optimal policy is deterministic, and can settle on the wrong arm."
        Example =
            "Beta(5, 4) × Beta(2, 2) with γ = 0.9, learning for 4 rounds.",
            fun () ->
                [
                    "each arm's G" ==> pullValues (9R / 10R) (discountedValue (9R / 10R) 3) uneven
                ]
        Spec =
            [
                "Discounted.discountedUpdate"
                "Discounted.discountedValue"
                "BaselineTheorems.maximiserIsDeterministic"
            ]
        Library = [ "Policy.Gittins" ]
    }

let private gittinsTopic: Topic =
    let formulas () =
        let gamma, lambda, arm = named "γ", named "λ", Beta(named "α", named "β")
        let later (next: Arm) = symbol $"u{Arms.parameters next}"

        state (later arm === advantage gamma lambda later arm)
        @ state (indexIsFairRetirement gamma 1 arm lambda)

    let index (alpha: float, beta: float) =
        let arm = Beta(Float alpha, Float beta)
        $"{arm}", $"%.4f{float (gittinsIndex (Float 0.9) 60 arm)}"

    {
        Name = "gittins-index"
        Aliases = [ "gittins" ]
        Title = "The Gittins index"
        Source = "Section 3.2"
        Formulas = formulas
        Conditions =
            "Independent arms, and 0 < γ < 1. u is the gain from one more pull over retiring to a known arm that pays \
             λ. The index is the λ at which u is zero. A Beta arm is shown."
        Meaning =
            "Pulling the arm with the highest index solves the discounted problem. \
             The spec stops learning at a given depth, so its index approaches the true one from below."
        Example = "γ = 0.9, at depth 60.", fun () -> List.map index [ 1.0, 1.0; 2.0, 1.0; 1.0, 2.0 ]
        Spec =
            [
                "Discounted.advantage"
                "Discounted.gittinsIndex"
                "BaselineTheorems.indexIsFairRetirement"
            ]
        Library = [ "GittinsAllocator.Index" ]
    }

let manyArms: Topic list = [ envelope; twoArms ]

let rivals: Topic list =
    [ greedyTopic; ucb; knownHorizon; discounted; gittinsTopic ]
