module Properties.SpecFamilyTests

open Expecto
open R2Bandit.Spec
open R2Bandit.Verification
open Properties.Checks

let private refused (compute: unit -> 'T) label =
    Expect.throwsT<System.ArgumentException> (compute >> ignore) label

[<Tests>]
let tests =
    testList
        "spec families"
        [
            test "Bayes' rule refuses an impossible reward" {
                let certain = Finite [ { Probability = 1R; Means = [ 0R; 1R ] } ]
                let uniform = Independent [ Beta(1R, 1R); Beta(1R, 1R) ]
                Expect.equal (Beliefs.posterior certain 0 0R) certain "the possible reward"
                refused (fun () -> Beliefs.posterior certain 0 1R) "no scenario gives a success"
                refused (fun () -> Beliefs.posterior certain 1 0R) "no scenario gives a failure"
                refused (fun () -> Beliefs.posterior certain 0 (1R / 2R)) "neither 0 nor 1"
                refused (fun () -> Beliefs.posterior uniform 0 2R) "above 1"
                refused (fun () -> Arms.update (Gaussian(0R, 1R, 1R)) (Real.ofFloat nan)) "no number"
                refused (fun () -> Arms.update (Gamma(1R, 1R)) (1R / 2R)) "no count"
            }

            test "two exponential beliefs have their closed forms" {
                let belief = Independent [ Gamma(1R, 1R); Gamma(1R, 2R) ]
                Expect.equal (Beliefs.probabilityBest belief) [ 2R / 3R; 1R / 3R ] "d/(b + d)"
                Expect.equal (Beliefs.expectedMax belief) (7R / 6R) "1/b + 1/d − 1/(b + d)"

                let againstKnown = Independent [ Gamma(1R, 2R); Known 1R ]
                expectRelative 1e-13 (float (Beliefs.expectedMax againstKnown)) (1.0 + exp -2.0 / 2.0) "c + e^(−bc)/b"
            }

            forAll "quadrature agrees with the closed form for two Gamma arms" 60 (Priors.gamma 2).Draw (fun pair ->
                // An arm known at zero is never the best, but makes the spec integrate.
                let triple = Independent(Bridge.armsOf pair @ [ Known 0R ])
                let scale = float (Beliefs.expectedMax pair)

                for quantity, size in [ Beliefs.probabilityBest, 1.0; Beliefs.armRegrets, scale ] do
                    expectAllWithin
                        (1e-10 * size)
                        (List.map float (quantity triple).[..1])
                        (List.map float (quantity pair))
                        $"{pair}")

            forAll "a Poisson pull follows Bayes' rule" 20 (Priors.wholeGamma 2).Draw (fun belief ->
                let arm = (Bridge.armsOf belief).Head
                Expect.isTrue (isTrue (Learning.updateIsBayesRule arm (3R / 2R) 2R)) "the densities"

                for quantity in [ Beliefs.expectedMax; Beliefs.gap; Beliefs.probabilityBest >> List.head ] do
                    expectWithin 1e-12 (float (Beliefs.afterPull quantity belief 0)) (float (quantity belief)) "tower")
        ]
