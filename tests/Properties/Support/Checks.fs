/// Seeded properties, and comparisons that show both numbers.
module Properties.Checks

open Expecto
open FsCheck
open FsCheck.FSharp

/// Fixed, so that a failure repeats. R2BANDIT_SEED tries other cases.
let seed =
    match System.UInt64.TryParse(System.Environment.GetEnvironmentVariable "R2BANDIT_SEED") with
    | true, given -> given
    | _ -> 1933UL

/// A property over generated cases.
let forAll name cases (generator: Gen<'T>) (check: 'T -> unit) =
    test name {
        let config =
            Config.QuickThrowOnFailure.WithMaxTest(cases).WithQuietOnSuccess(true).WithReplay(seed, 1979UL)

        Check.One(config, Prop.forAll (Arb.fromGen generator) check)
    }

let expectWithin (tolerance: float) (actual: float) (expected: float) label =
    if not (actual = expected || abs (actual - expected) <= tolerance) then
        failtest $"%s{label}: {actual} is not within {tolerance} of {expected}"

let expectRelative (tolerance: float) (actual: float) (expected: float) label =
    expectWithin
        (if System.Double.IsFinite expected then
             tolerance * abs expected
         else
             0.0)
        actual
        expected
        label

let expectAllWithin tolerance (actual: float seq) (expected: float seq) label =
    Expect.equal (Seq.length actual) (Seq.length expected) $"%s{label}: length"
    Seq.iteri2 (fun index got wanted -> expectWithin tolerance got wanted $"%s{label}[%d{index}]") actual expected
