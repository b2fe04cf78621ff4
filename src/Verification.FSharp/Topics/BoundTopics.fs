/// Section 3.1: the bounds on cumulative regret.
module internal R2Bandit.Verification.BoundTopics

open R2Bandit.Spec
open R2Bandit.Spec.Regret
open R2Bandit.Spec.Thompson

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
        Aliases = [ "equation-3" ]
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
        Aliases = []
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
        Aliases = [ "thompson-finite" ]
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

let all: Topic list = [ regretBound; holderBound; finiteness ]
