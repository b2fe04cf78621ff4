/// The priors at which claims tend to fail: equal arms, near-ties, far tails, and the ends of each range.
module internal R2Bandit.Verification.Extremes

open FsCheck
open FsCheck.FSharp
open R2Bandit.Spec
open R2Bandit.Verification.Numbers

/// The most digits that a drawn or moved number has. The spec takes floats that agree to twelve for tied.
[<Literal>]
let Digits = 11

/// The powers of ten between which shapes and variances lie, and the one that no mean's size passes.
type Ranges =
    {
        Shapes: int * int
        Variances: int * int
        Means: int
    }

/// Where the spec's floats keep about ten digits. Quadrature, which three or more arms need, has the narrower range.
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

/// Where they keep enough to be of use.
let trusted (family: Family) (arms: int) : Ranges =
    {
        Shapes = Rounding.trustedShapes family arms
        Variances = if arms = 2 then -20, 20 else -12, 12
        Means = 9
    }

/// For claims that fractions decide.
let far: Ranges =
    {
        Shapes = -30, 30
        Variances = -30, 30
        Means = 30
    }

/// As far as a search climbs.
let farthest: Ranges =
    {
        Shapes = -60, 60
        Variances = -60, 60
        Means = 60
    }

let private tenTo (power: int) : Real = 10R ** Real.ofInt power

let private ends (low: int, high: int) : Gen<Real> =
    Gen.elements [ tenTo low; tenTo high; tenTo (high - 2); 1R; 1R; 1R / 2R; 2R ]

let private signed (size: Gen<Real>) : Gen<Real> =
    Gen.map2 (*) (Gen.elements [ -1R; 1R ]) size

/// None, or a small part of one.
let private nudge: Gen<Real> =
    Gen.frequency [ 1, Gen.constant 0R; 3, signed (magnitude -9 0) ]

let private short (number: Real) : Real = Decimals.rounded Digits (float number)

/// Arms that are each like the first, or drawn afresh.
let private related (count: int) (arm: Gen<Arm>) (like: Arm -> Gen<Arm>) : Gen<Belief> =
    gen {
        let! first = arm

        let! others =
            Gen.listOfLength (count - 1) (Gen.frequency [ 1, Gen.constant first; 4, like first; 2, arm ])

        let! arms = Gen.shuffle (first :: others)
        return Independent(List.ofArray arms)
    }

/// Arms with two positive parameters, whose mean stays as it is when both are multiplied alike.
let private ofPairs (make: Real * Real -> Arm) (low: int, high: int) (count: int) : Gen<Belief> =
    let both (parameter: Gen<Real>) = Gen.two parameter |> Gen.map make
    let corner = both (ends (low, high))

    let lopsided =
        Gen.map2
            (fun size odds -> make (short (size * odds), size))
            (Gen.oneof [ magnitude 0 (high - 1); magnitude (low + 1) 0 ])
            (Gen.oneof [ Gen.constant 1R; magnitude -1 1 ])

    let like (first: Arm) =
        let own = Arms.parameters first

        Gen.map2
            (fun times shift -> make (short (own[0] * times * (1R + shift)), short (own[1] * times)))
            (Gen.oneof [ Gen.elements [ 1R; 2R; 3R ]; magnitude -2 2 ])
            nudge

    Gen.frequency
        [
            4, related count (Gen.oneof [ both (magnitude low high); corner; both (whole 1 6); lopsided ]) like
            1, Gen.listOfLength count corner |> Gen.map Independent
        ]

let beta (range: Ranges) (count: int) : Gen<Belief> = ofPairs Beta range.Shapes count

let gamma (range: Ranges) (count: int) : Gen<Belief> = ofPairs Gamma range.Shapes count

/// A Gamma arm with few enough likely rewards for `next` to be nested this deep. Any other arm stays as it is.
let narrowed (depth: int) (arm: Arm) : Arm =
    match arm with
    | Gamma(shape, rate) when depth > 0 ->
        let leastRate, highestMean = [ 1R / 4R, 30R; 2R, 3R; 50R, 1R / 20R ].[depth - 1]
        let raised = max rate leastRate
        Gamma(min shape (highestMean * raised), raised)
    | _ -> arm

