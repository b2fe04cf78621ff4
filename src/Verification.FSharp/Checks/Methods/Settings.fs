/// What a method can be asked for: families, noise, known arms, powers, guards and improvement steps.
/// A method's checks draw from all that it supports.
[<RequireQualifiedAccess>]
module internal R2Bandit.Verification.Settings

open FsCheck
open FsCheck.FSharp
open R2Bandit.Spec
open R2Bandit.Verification.Numbers

/// A policy's name, and a power.
type Request = string * Real

let unguarded: string list = [ "r2"; "ts"; "ids"; "ts+1"; "ids+1"; "ts+2" ]

/// A guard outside an improvement step and one inside it are different policies.
let guarded: string list =
    [ "guard:0.5:r2"; "guard:0.2:ids"; "guard:0.3:ts+1"; "(guard:0.5:ids)+1" ]

let policies: string list = unguarded @ guarded

let otherPowers: Real list = [ 3R / 2R; 5R / 2R; 3R ]

let anyPower: Real list = 2R :: 2R :: otherPowers

let requests (names: string list) (powers: Real list) : Cases<Request> =
    Cases(
        Gen.zip (Gen.elements names) (Gen.elements powers),
        (fun _ -> Seq.empty),
        fun (policy, power) -> $"--policy '%s{policy}' --power %s{Display.full power}"
    )

let private ofArms (arms: Gen<Arm list>) : Cases<Belief> = Priors.ofGen (Gen.map Independent arms)

let youngBetas (count: int) : Cases<Belief> =
    ofArms (Gen.listOfLength count (Priors.betaArm (tenths 10 30)))

/// Rates near 1%, 4% or 96%, from a few rare outcomes or from dozens.
let skewedBetas (count: int) : Cases<Belief> =
    gen {
        let! rare, odds, isMirrored =
            Gen.zip3 (Gen.elements [ 2R; 40R ]) (Gen.elements [ 25R; 100R ]) (Gen.elements [ false; true ])

        let arm (size: Real) (extra: Real) =
            let few, many = size * rare + extra, size * rare * odds
            if isMirrored then Beta(many, few) else Beta(few, many)

        return! Gen.listOfLength count (Gen.map2 arm (tenths 7 20) (tenths 0 15))
    }
    |> ofArms

let betas (count: int) : Cases<Belief> =
    Priors.anyOf [ youngBetas count; skewedBetas count ]

/// Arms within a standard deviation or so, each with its own noise.
let gaussians (count: int) : Cases<Belief> =
    Gen.map3 (fun mean variance noise -> Gaussian(mean, variance, noise)) (tenths -4 4) (tenths 3 15) (tenths 5 20)
    |> Gen.listOfLength count
    |> ofArms

let gammas (count: int) : Cases<Belief> =
    ofArms (Gen.listOfLength count (Priors.gammaArm (tenths 15 40)))

/// The same pairs with either arm known, at its mean but for a little that keeps it from a tie.
let oneKnown (pairs: Cases<Belief>) : Cases<Belief> =
    let settle (belief: Belief) (k: int) =
        let arms = Bridge.armsOf belief
        List.updateAt k (Known(Arms.mean arms[k] + Real.fraction 1 100000)) arms

    ofArms (Gen.map2 settle pairs.Draw (Gen.choose (0, 1)))
