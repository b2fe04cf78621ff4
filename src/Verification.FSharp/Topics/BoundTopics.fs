/// Section 3.1: squared regret, and the bounds on cumulative regret.
module internal R2Bandit.Verification.BoundTopics

open R2Bandit.Spec
open R2Bandit.Spec.Regret
open R2Bandit.Spec.Thompson

let private anySquaredRegret: ValueFunction =
    Truncated.squaredRegret anyLattice.Truncation anyPolicy

let private splitAtHorizon () : Formula list =
    state (
        Bounds.valueIsSumOverRounds
            {
                Policy = anyPolicy
                Value = anySquaredRegret
            }
            anyHorizon
            pi
    )

let private fourRounds: string = ", under Thompson Sampling for 4 rounds"

let private squared: Topic =
    let partialSums (belief: Belief) =
        [
            for rounds in [ 1; 2; 4 ] -> $"T = %d{rounds}" => poweredRegret 2R thompson rounds belief
        ]

    {
        Name = "squared-regret"
        Aliases = [ "value"; "value-function"; "V"; "R^2"; "faithful-stationarization" ]
        Title = "Squared regret"
        Source = "Section 3.1"
        Meaning =
            "Squaring each round's regret turns a sum that grows for ever into one finite number, which can be \
             minimised with no horizon in mind."
        Result =
            fun () ->
                [
                    show
                        "squared-regret/sum"
                        "A policy $Q$ starts from the belief $π$, and in round $t$ plays the allocation $q_t$ at the \
                         belief $π_t$. Its squared regret, or value, is"
                        (define (anySquaredRegret pi))
                ]
        Definitions =
            fun () ->
                [
                    Foundations.regretOfRound ()
                    say
                        "The part that falls in the first $T$ rounds:"
                        (define (poweredRegret 2R anyPolicy anyHorizon pi))
                ]
        Conditions =
            "What is squared is the expected regret at each belief, and not the loss that then occurs. The sum is \
             infinite for a policy that can stop learning while regret remains."
        Steps =
            fun () ->
                [
                    show
                        "squared-regret/sum"
                        "The sum has no last round and no discount. So after any number of rounds, what remains is \
                         the same quantity at a later belief:"
                        (splitAtHorizon ())
                    say
                        "That makes its minimisation a stationary problem, with a [Bellman \
                         equation](bellman-equation.md). It is finite for [Thompson Sampling](proposition-1.md), and \
                         it [bounds cumulative regret](regret-bound.md) at every horizon."
                        []
                ]
        Example =
            workedApart
                ("Thompson Sampling on two uniform arms: the sum over the first T rounds.",
                 fun () ->
                     partialSums uniform
                     @ [
                         "all rounds, truncated at 8"
                         => Truncated.squaredRegret 8 thompson (Bridge.inFloats uniform)
                     ])
                Needs.twoArms
                (asSolved,
                 fun belief ->
                     [
                         for policy in [ "r2"; "ids"; "ts" ] -> valueWithError policy (estimate policy belief)
                     ])
        Spec =
            [
                "Truncated.squaredRegret"
                "Regret.poweredRegret"
                "Bounds.valueIsSumOverRounds"
            ]
        Library = [ "PolicyResult.Value" ]
    }

let private regretBound: Topic =
    let example (belief: Belief) =
        let sum = poweredRegret 2R thompson 4 belief

        [
            "cumulative regret" => cumulativeRegret thompson 4 belief
            "sum of r² over the 4 rounds" => sum
            "bound" => sqrt (sum * 4R)
        ]

    {
        Name = "regret-bound"
        Aliases = [ "equation-3"; "cauchy-schwarz" ]
        Title = "Squared regret bounds cumulative regret"
        Source = "Equation 3"
        Meaning = "One number, the squared regret, limits cumulative regret at every horizon at once."
        Result =
            fun () ->
                [
                    show
                        "regret-bound/truncated"
                        "For every policy $Q$, belief $π$ and horizon $T$,"
                        (state (Bounds.regretBound (anySquaredRegret pi) anyPolicy anyHorizon pi))
                ]
        Definitions =
            fun () ->
                [
                    say
                        "Cumulative regret adds up each round's regret $r$, and squared regret its square:"
                        (define (cumulativeRegret anyPolicy anyHorizon pi) @ define (anySquaredRegret pi)
                         |> abreast)
                ]
        Conditions =
            "A truncated value may stand for the squared regret only over the rounds that the truncation covers."
        Steps =
            fun () ->
                [
                    show
                        "regret-bound/cauchy"
                        "An average of $T$ numbers is at most their root mean square, and the same holds for an \
                         expectation. So, with $ℛ^2_T$ the first $T$ terms of $ℛ^2$,"
                        (state (Bounds.cauchyStep anyPolicy anyHorizon pi))
                    show
                        "squared-regret/sum"
                        "The later terms are squares too, so including them only raises the bound:"
                        (splitAtHorizon ())
                ]
        Example = worked uniform Needs.betaPair fourRounds example
        Spec = [ "Regret.poweredRegret"; "Bounds.cauchyStep"; "Bounds.regretBound" ]
        Library = [ "PolicyResult.Value"; "ExactRegret.Compute" ]
    }

