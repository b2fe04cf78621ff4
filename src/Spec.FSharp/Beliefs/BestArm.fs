/// Splits a belief by which arm is the best. Every regret, covariance and information follows from the split.
module internal R2Bandit.Spec.BestArm

open System.Runtime.CompilerServices
open R2Bandit.Spec.Special

/// A tie goes to the later arm, as in the paper's P(θ1 ≤ θ2).
let among (means: Real list) : int =
    List.findIndexBack ((=) (List.max means)) means

let private ofScenarios (scenarios: Scenario list) : BestCase list =
    let arms = List.init scenarios.Head.Means.Length id

    [
        for k in arms do
            let part = scenarios |> List.filter (fun scenario -> among scenario.Means = k)

            {
                Chance = part |> List.sumBy _.Probability
                PartialMeans =
                    [
                        for j in arms -> part |> List.sumBy (fun each -> each.Probability * each.Means[j])
                    ]
            }
    ]

/// Weighting a Beta law by θ adds a success to it.
let private withSuccess (arm: Arm) : Arm = Arms.update arm 1R

/// Where a law weighted by θ stays in its family, a partial mean is a mean times another chance.
let private ofChances (weighted: Arm -> Arm) (chance: Arm list -> int -> Real) (arms: Arm list) : BestCase list =
    let partialMean (k: int) (j: int) (arm: Arm) =
        Arms.mean arm * chance (List.updateAt j (weighted arm) arms) k

    List.init arms.Length (fun k ->
        {
            Chance = chance arms k
            PartialMeans = List.mapi (partialMean k) arms
        })

let private ofGaussianPair (arms: Arm list) : BestCase list =
    let spread = sqrt (List.sumBy Arms.variance arms)

    List.init 2 (fun k ->
        let z = (Arms.mean arms[k] - Arms.mean arms[1 - k]) / spread

        let partialMean (j: int) (arm: Arm) =
            let shift = Arms.variance arm * normalDensity z / spread
            Arms.mean arm * normalCdf z + (if j = k then shift else -shift)

        {
            Chance = normalCdf z
            PartialMeans = List.mapi partialMean arms
        })

let private ofArms (arms: Arm list) : BestCase list =
    let families = Arms.families arms

    if arms.IsEmpty || not (List.forall Arms.isValid arms) then
        invalidArg (nameof arms) $"'{Independent arms}' needs arms whose shapes and variances are finite and positive."
    elif families.Length > 1 then
        let mixed = String.concat " and " (List.sort families)
        invalidArg (nameof arms) $"'{Independent arms}' mixes %s{mixed} arms. Use one family."
    elif BetaChance.isPolynomial arms then
        ofChances withSuccess BetaChance.byPolynomials arms
    elif arms.Length <> 2 then
        Quadrature.bestCases arms
    elif arms |> List.exists _.IsGaussian then
        ofGaussianPair arms
    elif arms |> List.exists _.IsGamma then
        ofChances GammaFamily.sizeBiased (fun pair k -> GammaFamily.above pair[k] pair[1 - k]) arms
    else
        ofChances withSuccess (fun pair k -> BetaChance.above pair[k] pair[1 - k]) arms

let private isJointLaw (scenarios: Scenario list) : bool =
    Real.tied (scenarios |> List.sumBy _.Probability) 1R
    && scenarios
       |> List.forall (fun each -> each.Probability >= 0R && each.Means.Length = scenarios.Head.Means.Length)

let private split (belief: Belief) : BestCase list =
    match belief with
    | Independent arms -> ofArms arms
    | Finite scenarios when isJointLaw scenarios -> ofScenarios scenarios
    | _ -> invalidArg (nameof belief) $"'{belief}' needs probabilities that sum to 1, and a mean for every arm."

/// A minimisation asks about one belief many times.
let private splits = ConditionalWeakTable<Belief, BestCase list>()

let cases (belief: Belief) : BestCase list = splits.GetValue(belief, split)
