/// Values computed elsewhere: posteriors and tails with mpmath at 20 to 400 digits, and published Gittins indices.
module Properties.PosteriorValues

open Expecto
open R2Bandit
open R2Bandit.Mathematics
open R2Bandit.Policies
open Properties.Checks
open Properties.SampleArms

let private expectAllRelative tolerance (actual: float seq) (expected: float list) label =
    Seq.iter2 (fun got wanted -> expectRelative tolerance got wanted label) actual expected

/// P(θ ≤ x), P(θ > x), E (x − θ)₊ and E (θ − x)₊.
let private tails =
    [
        beta 1e-3 1e-3, 0.3, [ 0.4995769621397; 0.5004230378603; 0.1496951599228; 0.3496951599228 ]
        beta 1e-3 1e12, 1e-12, [ 0.9997803916424; 2.196083575856e-4; 9.991487027964e-13; 1.487027964201e-16 ]
        beta 1e12 1e12, 0.500003, [ 1.0; 1.075986835576e-17; 2.999999999975e-6; 4.366604218353e-25 ]
        beta 1e8 1e8, 0.49999, [ 0.3886487055193; 0.6113512944807; 9.665197766565e-6; 1.966519776657e-5 ]
        beta 5 1e9, 1e-12, [ 8.326391947482e-18; 1.0; 1.387897211204e-30; 4.998999975e-9 ]
        beta 2.5 40, 0.6, [ 1.0; 1.147237114093e-14; 0.5411764705882; 1.145019980715e-16 ]
        beta 3e5 2e11, 1.49e-6, [ 1.269944821778e-4; 0.9998730055178; 8.399837203076e-14; 9.997834001747e-9 ]
        normal 0 1, -37.0, [ 5.72557122252458e-300; 1.0; 1.5451991905122e-301; 37.0 ]
        normal 0 1, 6.5, [ 0.99999999995984; 4.01600058385912e-11; 6.5; 5.91562352544253e-12 ]
        normal 0 1, -2.0, [ 0.0227501319481792; 0.977249868051821; 0.00849070261682964; 2.00849070261683 ]
    ]

/// P(the first arm is best), the regret of the second, and the information of the first.
let private pairs =
    [
        beta 1 1, beta 1e12 1e-3, [ 1e-15; 5.004999999995e-28; 2.499999999995e-16 ]
        beta 300 700, beta 700 300, [ 6.324848377416e-74; 7.853475796367e-77; 2.545670681437e-75 ]
        beta 3 9000, beta 7 11000, [ 0.1495596310522; 2.5316274432e-5; 1.18553516471e-8 ]
        beta 20 480, beta 500 20, [ 4.22453393364e-237; 4.479615570454e-240; 9.345681097951e-238 ]
        beta 1 1e12, beta 5 1000, [ 1.010035044964e-45; 1.010035044958e-57; 2.525087607329e-68 ]
        beta 2 30, beta 1e-3 1e-3, [ 0.4985222848036; 0.03114054062034; 9.705526490799e-10 ]
    ]

/// E max, P(best) and information.
let private crowds =
    [
        [ beta 0.5 1.5; beta 300 500; beta 1e-3 1; known 0.35 ],
        0.43799056880004,
        [ 0.27187596100596; 0.67712948865365; 8.5957354967362e-4; 0.050134976790718 ],
        [ 0.046699390779557; 5.7839489127559e-5; 3.6665841048636e-4; 0.0 ]

        [ normal 0 1e6; normal 1 1e-12; normal 1.000001 4e-12; known 1 ],
        399.44248065616,
        [ 0.49960105716137; 0.11505677743201; 0.30814623639712; 0.077195929009507 ],
        [ 636619.54103185; 1.5998804088451e-13; 1.1517887403858e-12; 0.0 ]
    ]

