/// Small joint priors, and short ways to ask about them.
module Properties.SampleScenarios

open System.Collections.Generic
open R2Bandit

let rows (table: float list list) =
    [| for row in table -> Array.ofList row :> IReadOnlyList<float> |]

/// Each scenario is its weight and its means.
let scenarios rewards (table: (float * float list) list) =
    JointPrior.FromScenarios(rows (List.map snd table), [| for weight, _ in table -> weight |], rewards)

/// Each arm is its mean and its deviation.
let correlated rho (arms: (float * float) list) =
    JointPrior.FromCorrelation([| for mean, sd in arms -> Belief.FromGaussian(mean, sd * sd) |], rho)

let twoWorlds =
    scenarios RewardKind.Bernoulli [ 0.3, [ 0.75; 0.1 ]; 0.7, [ 0.25; 0.9 ] ]

let threeWorlds =
    scenarios
        RewardKind.Bernoulli
        [
            1.0, [ 0.8; 1.0 / 3.0; 0.5 ]
            1.0, [ 0.2; 2.0 / 3.0; 0.5 ]
            2.0, [ 0.2; 1.0 / 3.0; 0.5 ]
        ]

let gaussianWorlds =
    scenarios RewardKind.Gaussian [ 0.5, [ 1.0; 0.4; -2.0 ]; 0.5, [ 0.0; 0.6; 0.0 ] ]

let poissonWorlds =
    scenarios RewardKind.Poisson [ 0.6, [ 2.0; 0.5 ]; 0.4, [ 0.7; 1.5 ] ]

let solve (prior: IReadOnlyList<Belief>) name =
    Solver.Solve(prior, [ Policy.Parse name ]).Policies[0]

let regret (prior: IReadOnlyList<Belief>) name (options: RegretOptions) =
    ExactRegret.Compute(prior, [ Policy.Parse name ], options).Policies[0].CumulativeRegret

let simulate (prior: IReadOnlyList<Belief>) name (options: SimulationOptions) =
    Simulator.Run(prior, [ Policy.Parse name ], options).Policies[0]
