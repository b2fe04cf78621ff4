/// Beliefs to check a claim on. Their parameters are exact, and they tie far more often than chance would have it.
[<RequireQualifiedAccess>]
module R2Bandit.Verification.Priors

open FsCheck
open FsCheck.FSharp
open R2Bandit.Spec
open R2Bandit.Verification.Numbers

let internal simplerArm (arm: Arm) : Arm seq =
    let positive, any = simpler (fun number -> number > 0R), simpler (fun _ -> true)

    seq {
        match arm with
        | Beta(alpha, beta) ->
            for other in positive alpha -> Beta(other, beta)
            for other in positive beta -> Beta(alpha, other)
        | Gaussian(mean, variance, noise) ->
            for other in any mean -> Gaussian(other, variance, noise)
            for other in positive variance -> Gaussian(mean, other, noise)
        | Gamma(shape, rate) ->
            for other in positive shape -> Gamma(other, rate)
            for other in positive rate -> Gamma(shape, other)
        | Known value -> for other in any value -> Known other
    }

let private withUnitNoise (arm: Arm) : Arm =
    match arm with
    | Gaussian(mean, variance, _) -> Gaussian(mean, variance, 1R)
    | _ -> arm

let internal finiteOf (weights: Real list) (means: Real list list) : Belief =
    Finite(
        List.map2
            (fun probability each ->
                {
                    Probability = probability
                    Means = each
                })
            (normalised weights)
            means
    )

let internal simplerBelief (belief: Belief) : Belief seq =
    seq {
        match belief with
        | Independent arms ->
            yield Independent(List.map withUnitNoise arms)
            yield! eachSimpler simplerArm arms |> Seq.map Independent
        | Finite scenarios ->
            let weights, means = List.map _.Probability scenarios, List.map _.Means scenarios

            let simplerMean (mean: Real) =
                simpler (fun other -> other >= min mean 0R && other <= max mean 1R) mean

            if scenarios.Length > 1 then
                for index in 0 .. scenarios.Length - 1 ->
                    finiteOf (List.removeAt index weights) (List.removeAt index means)

            yield finiteOf (List.replicate weights.Length 1R) means
            yield! eachSimpler (eachSimpler simplerMean) means |> Seq.map (finiteOf weights)
        | Unspecified _ -> ()
    }
    |> Seq.filter ((<>) belief)

let internal ofGen (draw: Gen<Belief>) : Cases<Belief> =
    Cases(draw, simplerBelief, Display.belief)

let private independent (count: int) (arm: Gen<Arm>) : Cases<Belief> =
    ofGen (Gen.listOfLength count arm |> Gen.map Independent)

let internal betaArm (shape: Gen<Real>) : Gen<Arm> =
    Gen.map2 (fun alpha beta -> Beta(alpha, beta)) shape shape

let internal gammaArm (parameter: Gen<Real>) : Gen<Arm> =
    Gen.map2 (fun shape rate -> Gamma(shape, rate)) parameter parameter

let internal rate: Gen<Real> = fractionBetween 0 1 [ 2; 3; 4; 5; 10 ]

/// Any of the given kinds of belief, each as likely as the next.
let anyOf (kinds: Cases<Belief> list) : Cases<Belief> =
    ofGen (Gen.oneof (List.map (fun (kind: Cases<_>) -> kind.Draw) kinds))

/// Beta arms with whole shapes up to 6, for which every quantity is an exact fraction.
let wholeBeta (arms: int) : Cases<Belief> = independent arms (betaArm (whole 1 6))

/// Beta arms with real shapes from 0.01 to 1000.
let beta (arms: int) : Cases<Belief> =
    anyOf
        [
            for low, high in [ -1, 1; 0, 1; 0, 2; -2, 3 ] -> independent arms (betaArm (magnitude low high))
        ]

