/// The checks that `verify` runs, and the wrong variants that show that each of them can fail.
module Properties.CatalogueTests

open Expecto
open R2Bandit.Verification

let private run = R2Bandit.RunControl()

let private holds (check: Check) =
    test check.Name {
        let verdict = check.Run Search.Default run
        Expect.isNone verdict.Counterexample "no counterexample"
        Expect.isTrue verdict.Holds "it holds"
        Expect.isGreaterThan (3 * verdict.Cases) verdict.Undefined "its conditions are met in a good share of the cases"

        if check.Tolerance = Judge.exactly then
            Expect.isTrue verdict.Exact "no float enters a check that is listed as exact"
    }

let private catches (check: Check) =
    test check.Name {
        Expect.isNonEmpty check.Mistakes "it has a wrong variant"

        for label, wrong in check.Mistakes do
            match (wrong Search.Default run).Counterexample with
            | None -> failtest $"%s{label} was not caught"
            | Some found ->
                Expect.isFalse
                    (found.Problem.Contains "computed" || found.Problem.Contains "NaN")
                    $"%s{label}: %A{found}"
    }

[<Tests>]
let tests =
    testList
        "catalogue"
        [
            testList "holds" (List.map holds Catalogue.checks)
            testList "catches its wrong variants" (List.map catches Catalogue.checks)

            test "every check belongs to a formula, and every formula has a check" {
                Expect.all Catalogue.contents (fun entry -> not entry.Checks.IsEmpty) "checked"

                Expect.equal
                    (Catalogue.contents |> List.sumBy _.Checks.Length)
                    Catalogue.checks.Length
                    "none is left over"
            }

            test "every method of the library has a check" {
                let unchecked =
                    LibraryMethods.names
                    |> List.except (List.choose (fun (check: Check) -> check.Method) Catalogue.checks)

                Expect.isEmpty unchecked $"add a checkMethod for each of %A{unchecked}"
            }

            test "a method's check fails when another method answers" {
                let solve method =
                    Via(method).Solve (Library.truncated (R2Bandit.Spec.Truncated.at 4)) "r2" uniform
                    |> ignore

                solve R2Bandit.Methods.ValueMethod.TwoArmLattice

                Expect.throwsT<System.InvalidOperationException>
                    (fun () -> solve R2Bandit.Methods.ValueMethod.GeneralLattice)
                    "the two-armed lattice answered"
            }

            test "a method's counterexample shrinks, to a case that its generator gives" {
                let cases = Cases.wholeBetween "T" 5 150

                let failing =
                    checkSparingly
                        ("a/b", Judge.exactly, 1)
                        cases
                        (fun () _ -> R2Bandit.Spec.Claims.isPositive R2Bandit.Spec.Real.Zero)
                        ()
                        []

                for seed in 1UL .. 5UL do
                    let found = (failing.Run { Cases = None; Seed = seed } run).Counterexample.Value
                    Expect.isMatch found.At "^T = [5-9]$" "the shortest"
            }

            test "a property shrinks, but not into another kind of failure" {
                let arms =
                    [ R2Bandit.Belief.FromBeta(12.345, 67.891); R2Bandit.Belief.FromKnown 0.123456 ]

                let property (rounds: int, beliefs: R2Bandit.Belief list) =
                    if rounds < 3 then
                        invalidArg "rounds" "too few"

                    Expect.isEmpty beliefs "no arms"

                let message =
                    try
                        Checks.checkProperty 1 (FsCheck.FSharp.Gen.constant (1000, arms)) property
                        ""
                    with failure ->
                        failure.Message

                Expect.isMatch message @"Shrunk:\s+\(3, \[known:1\]\)" "the simplest"
            }

            test "every numbered result is checked against the library too" {
                let numbered =
                    [ "Algorithm 1"; "Algorithm 2"; "Theorem 1" ]
                    @ [ for n in 1..6 -> $"Proposition %d{n}" ]

                for entry in List.map Catalogue.explain numbered do
                    Expect.contains entry.Checks $"%s{entry.Name}/library" "both layers"
            }
        ]
