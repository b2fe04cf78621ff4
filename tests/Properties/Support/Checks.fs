/// Seeded properties, and comparisons that show both numbers.
module Properties.Checks

open Expecto
open FsCheck
open FsCheck.FSharp

/// A property over generated cases, with a fixed seed.
let forAll name cases (generator: Gen<'T>) (check: 'T -> unit) =
    test name {
        let config =
            Config.QuickThrowOnFailure.WithMaxTest(cases).WithQuietOnSuccess(true).WithReplay(1933UL, 1979UL)

        Check.One(config, Prop.forAll (Arb.fromGen generator) check)
    }

let expectWithin (tolerance: float) (actual: float) (expected: float) label =
    if not (actual = expected || abs (actual - expected) <= tolerance) then
        failtest $"%s{label}: {actual} is not within {tolerance} of {expected}"

let expectRelative (tolerance: float) (actual: float) (expected: float) label =
    expectWithin (tolerance * abs expected) actual expected label

let expectAllWithin tolerance (actual: float seq) (expected: float seq) label =
    Expect.equal (Seq.length actual) (Seq.length expected) $"%s{label}: length"
    Seq.iteri2 (fun index got wanted -> expectWithin tolerance got wanted $"%s{label}[%d{index}]") actual expected