/// Gaussian arms with variances from 0.0001 to 1000, and a shared noise.
let gaussian (arms: int) : Cases<Belief> =
    gen {
        let! reach, low, high = Gen.elements [ 1, -1, 1; 3, -2, 2; 1, -4, 0; 50, -1, 3 ]
        let! deviation = Gen.elements [ 1R; 1R; 1R / 2R; 3R ]
        let mean = fractionBetween -reach reach [ 1; 10; 100 ]

        let arm =
            Gen.map2 (fun mean variance -> Gaussian(mean, variance, deviation ** 2R)) mean (magnitude low high)

        return! Gen.listOfLength arms arm |> Gen.map Independent
    }
    |> ofGen

/// Gamma arms with whole shapes and rates up to 6, for which two arms' quantities are exact fractions.
let internal wholeGamma (arms: int) : Cases<Belief> = independent arms (gammaArm (whole 1 6))

/// Gamma arms with real shapes and rates from 0.1 to 1000.
let gamma (arms: int) : Cases<Belief> =
    anyOf
        [
            for low, high in [ -1, 1; 0, 1; 0, 2; -1, 3 ] -> independent arms (gammaArm (magnitude low high))
        ]

/// Gaussian arms no wider than a few times the noise, whose next beliefs take few quadrature nodes.
let internal moderateGaussian (arms: int) : Cases<Belief> =
    let arm (mean: Real) (variance: Real) = Gaussian(mean, variance, 1R)
    independent arms (Gen.map2 arm (fractionBetween -1 1 [ 1; 10 ]) (magnitude -1 0 |> Gen.map ((*) 3R)))

let private finiteWith (mean: Gen<Real>) (arms: int) : Cases<Belief> =
    gen {
        let! count = Gen.frequency [ 1, Gen.constant 1; 19, Gen.choose (2, 6) ]

        let! weights =
            Gen.listOfLength count (Gen.frequency [ 9, whole 1 6; 1, whole 20 200 ])

        return!
            Gen.listOfLength count (Gen.listOfLength arms mean)
            |> Gen.map (finiteOf weights)
    }
    |> ofGen

/// Finite joint priors, with correlations and ties, whose means are rates from 0 to 1. They can be pulled.
let finiteRates (arms: int) : Cases<Belief> = finiteWith rate arms

/// Finite joint priors whose means may have any sign and size.
let finite (arms: int) : Cases<Belief> =
    anyOf
        [
            finiteRates arms
            finiteWith (fractionBetween -3 3 [ 1; 2 ]) arms
            finiteWith (whole -100 100) arms
        ]

/// Finite priors on two arms with equal means.
let internal evenFinite: Cases<Belief> =
    let level (belief: Belief) =
        match belief with
        | Finite scenarios ->
            Finite
                [
                    for each in scenarios ->
                        { each with
                            Means = [ each.Means[0] - Beliefs.gap belief; each.Means[1] ]
                        }
                ]
        | _ -> belief

    ofGen (Gen.map level (finite 2).Draw)

/// The same beliefs, with the last arm known.
let internal lastKnown (beliefs: Cases<Belief>) : Cases<Belief> =
    let settle (belief: Belief) (value: Real) =
        let arms = Bridge.armsOf belief
        Independent(List.updateAt (arms.Length - 1) (Known value) arms)

    ofGen (Gen.map2 settle beliefs.Draw (fractionBetween 0 1 [ 4; 10; 100 ]))

/// Beliefs on which every quantity is rational.
let internal rational (arms: int) : Cases<Belief> =
    anyOf [ finite arms; finite arms; wholeBeta arms; lastKnown (wholeBeta arms) ]

/// Rational beliefs whose arms can be pulled.
let internal bernoulli (arms: int) : Cases<Belief> =
    anyOf [ finiteRates arms; finiteRates arms; wholeBeta arms ]

/// Independent arms of any family, sometimes with a known one.
let internal continuous (arms: int) : Cases<Belief> =
    anyOf
        [
            beta arms
            beta arms
            gaussian arms
            gaussian arms
            lastKnown (beta arms)
            lastKnown (gaussian arms)
            gamma arms
            lastKnown (gamma arms)
        ]

/// Two arms and up to the given number.
let internal upTo (most: int) (kind: int -> Cases<Belief>) : Cases<Belief> = anyOf (List.map kind [ 2..most ])
