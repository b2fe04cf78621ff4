/// The priors at which claims tend to fail: equal arms, near-ties, far tails, and the ends of each range.
module internal R2Bandit.Verification.Extremes

open FsCheck
open FsCheck.FSharp
open R2Bandit.Spec
open R2Bandit.Verification.Numbers

/// The decimal with this many significant digits, exactly, so that a counterexample can be typed back in.
let decimal (digits: int) (value: float) : Real = Decimals.rounded digits value

/// The most digits that a drawn or moved number has. The spec takes floats that agree to twelve for tied.
[<Literal>]
let Digits = 11

/// The powers of ten between which shapes and variances lie. The spec's floats are trusted no further.
type Ranges =
    {
        Shapes: int * int
        Variances: int * int
        Means: int
    }

/// Quadrature, which three or more arms need, has a narrower range than the closed forms for two.
let ranges (arms: int) : Ranges =
    if arms = 2 then
        {
            Shapes = -3, 5
            Variances = -8, 8
            Means = 4
        }
    else
        {
            Shapes = -2, 3
            Variances = -4, 3
            Means = 2
        }

let private tenTo (power: int) : Real = 10R ** Real.ofInt power

let private ends (low: int, high: int) : Gen<Real> =
    Gen.elements [ tenTo low; tenTo high; tenTo (high - 2); 1R; 1R; 1R / 2R; 2R ]

let private signed (size: Gen<Real>) : Gen<Real> =
    Gen.map2 (*) (Gen.elements [ -1R; 1R ]) size

/// None, or a small part of one.
let private nudge: Gen<Real> =
    Gen.frequency [ 1, Gen.constant 0R; 3, signed (magnitude -9 0) ]

let private short (number: Real) : Real = decimal Digits (float number)

/// Arms that are each like the first, or drawn afresh.
let private related (count: int) (arm: Gen<Arm>) (like: Arm -> Gen<Arm>) : Gen<Belief> =
    gen {
        let! first = arm

        let! others =
            Gen.listOfLength (count - 1) (Gen.frequency [ 1, Gen.constant first; 4, like first; 2, arm ])

        let! arms = Gen.shuffle (first :: others)
        return Independent(List.ofArray arms)
    }

let beta (count: int) : Gen<Belief> =
    let low, high = (ranges count).Shapes

    let arm =
        Gen.oneof
            [
                Priors.betaArm (magnitude low high)
                Priors.betaArm (ends (low, high))
                Priors.betaArm (whole 1 6)
                Gen.map2
                    (fun size odds -> Beta(short (size * odds), size))
                    (magnitude 0 (high - 1))
                    (Gen.oneof [ Gen.constant 1R; magnitude -1 1 ])
            ]

    let like (first: Arm) =
        let shapes = Arms.parameters first

        Gen.map2
            (fun times shift -> Beta(short (shapes[0] * times * (1R + shift)), short (shapes[1] * times)))
            (Gen.oneof [ Gen.elements [ 1R; 2R; 3R ]; magnitude -2 2 ])
            nudge

    related count arm like

let gaussian (count: int) : Gen<Belief> =
    let range = ranges count

    let variance =
        Gen.oneof [ range.Variances ||> magnitude; magnitude -2 2; ends range.Variances ]

    let mean =
        Gen.oneof [ Gen.constant 0R; signed (magnitude -2 1); signed (magnitude -6 range.Means) ]

    // The second arm lies from nothing to forty standard deviations away, beyond which chances underflow.
    let like (noise: Real) (first: Arm) =
        gen {
            let! own = Gen.oneof [ Gen.constant (Arms.variance first); variance ]

            let! z =
                Gen.oneof [ nudge; fractionBetween -5 5 [ 10 ]; fractionBetween -40 40 [ 1 ] ]

            let spread = decimal 2 (sqrt (float (own + Arms.variance first)))
            return Gaussian(short (Arms.mean first + z * spread), own, noise)
        }

    gen {
        let! deviation = Gen.oneof [ Gen.constant 1R; magnitude -3 3 ]
        let noise = deviation ** 2R

        return!
            related count (Gen.map2 (fun mean variance -> Gaussian(mean, variance, noise)) mean variance) (like noise)
    }

/// Rare scenarios, narrow leads and any scale. Priors that are to be pulled keep their means from 0 to 1.
let finite (count: int) (areRates: bool) : Gen<Belief> =
    gen {
        let! size =
            if areRates then
                Gen.constant 1R
            else
                Gen.oneof [ Gen.constant 1R; signed (magnitude -9 9) ]

        let mean =
            Gen.map2
                (fun rate shift -> size * Real.min 1R (abs (rate + shift)))
                Priors.rate
                (Gen.oneof [ Gen.constant 0R; nudge ])

        let! scenarios = Gen.choose (1, 4)

        let! weights =
            Gen.listOfLength scenarios (Gen.frequency [ 3, whole 1 3; 1, magnitude -15 0 ])

        let! means = Gen.listOfLength scenarios (Gen.listOfLength count mean)
        return Priors.finiteOf weights means
    }