let private holderBound: Topic =
    let example (belief: Belief) =
        [
            "cumulative regret" => cumulativeRegret thompson 4 belief
            for power in [ 3R / 2R; 2R; 3R ] do
                $"bound for p = {power}"
                => 4R ** (1R - 1R / power) * poweredRegret power thompson 4 belief ** (1R / power)
        ]

    {
        Name = "holder-bound"
        Aliases = [ "holder"; "holder-inequality"; "why-square" ]
        Title = "The bound for any power"
        Source = "Section 3.1, remark"
        Meaning =
            "Every power of regret above 1 gives a bound on cumulative regret, but only the square gives the right \
             rate."
        Result =
            fun () ->
                [
                    show
                        "holder-bound/floats"
                        "For every policy $Q$, horizon $T$ and power $p > 1$,"
                        (state (Bounds.holderBound (named "p") anyPolicy anyHorizon pi))
                ]
        Definitions =
            fun () ->
                [
                    say
                        "where each round's regret $r$ is raised to that power:"
                        (define (poweredRegret (named "p") anyPolicy anyHorizon pi))
                ]
        Conditions = "The sum may run over all rounds; stopping it at $T$ only sharpens the bound."
        Steps =
            fun () ->
                [
                    say
                        "A mean is at most the $p$-th root of the mean $p$-th power, which is Hölder's inequality. \
                         Above 2 the bound grows faster than $T^(1/2)$, so it is loose. Below 2 it grows more slowly \
                         than any policy's worst regret can, so the infinite sum cannot be bounded over all priors."
                        []
                ]
        Example = worked uniform Needs.betaPair fourRounds example
        Spec = [ "Regret.poweredRegret"; "Bounds.holderBound" ]
        Library = [ "SolveOptions.Power" ]
    }

let private finiteness: Topic =
    let example (belief: Belief) =
        [
            "r² of the first round" => regret belief (thompson belief) ** 2R
            "its bound"
            => Finiteness.priceOfInformation belief * Finiteness.informationGain belief
            "sum of r² over 5 rounds" => poweredRegret 2R thompson 5 belief
            "the bound for all rounds" => Finiteness.entropyBound belief
        ]

    {
        Name = "proposition-1"
        Aliases = [ "thompson-finite"; "finiteness"; "entropy-bound" ]
        Title = "Thompson Sampling has finite squared regret"
        Source = "Proposition 1"
        Meaning =
            "Thompson Sampling's squared regret buys information about which arm is the best, and there is only so \
             much to buy."
        Result =
            fun () ->
                [
                    show
                        "proposition-1/statement"
                        "With $K$ arms whose rewards are $σ$-sub-Gaussian, the squared regret of any $T$ rounds, and \
                         so of all, satisfies"
                        (state (Finiteness.thompsonIsFinite anyHorizon pi))
                ]
        Definitions =
            fun () ->
                [
                    say
                        "$H$ is entropy, and $q^TS$ holds the arms' chances of being the best. What a round \
                         teaches, $g$, is how far it is expected to move them:"
                        (define (Finiteness.informationGain pi))
                ]
        Conditions =
            "$σ$ is that of a reward before it is seen. Rewards from 0 to 1 have $σ² = 1/4$. For Gaussian arms $σ²$ \
             is the noise variance plus the largest prior variance. By [the regret bound](regret-bound.md), \
             cumulative regret then grows no faster than $T^(1/2)$."
        Steps =
            fun () ->
                [
                    show
                        "proposition-1/one-round"
                        "An arm can cost much only if its reward depends on which arm is the best, and then pulling \
                         it teaches much. This is Russo and Van Roy's bound:"
                        (state (Finiteness.oneRoundBound pi))
                    show
                        "proposition-1/martingale"
                        "No pull changes the chances on average:"
                        (state (Finiteness.thompsonIsMartingale pi anyAllocation 0))
                    show
                        "proposition-1/entropy"
                        "So what a round teaches is the entropy that it removes, and all the rounds together cannot \
                         remove more than there was:"
                        (state (Finiteness.gainIsEntropyDrop pi))
                ]
        Example = worked uniform Needs.betaPair "" example
        Spec =
            [
                "Finiteness.thompsonIsMartingale"
                "Finiteness.oneRoundBound"
                "Finiteness.gainIsEntropyDrop"
                "Finiteness.thompsonIsFinite"
                "Statements.proposition1"
            ]
        Library = [ "PosteriorSummary.ProbabilityBest" ]
    }

let all: Topic list = [ squared; regretBound; holderBound; finiteness ]
