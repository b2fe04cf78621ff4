/// A finite joint prior, with any law for what a pull shows and with a payoff for each arm.
module internal R2Bandit.Spec.Scenarios

open MathNet.Numerics
open R2Bandit.Spec.Special

/// What a pull shows of its arm's mean.
[<RequireQualifiedAccess>]
type Shown =
    | Bernoulli
    | Gaussian of noise: Real
    | Poisson
    | Exact

type Model =
    {
        Shown: Shown
        /// An arm's reward is its payoff times what it shows.
        Payoffs: Real list
        /// Their means are those of what is shown.
        Scenarios: Scenario list
    }

/// The belief about the mean rewards, from which regrets and information follow.
let belief (model: Model) : Belief =
    Finite
        [
            for scenario in model.Scenarios ->
                { scenario with
                    Means = List.map2 (*) model.Payoffs scenario.Means
                }
        ]

/// The chance, or the density, of showing y.
let likelihood (shown: Shown) (y: Real) (mean: Real) : Real =
    match shown, y with
    | Shown.Bernoulli, _ when y = 1R -> mean
    | Shown.Bernoulli, _ when y = 0R -> 1R - mean
    | Shown.Gaussian noise, _ -> normalDensity ((y - mean) / sqrt noise) / sqrt noise
    | Shown.Poisson, _ when y >= 0R && float y = floor (float y) ->
        Real.ofFloat (
            float mean ** float y
            * exp (-(float mean) - SpecialFunctions.GammaLn(float y + 1.0))
        )
    | Shown.Exact, _ when y = mean -> 1R
    | _ -> 0R

/// The predictive chance, or density, that arm k shows y.
let evidence (model: Model) (k: int) (y: Real) : Real =
    model.Scenarios
    |> List.sumBy (fun scenario -> scenario.Probability * likelihood model.Shown y scenario.Means[k])

/// Bayes' rule. What every scenario rules out is refused, and a scenario that is ruled out is dropped.
let posterior (model: Model) (k: int) (y: Real) : Model =
    let total = evidence model k y

    if total = 0R then
        invalidArg (nameof y) $"In no scenario of '{Finite model.Scenarios}' can arm %d{k + 1} show {y}."

    let reweigh (scenario: Scenario) =
        { scenario with
            Probability = scenario.Probability * likelihood model.Shown y scenario.Means[k] / total
        }

    { model with
        Scenarios =
            model.Scenarios
            |> List.map reweigh
            |> List.filter (fun each -> each.Probability > 0R)
    }

/// E[f(π′) | A = k], where a pull shows one of a few things.
let afterPull (quantity: Model -> Real) (model: Model) (k: int) : Real =
    let possible =
        match model.Shown with
        | Shown.Bernoulli -> [ 0R; 1R ]
        | Shown.Exact -> List.distinct [ for scenario in model.Scenarios -> scenario.Means[k] ]
        | Shown.Gaussian _
        | Shown.Poisson -> invalidArg (nameof model) "A pull can show infinitely many things."

    possible
    |> List.filter (fun y -> evidence model k y > 0R)
    |> List.sumBy (fun y -> evidence model k y * quantity (posterior model k y))
