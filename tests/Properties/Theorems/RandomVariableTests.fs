module Properties.RandomVariableTests

open Expecto
open R2Bandit.Spec
open R2Bandit.Spec.RandomVariables

let private uniform = Independent [ Beta(1R, 1R); Beta(1R, 1R) ]

/// θ is (1, 0) or the tie (0, 0).
let private tied =
    Finite
        [
            for first in [ 1R; 0R ] ->
                {
                    Probability = 1R / 2R
                    Means = [ first; 0R ]
                }
        ]

[<Tests>]
let tests =
    testList
        "random variables"
        [
            test "have the moments of two uniform arms" {
                Expect.equal
                    [
                        expectation uniform (theta 0 + theta 1)
                        variance uniform delta
                        covariance uniform (theta 0) (theta 1)
                        covariance uniform delta (sign delta)
                        variance uniform (givenBest (theta 0))
                    ]
                    [ 1R; 1R / 6R; 0R; 1R / 3R; 1R / 36R ]
                    "by hand"
            }

            test "count a tie for the second arm" {
                Expect.equal
                    [ expectation tied (sign delta); covariance tied delta (sign delta) ]
                    [ 0R; 1R / 2R ]
                    "sign 0 = −1"
            }

            test "refuse what the best arm does not determine" {
                Expect.throwsT<System.ArgumentException>
                    (fun () -> expectation uniform (sign (theta 0)) |> ignore)
                    "refused"
            }
        ]
