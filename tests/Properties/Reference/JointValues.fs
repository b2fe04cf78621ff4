/// Values under joint priors, computed independently of this project.
module Properties.JointValues

open Expecto
open R2Bandit
open R2Bandit.Cli.Reproduction.Study
open Properties.Checks
open Properties.SampleScenarios

let private expectCovered relative prior (expected: (string * float) list) =
    for name, value in expected do
        let found = solve prior name
        expectRelative relative found.Value.Value value name
        expectWithin (found.ValueError.Value + 1e-6) found.Value.Value value $"the error of %s{name} covers"

[<Tests>]
let tests =
    testList
        "joint reference values"
        [
            test "without noise" {
                let slow = 2.8397321428571427

                for prior, improved, optimal in
                    [
                        JointModels.Revealing 8, 0.6891223393654338, 0.6891223393654338
                        JointModels.Pooled 8, 1.578125, 1.578125
                        JointModels.TwoClues 8, slow, 1.9825382812499983
                    ] do
                    expectCovered 1e-9 prior [ "ts", slow; "ids", slow; "ts+1", improved; "r2", optimal ]
            }

            test "two clues hold R2's regret under 2, while that of IDS grows with the arms" {
                for n in [ 8; 11 ] do
                    let total name =
                        regret (JointModels.TwoClues n) name (RegretOptions 30) |> Seq.last

                    expectWithin 1e-9 (total "ids") (float (n - 1) / 2.0) "ids"
                    expectWithin 1e-9 (total "r2") (2.0 - 0.01 * float (n - 1) / float n) "r2 pays for both clues"
            }

            test "with noise" {
                expectCovered 1e-3 twoWorlds [ "ts", 0.166684; "ids", 0.085543; "r2", 0.085075 ]
                expectCovered 1e-3 gaussianWorlds [ "ts", 0.945057; "r2", 0.578767 ]
                // Its shares jump, so plain grids scatter: those of spacing 0.005 to 0.013 give 0.6070 ± 0.0005.
                expectCovered 3e-3 gaussianWorlds [ "ids", 0.6070 ]
                expectCovered 1e-3 (JointModels.Prices 0.5) [ "ts", 1.06584; "ids", 0.502269; "r2", 0.438885 ]
                expectCovered 3e-3 threeWorlds [ "ts", 0.461422; "r2", 0.335587 ]
            }

            test "curves on three scenarios" {
                for name, total in [ "ts", 1.3127744422017043; "ids", 1.1331529858932243 ] do
                    expectRelative 1e-7 (regret threeWorlds name (RegretOptions 10) |> Seq.last) total name
            }

            test "close scenarios have the value of the diffusion" {
                // With a chance u of the first scenario the value solves V″ = −2ρ/(u(1 − u))², and is 0 at both ends.
                let first, second, start = [ 0.001; 0.0 ], [ -0.001; 0.0005 ], 0.4
                let signal = List.map2 (fun a b -> (a - b) ** 2.0) first second

                let ratio u q =
                    (q * (1.0 - u) * 0.0015 + (1.0 - q) * u * 0.001) ** 2.0
                    / (q * signal[0] + (1.0 - q) * signal[1])

                let least u =
                    Seq.min (seq { for q in 0.0..0.002..1.0 -> ratio u q })

                for name, rho in [ "ts", (fun u -> ratio u u); "r2", least ] do
                    let value =
                        seq { 0.00025..0.0005..1.0 }
                        |> Seq.averageBy (fun u ->
                            min start u * (1.0 - max start u) * 2.0 * rho u / (u * (1.0 - u)) ** 2.0)

                    let prior = scenarios RewardKind.Gaussian [ start, first; 1.0 - start, second ]
                    expectRelative 2e-3 (solve prior name).Value.Value value name
            }

            test "two correlated arms" {
                let prior = correlated 0.8 [ 0.2, 1.0; 0.0, 0.5 ]

                for name, value in [ "ts", 0.906; "ids", 0.5755; "r2", 0.572 ] do
                    expectRelative 0.015 (solve prior name).Value.Value value name
            }
        ]
