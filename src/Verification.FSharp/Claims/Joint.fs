/// Carries a finite joint prior, with its kind of rewards and its payoffs, between the library and the spec.
[<RequireQualifiedAccess>]
module internal R2Bandit.Verification.Joint

open System.Collections.Generic
open R2Bandit.Spec

let toSpec (prior: R2Bandit.JointPrior) : Scenarios.Model =
    match prior.Joint with
    | :? R2Bandit.Beliefs.ScenarioBelief as belief ->
        let table, logs = belief.Table, List.ofArray (belief.LogWeights.ToArray())
        let heaviest = List.max logs

        // A logarithm has lost a few of its weight's last digits.
        let weights =
            [
                for each in logs -> Decimals.meantWithin (2e-15 * (1.0 + heaviest - each)) (exp (each - heaviest))
            ]

        let total = List.sum weights

        {
            Shown =
                match table.Law with
                | law when law = R2Bandit.Beliefs.RewardLaw.Bernoulli -> Scenarios.Shown.Bernoulli
                | law when law = R2Bandit.Beliefs.RewardLaw.Poisson -> Scenarios.Shown.Poisson
                | law when law = R2Bandit.Beliefs.RewardLaw.Exact -> Scenarios.Shown.Exact
                | _ -> Scenarios.Shown.Gaussian(Decimals.meant table.NoiseVariance)
            Payoffs = List.init table.ArmCount (table.Payoff >> Decimals.meant)
            Scenarios =
                [
                    for weight, scenario in Seq.zip weights (belief.Possible.ToArray()) do
                        let means = table.Observed(scenario).ToArray()

                        {
                            Probability = weight / total
                            Means = [ for mean in means -> Decimals.meant mean ]
                        }
                ]
        }
    | _ -> Runner.refuse "A claim can be checked at a prior of scenarios, but not at jointly Gaussian arms."

let toLibrary (model: Scenarios.Model) : R2Bandit.JointPrior =
    let floats (numbers: Real list) : IReadOnlyList<float> =
        [| for number in numbers -> float number |]

    let kind, noise =
        match model.Shown with
        | Scenarios.Shown.Bernoulli -> R2Bandit.RewardKind.Bernoulli, 1.0
        | Scenarios.Shown.Poisson -> R2Bandit.RewardKind.Poisson, 1.0
        | Scenarios.Shown.Exact -> R2Bandit.RewardKind.Exact, 1.0
        | Scenarios.Shown.Gaussian noise -> R2Bandit.RewardKind.Gaussian, float noise

    R2Bandit.JointPrior.FromScenarios(
        [| for each in model.Scenarios -> floats each.Means |],
        floats (model.Scenarios |> List.map _.Probability),
        kind,
        noise,
        floats model.Payoffs
    )

/// Whether a pull shows one of a few things, so that the spec can average over it.
let canPull (model: Scenarios.Model) : bool =
    model.Shown.IsBernoulli || model.Shown.IsExact

/// The priors that such a pull of arm k can lead to, each with its chance.
let successors (model: Scenarios.Model) (k: int) : (Real * Scenarios.Model) list =
    if model.Shown.IsExact then
        List.distinct [ for each in model.Scenarios -> each.Means[k] ]
    else
        [ 0R; 1R ]
    |> List.map (fun shown -> Scenarios.evidence model k shown, shown)
    |> List.filter (fun (chance, _) -> chance > 0R)
    |> List.map (fun (chance, shown) -> chance, Scenarios.posterior model k shown)

/// Whether two arms tie for the best in some scenario.
let hasTies (model: Scenarios.Model) : bool =
    model.Scenarios
    |> List.exists (fun each ->
        let means = List.map2 (*) model.Payoffs each.Means
        means |> List.filter ((=) (List.max means)) |> List.length > 1)
