module Properties.SpecFamilyTests

open Expecto
open R2Bandit.Spec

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
            }
        ]
