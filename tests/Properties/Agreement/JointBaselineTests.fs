/// The baselines, and what can be concluded, on priors whose arms depend on each other.
module Properties.JointBaselineTests

open System
open System.Collections.Generic
open Expecto
open R2Bandit
open R2Bandit.Beliefs
open Properties.Checks
open Properties.SampleArms
open Properties.SmallBandits

let private reals (numbers: float list) = List.map Spec.Real.ofFloat numbers

let private table (rows: float list list) =
    [ for row in rows -> row :> IReadOnlyList<float> ]

let private rows = [ [ 0.9; 0.4; 0.1 ]; [ 0.8; 0.6; 0.45 ]; [ 0.3; 0.5; 0.3 ] ]
let private weights, payoffs = [ 0.45; 0.35; 0.2 ], [ 1.0; 2.0; 3.0 ]

let private prior (kind: RewardKind) =
    JointPrior.FromScenarios(table rows, weights, kind, 0.25, payoffs)

let private model (shown: Spec.Scenarios.Shown) : Spec.Scenarios.Model =
    {
        Shown = shown
        Payoffs = reals payoffs
        Scenarios =
            [
                for weight, row in List.zip (reals weights) rows ->
                    {
                        Probability = weight
                        Means = reals row
                    }
            ]
    }

let private risesOf (arms: JointPrior) =
    let rises = Array.zeroCreate<float> arms.Count
    (ArmSet.Prior arms).WriteRisesOfBestMean(Span rises)
    rises

let private bestMean (scenarios: Spec.Scenarios.Model) =
    List.max (Spec.Beliefs.means (Spec.Scenarios.belief scenarios))

/// The trapezoid rule, with a step that is fine enough for a kink.
let private integral (integrand: Spec.Real -> Spec.Real) =
    0.001
    * List.sumBy (Spec.Real.ofFloat >> integrand >> float) [ -9.0 .. 0.001..9.0 ]

[<Tests>]
let tests =
    testList
        "baselines on joint priors"
        [
            test "on scenarios with payoffs they agree with the spec" {
                for kind, shown in
                    [
                        RewardKind.Bernoulli, Spec.Scenarios.Shown.Bernoulli
                        RewardKind.Exact, Spec.Scenarios.Shown.Exact
                    ] do
                    let scenarios, belief = model shown, ArmSet.Prior(prior kind)
                    let present = Spec.Scenarios.belief scenarios

                    let changes (quantity: Spec.Scenarios.Model -> Spec.Real) =
                        [
                            for k in 0..2 -> float (Spec.Scenarios.afterPull quantity scenarios k - quantity scenarios)
                        ]

                    let information = Array.zeroCreate<float> 3
                    MutualInformation.Write(belief, Span information)
                    let entropy = Spec.Scenarios.belief >> Spec.MutualIds.entropy
                    expectAllWithin 1e-12 information (List.map (~-) (changes entropy)) "information"
                    expectAllWithin 1e-12 (risesOf (prior kind)) (changes bestMean) "rises"

                    let topTwo = (Policy.Parse "top-two:0.5").SharesAt belief
                    expectAllWithin 1e-12 topTwo (floats (Spec.TopTwo.topTwo (Spec.Real.ofFloat 0.5) present)) "top-two"

                    for rounds in [ 0; 1; 2; 9 ] do
                        let now, shares =
                            Situation(belief, Played = Nullable(int64 rounds)), Array.zeroCreate<float> 3

                        (Policy.Parse "bayes-ucb").Definition.NewRule(3).Invoke(now, Span shares)
                        expectAllWithin 1e-15 shares (floats (Spec.UcbBayes.bayesUcb rounds present)) "bayes-ucb"
            }
            test "kg's rise under Gaussian noise is the integral, kinks and all" {
                let scenarios = model (Spec.Scenarios.Shown.Gaussian(Spec.Real.ofFloat 0.25))
                let features = [ [ 1.0; 0.0 ]; [ 0.5; 0.7 ]; [ -0.4; 1.0 ]; [ 0.1; -0.9 ] ]
                let one = Spec.Real.One

                let linear =
                    Spec.JointGaussians.linear (Spec.Real.ofFloat 0.2) one one (List.map reals features)

                for k in 0..2 do
                    let afterScenarios (y: Spec.Real) =
                        Spec.Scenarios.evidence scenarios k y
                        * bestMean (Spec.Scenarios.posterior scenarios k y)

                    let afterLinear (z: Spec.Real) =
                        let reward = linear.Centres[k] + z * sqrt (linear.Covariance[k][k] + one)

                        Spec.Special.normalDensity z
                        * List.max (Spec.JointGaussians.posterior linear k reward).Centres

                    let rise = (risesOf (prior RewardKind.Gaussian))[k]
                    expectWithin 1e-7 rise (integral afterScenarios - float (bestMean scenarios)) "scenarios"
                    let rise = (risesOf (JointPrior.FromFeatures(table features, normal 0.2 1.0)))[k]
                    expectWithin 1e-7 rise (integral afterLinear - float (List.max linear.Centres)) "features"
            }
            test "kl-ucb's bound is that of what a pull shows, times the payoff" {
                let belief = ArmSet.Prior((prior RewardKind.Bernoulli).Observe(2, 9L, 3.0))
                let kl = Spec.UcbKl.divergence (Spec.Known Spec.Real.One)

                let bound =
                    Spec.UcbKl.index kl (Spec.Real.ofInt 20) (Spec.Real.ofInt 9) (Spec.Real.ofInt 3)

                expectWithin 1e-12 (Policies.KlUcbPolicy().Bound(belief, 2, 20.0)) (3.0 * float bound) "bound"
            }
            test "exact and simulated conclusions agree" {
                // In the first two scenarios a win of the first arm makes the second known, and its pulls still count.
                let ruledOut = JointPrior.FromScenarios(table [ [ 0.0; 0.2 ]; [ 0.7; 0.6 ] ])

                for arms, truth in
                    [
                        prior RewardKind.Bernoulli, null
                        prior RewardKind.Bernoulli, [| 0.8; 0.5; 0.2 |]
                        ruledOut, [| 0.4; 0.5 |]
                    ] do
                    let policies, level = [ Policy.Parse "epsilon:0.4" ], Nullable 0.7

                    let exact =
                        ExactRegret.Compute(arms, policies, RegretOptions(8, Truth = truth, Declare = level))

                    let run =
                        Simulator.Run(arms, policies, SimulationOptions(8, Truth = truth, Declare = level))

                    let wanted, found = exact.Policies[0].Conclusions, run.Policies[0].Conclusions
                    expectWithin (4.0 * found.SimpleRegretError.Value) found.SimpleRegret wanted.SimpleRegret "loss"

                    for arm in 0 .. arms.Count - 1 do
                        let allowed = 4.0 * found.DeclaredError[arm] + 4e-4
                        expectWithin allowed found.Declared[arm] wanted.Declared[arm] "declared"

                        if not (isNull truth) then
                            expectWithin (4.0 * found.BiasError[arm]) found.Bias[arm] wanted.Bias[arm] "bias"
            }
            test "ids:mutual is refused where P(best) is sampled" {
                let arms = JointPrior.FromCorrelation(List.replicate 3 (normal 0.0 1.0), 0.3)
                expectRefused [ "sampled"; "Use ids" ] (fun () -> Solver.Solve(arms, [ Policy.Parse "ids:mutual" ]))
            }
        ]