let gaussian (range: Ranges) (count: int) : Gen<Belief> =
    let variance =
        Gen.oneof [ range.Variances ||> magnitude; magnitude -2 2; ends range.Variances ]

    let mean =
        Gen.oneof
            [
                Gen.constant 0R
                signed (magnitude -2 1)
                signed (magnitude (fst range.Variances) range.Means)
            ]

    // The second arm lies from nothing to forty standard deviations away, beyond which chances underflow.
    let like (noise: Real) (first: Arm) =
        gen {
            let! own = Gen.oneof [ Gen.constant (Arms.variance first); variance ]

            let! z =
                Gen.oneof [ nudge; fractionBetween -5 5 [ 10 ]; fractionBetween -40 40 [ 1 ] ]

            let spread = Decimals.rounded 2 (sqrt (float (own + Arms.variance first)))
            return Gaussian(short (Arms.mean first + z * spread), own, noise)
        }

    gen {
        let! deviation =
            Gen.oneof
                [
                    Gen.constant 1R
                    magnitude -3 3
                    magnitude (fst range.Variances / 2) (snd range.Variances / 2)
                ]

        let noise = deviation ** 2R

        return!
            related count (Gen.map2 (fun mean variance -> Gaussian(mean, variance, noise)) mean variance) (like noise)
    }

/// The same beliefs with exact ties: each arm is a twin of the first, or has its mean, or now and then is left alone.
let tied (beliefs: Gen<Belief>) : Gen<Belief> =
    let withMeanOf (first: Arm) (other: Arm) (times: Real) =
        match first, other with
        | Gaussian(mean, _, _), Gaussian(_, variance, noise) -> Gaussian(mean, variance, noise)
        | _ -> Arms.map ((*) times) first

    let like (first: Arm) (other: Arm) =
        let times =
            Gen.oneof [ Gen.elements [ 2R; 3R; 1R / 2R ]; magnitude -2 2; magnitude -6 6 ]

        Gen.frequency
            [
                3, Gen.constant first
                3, Gen.map (withMeanOf first other) times
                1, Gen.constant other
            ]

    gen {
        let! arms = Gen.map Bridge.armsOf beliefs
        let! others = arms.Tail |> List.map (like arms.Head) |> Gen.sequenceToList
        let! mixed = Gen.shuffle (arms.Head :: others)
        let twins = List.replicate arms.Length arms.Head

        return!
            Gen.elements
                [
                    Independent twins
                    Independent(List.ofArray mixed)
                    Independent(List.ofArray mixed)
                ]
    }

/// A Beta arm with at least so many pulls left before the truncation, and few more. Its shapes are mostly whole.
let nearTruncation (limit: int) (fewest: int) : Gen<Arm> =
    gen {
        let! parts = Gen.elements [ 1; 1; 1; 1; 1; 1; 2; 10 ]
        let! reach = Gen.elements [ 0; 2; 4; 8; 11 ]

        let! count =
            Gen.choose (max 2 ((limit - fewest - reach) * parts), (limit - fewest + 1) * parts - 1)

        let! alpha = Gen.choose (1, count - 1)
        return Beta(Real.fraction alpha parts, Real.fraction (count - alpha) parts)
    }

/// A Beta arm whose count is below the limit, with shapes of any size down to a millionth.
let below (limit: int) : Gen<Arm> =
    Gen.oneof
        [
            magnitude -1 0
            magnitude -3 0
            magnitude -6 0
            magnitude -1 2
            whole 1 (limit - 1)
        ]
    |> Priors.betaArm
    |> Gen.filter (fun arm -> Arms.count arm < Real.ofInt limit)

/// A value of a variable: an end of its range, a round number, or a point anywhere, or very near an end or zero.
let inRange (variable: Variable) : Gen<Real> =
    let width = variable.High - variable.Low

    Gen.oneof
        [
            Gen.elements [ variable.Low; variable.High ]
            Gen.elements [ 0R; 1R; -1R; 2R; 1R / 2R; variable.Low + width / 2R ]
            fractionBetween 0 1 [ 10; 100; 1000 ]
            |> Gen.map (fun part -> variable.Low + part * width)
            fractionBetween 0 1 [ 100_000 ]
            |> Gen.map (fun part -> short (variable.Low + part * width))
            Gen.map2
                (fun centre part -> short (centre + part * width))
                (Gen.elements [ variable.Low; variable.High; 0R ])
                (signed (magnitude -9 0))
        ]
    |> Gen.map (max variable.Low >> min variable.High)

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
