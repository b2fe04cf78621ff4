namespace R2Bandit.Verification

open System.Collections.Generic
open R2Bandit.Spec

/// The priors at which a search decided its claim, so that it can say how far it looked.
[<Sealed>]
type internal Coverage() =
    let spans = SortedDictionary<string, float * float>(System.StringComparer.Ordinal)
    let mutable count = 0

    let note (what: string) (number: Real) : unit =
        let low, high = spans.GetValueOrDefault(what, (infinity, -infinity))
        spans[what] <- min low (float number), max high (float number)

    member _.Add(prior: Belief) : unit =
        count <- count + 1

        match prior with
        | Finite scenarios -> note "scenarios" (Real.ofInt scenarios.Length)
        | _ ->
            for arm in Bridge.armsOf prior do
                match arm with
                | Beta(alpha, beta) -> List.iter (note "Beta shapes") [ alpha; beta ]
                | Gaussian(mean, variance, _) ->
                    note "Gaussian means" mean
                    note "Gaussian variances" variance
                | Gamma(shape, rate) ->
                    note "Gamma shapes" shape
                    note "Gamma rates" rate
                | Known _ -> ()

    member _.Count: int = count

    /// As in "Beta shapes from 0.001 to 1e+05, scenarios from 1 to 6".
    member _.Spans: string =
        [
            for KeyValue(what, (low, high)) in spans ->
                $"%s{what} from %s{Display.digits 2 low} to %s{Display.digits 2 high}"
        ]
        |> String.concat ", "