/// E max, and the allocations of Thompson Sampling and IDS.
let private allocations =
    [
        [ beta 5 4; beta 2 3; beta 30 22; beta 1 2 ],
        0.670531406852609,
        [
            0.36547877429215314
            0.14058484770949284
            0.36506030187754923
            0.12887607612080504
        ],
        [ 1.0; 0.0; 0.0; 0.0 ]

        [ normal 0 1; normal 0.9 0.01; normal -1 2.25 ],
        1.0690274273836502,
        [ 0.1741925992358895; 0.7310344397498575; 0.09477296101425205 ],
        [ 0.18754832828833598; 0.812451671711664; 0.0 ]
    ]

/// Beta indices from the R package gittins; Gaussian ones from Powell (2007), Table 10.2, which has four digits.
let private indices =
    [
        0.9, beta 1 1, 0.702887, 1e-5
        0.9, beta 2 1, 0.800056, 1e-5
        0.9, beta 1 2, 0.500128, 1e-5
        0.95, normal 0 1, 0.9956, 2e-4
        0.95, normal 0 0.5, 0.6343, 2e-4
    ]

let private simulatesTo (arms: Belief list) options tolerance (expected: (Policy * float) list) =
    let result =
        Simulator.Run(Array.ofList arms, Array.ofList (List.map fst expected), options)

    for simulated, (policy, regret) in Seq.zip result.Policies expected do
        expectRelative tolerance (Seq.last simulated.CumulativeRegret) regret $"{policy}"

[<Tests>]
let tests =
    testList
        "posterior values"
        [
            for arm, x, expected in tails do
                test $"tails of {arm} at {x}" {
                    let summary = summarize [ known x; arm ]
                    expectAllRelative 1e-9 (Seq.append summary.ProbabilityBest (Seq.rev summary.Regret)) expected "tail"
                }

            for first, second, expected in pairs do
                test $"{first} against {second}" {
                    let summary = summarize [ first; second ]

                    let actual =
                        [ summary.ProbabilityBest[0]; summary.Regret[1]; summary.Information[0] ]

                    expectAllRelative 1e-9 actual expected "relative accuracy"
                }

            for arms, expectedMax, chances, information in crowds do
                test $"wide beside narrow, from {arms.Head}" {
                    let summary = summarize arms
                    expectRelative 1e-10 summary.ExpectedMax expectedMax "E max"
                    expectAllRelative 1e-9 summary.ProbabilityBest chances "P(best)"
                    expectAllRelative 1e-9 summary.Information information "information"
                }

            for arms, expectedMax, thompson, ids in allocations do
                test $"allocations, from {arms.Head}" {
                    expectWithin 1e-9 (summarize arms).ExpectedMax expectedMax "E max"
                    expectAllWithin 1e-9 (allocationOf Policy.ThompsonSampling arms) thompson "ts"
                    expectAllWithin 1e-9 (allocationOf Policy.Ids arms) ids "ids"
                }

            for discount, arm, index, tolerance in indices do
                test $"Gittins index of {arm} at {discount}" {
                    expectWithin tolerance (GittinsPolicy(discount).Index arm) index "index"
                }

            test "a Gaussian Gittins index shifts and scales with the rewards" {
                let index = GittinsPolicy(0.95).Index(Belief.FromGaussian(7, 50, 100))
                expectWithin 2e-3 index (7.0 + 10.0 * 0.6343) "index"
            }

            test "simulated regret on ten uniform arms" {
                [ Policy.ThompsonSampling, 28.08; Policy.Ucb1, 130.64 ]
                |> simulatesTo (List.replicate 10 (beta 1 1)) (SimulationOptions(1000, Trials = 20_000)) 0.025
            }

            test "simulated regret of one Gaussian arm against a known one" {
                [ Policy.ThompsonSampling, 4.553; Policy.R2, 2.998 ]
                |> simulatesTo [ normal 0 1; known 0 ] (SimulationOptions(100, Trials = 400_000)) 0.015
            }
        ]
