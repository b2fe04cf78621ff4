/// The spec against values that were computed independently of this project.
module Properties.SpecReferenceTests

open Expecto
open R2Bandit.Spec
open Properties.Checks

let private real = Real.ofFloat

let private betas shapes =
    Independent [ for alpha, beta in shapes -> Beta(real alpha, real beta) ]

let private uniform = Independent [ Beta(1R, 1R); Beta(1R, 1R) ]

let private floats (entries: Real list) = List.map float entries

[<Tests>]
let tests =
    testList
        "spec reference"
        [
            test "the truncated value of two uniform arms is an exact fraction" {
                for truncation, expected in [ 3, "31/648"; 4, "121979/1843200" ] do
                    Expect.equal
                        (string<Real>((Truncated.optimal (Truncated.at truncation)).Value uniform))
                        expected
                        "V"
            }

            test "five policies at truncation 6" {
                let lattice, prior = Truncated.at 6, betas [ 1.0, 1.0; 1.0, 1.0 ]
                let ts = Truncated.evaluate lattice Thompson.thompson

                [
                    Truncated.optimal lattice
                    ts
                    Truncated.evaluate lattice Ids.ids
                    Truncated.improveBy 1 lattice ts
                    Truncated.improveBy 2 lattice ts
                ]
                |> List.map (fun solved -> float (solved.Value prior))
                |> fun values ->
                    expectAllWithin
                        1e-12
                        values
                        [
                            0.0854324593057427
                            0.116053098272451
                            0.0858356999966283
                            0.0877464603778199
                            0.0858100803997874
                        ]
                        "values"
            }

            test "real shapes" {
                let belief = betas [ 0.5, 0.5; 2.5, 1.5 ]

                expectAllWithin
                    1e-12
                    (floats
                        [
                            Beliefs.expectedMax belief
                            (Thompson.thompson belief).[0]
                            Thompson.biserialCovariance belief
                            (Ids.ids belief).[0]
                            Ids.idsRegularizer belief
                        ])
                    [
                        0.7426265486974893
                        0.409936725651255
                        0.337737278807793
                        0.807679056246582
                        0.437172861456624
                    ]
                    "quantities"
            }

            test "more than two arms" {
                let four = betas [ 5.0, 4.0; 2.0, 3.0; 30.0, 22.0; 1.0, 2.0 ]
                expectWithin 1e-12 (float (Beliefs.expectedMax four)) 0.670531406852609 "E max"

                let three =
                    Independent
                        [
                            for mean, variance in [ 0.0, 1.0; 0.9, 0.01; -1.0, 2.25 ] ->
                                Gaussian(real mean, real variance, 1R)
                        ]

                expectAllWithin 1e-12 (floats (Ids.ids three)) [ 0.18754832828833598; 0.812451671711664; 0.0 ] "IDS"
            }

            test "regret over 20 rounds" {
                let prior = betas [ 1.0, 1.0; 1.0, 1.0 ]
                expectWithin 1e-11 (float (Regret.cumulativeRegret Baselines.greedy 20 prior)) 0.96798144404527 "greedy"
                expectWithin 1e-11 (float (Baselines.leastRegret 20 prior)) 0.90206842747459 "optimal"
            }

            test "Gittins indices" {
                expectWithin
                    1e-5
                    (float (Discounted.gittinsIndex (real 0.9) 60 (Beta(real 1.0, real 1.0))))
                    0.702887
                    "Beta"

                expectWithin
                    2e-4
                    (float (Discounted.gittinsIndex (real 0.95) 80 (Gaussian(0R, 1R, 1R))))
                    0.9956
                    "Gaussian"
            }

            test "the phase transition" { expectWithin 1e-14 (float OneArmed.threshold) -0.27602980479814 "x̄" }

            test "greedy stops learning on the lattice" {
                Expect.equal (float ((Truncated.evaluate (Truncated.at 5) Baselines.greedy).Value uniform)) infinity "V"
            }

            test "a fraction of hundreds of digits still has its nearest float" {
                let huge = 10R ** 400R

                Expect.equal
                    (floats [ (huge + 1R) / (3R * huge); -(huge + 1R) / 7R / huge; 1R / huge; huge ])
                    [ 1.0 / 3.0; -1.0 / 7.0; 0.0; infinity ]
                    "floats"
            }

            test "an invalid belief is refused" {
                for belief in
                    [
                        betas [ 0.0, 1.0; 1.0, 1.0 ]
                        Independent [ Beta(1R, 1R); Gaussian(0R, 1R, 1R) ]
                        Finite
                            [
                                {
                                    Probability = 1R / 2R
                                    Means = [ 0R; 1R ]
                                }
                            ]
                    ] do
                    Expect.throwsT<System.ArgumentException>
                        (fun () -> Beliefs.expectedMax belief |> ignore)
                        $"{belief}"
            }
        ]
