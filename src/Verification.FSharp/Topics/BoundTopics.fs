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
        Source = "Section 3.1"
        Slots =
            lazy
                [
                    checkedSlot "squared-regret" "squared-regret/sum" (define (anySquaredRegret pi))
                    Foundations.regretOfRound ()
                    slot "powered-regret" (define (poweredRegret 2R anyPolicy anyHorizon pi))
                    checkedSlot "split-at-horizon" "squared-regret/sum" (splitAtHorizon ())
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
        let value = Library.valueOf (estimate "ts" belief)

        [
            "cumulative regret" => cumulativeRegret thompson 4 belief
            roughly "squared regret over all rounds, as `solve` estimates it" [ value ]
            roughly "bound" [ sqrt (value * 4R) ]
            "sum of r² over the 4 rounds" => sum
            "the sharper bound from those rounds alone" => sqrt (sum * 4R)
        ]

    {
        Name = "regret-bound"
        Aliases = [ "equation-3"; "cauchy-schwarz" ]
        Source = "Equation 3"
        Slots =
            lazy
                [
                    checkedSlot
                        "regret-bound"
                        "regret-bound/truncated"
                        (state (Bounds.regretBound (anySquaredRegret pi) anyPolicy anyHorizon pi))
                    slot
                        "cumulative-regret"
                        (define (cumulativeRegret anyPolicy anyHorizon pi) @ define (anySquaredRegret pi)
                         |> abreast)
                    checkedSlot "cauchy-step" "regret-bound/cauchy" (state (Bounds.cauchyStep anyPolicy anyHorizon pi))
                    checkedSlot "split-at-horizon" "squared-regret/sum" (splitAtHorizon ())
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
        Source = "Section 3.1, remark"
        Slots =
            lazy
                [
                    checkedSlot
                        "holder-bound"
                        "holder-bound/floats"
                        (state (Bounds.holderBound (named "p") anyPolicy anyHorizon pi))
                    slot "powered-regret" (define (poweredRegret (named "p") anyPolicy anyHorizon pi))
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
        Source = "Proposition 1"
        Slots =
            lazy
                [
                    checkedSlot
                        "thompson-is-finite"
                        "proposition-1/statement"
                        (state (Finiteness.thompsonIsFinite anyHorizon pi))
                    slot "information-gain" (define (Finiteness.informationGain pi))
                    checkedSlot "one-round-bound" "proposition-1/one-round" (state (Finiteness.oneRoundBound pi))
                    checkedSlot
                        "thompson-is-martingale"
                        "proposition-1/martingale"
                        (state (Finiteness.thompsonIsMartingale pi anyAllocation 0))
                    checkedSlot "gain-is-entropy-drop" "proposition-1/entropy" (state (Finiteness.gainIsEntropyDrop pi))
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
