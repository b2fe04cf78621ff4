module Properties.VerifyCommandTests

open System.IO
open System.Text.Json.Nodes
open Expecto
open Properties.Tool

let private verdict (line: string) =
    let outcome = run $"verify %s{line} --json"
    outcome.Exit, at "claims/0" (JsonNode.Parse outcome.Out)

let private holds (options: string) (claim: string) =
    test $"holds: %s{claim}" {
        let exit, found = verdict $"--claim '%s{claim}' %s{options}"
        Expect.equal (exit, found["holds"].GetValue<bool>(), isNull found["counterexample"]) (0, true, true) $"{found}"
    }

let private fails (options: string) (claim: string) =
    test $"is false: %s{claim} %s{options}" {
        let exit, found = verdict $"--claim '%s{claim}' %s{options}"
        Expect.equal (exit, found["holds"].GetValue<bool>()) (1, false) $"{found}"

        Expect.notEqual
            (number "counterexample/left" found)
            (number "counterexample/right" found)
            "both sides are given"
    }

let private claims =
    [
        yield!
            [
                "nu_ts = 2*(p*regret1 + (1-p)*regret2)"
                "emax >= mean1"
                "emax - mean1 - regret1 = 0"
                "regret2 - regret1 = mean1 - mean2"
                "nu_ts <= sqrt(var1 + var2) + sqrt(2*sqrt(var1*var2))"
                "log(exp(p)) = abs(-p)"
            ]
            |> List.map (holds "--cases 400")
        holds "--cases 200 --family beta" "var1 = mean1*(1 - mean1)/(n1 + 1)"
        holds "--cases 200 --family gaussian" "var1*n1 = var2*n2"
        yield!
            [
                "-2^2 = -4"
                "2^3^2 = 512"
                "2^-1 = .5"
                "8/4/2 = 1"
                "1 - 2 - 3 = -4"
                "1e-6*1E+6 = 1"
                "0.1 + 0.2 = 0.3"
                "2*-3 = --6*-1"
                "max(1, 3, 2) = min(3, 4)"
                "1 < 2 <= 2 != 3"
                "1 = 1 or 1 = 2 and 1 = 3"
                "(1 = 2 => 1 = 3) and sign(0) = -1"
                "Phi(0) = 0.5 and phi(0) = 1/sqrt(2*pi)"
            ]
            |> List.map (holds "--cases 1")
        fails "" "nu_ids <= nu_ts"
        fails "" "var1 = mean1*(1 - mean1)/(n1 + 1)"
        fails "" "p >= 1e-30"
        for family in [ "beta"; "gaussian"; "finite" ] do
            fails $"--family %s{family}" "nu_ts = 2.000002*(p*regret1 + (1-p)*regret2)"
            fails $"--family %s{family}" "1e-20*emax = 1.000001e-20*(mean1 + regret1)"
    ]

let private reports =
    [
        test "a counterexample is shrunk, and shown with both sides" {
            let outcome = run "verify --claim 'emax <= 0.6' --family beta"
            Expect.equal outcome.Exit 1 "false"
            Expect.stringContains outcome.Out "at beta:1,1 beta:1,1" "the simplest prior"
            Expect.stringContains outcome.Out "the left side, 2/3, is not at most the right side, 0.6" "both sides"
        }

        test "undefined cases are counted apart" {
            let _, found = verdict "--claim 'n1 >= 0' --cases 300"
            Expect.equal (number "cases" found + number "undefined" found) 300.0 "every case"
            Expect.isGreaterThan (number "undefined" found) 50.0 "finite priors have no count"
        }

        test "a claim that is never defined does not hold" {
            for claim in
                [
                    "1/(p - p) = 1"
                    "log(-1 - p) <= 0"
                    "min(1/0, 1) = 1"
                    "9^9^9^9 >= 0"
                    "(exp(p + 1) + 1e30) - 1e30 = 5"
                ] do
                let exit, found = verdict $"--claim '%s{claim}' --cases 50"
                Expect.equal (exit, found["holds"].GetValue<bool>(), number "cases" found) (1, false, 0.0) claim
        }

        test "a name picks that theorem's checks, with their exactness" {
            let found = json "verify thm1 proposition-3/exact --cases 20"

            let rows =
                [ for row in found["claims"].AsArray() -> $"""{row["name"]} {row["exact"]}""" ]

            Expect.equal
                rows
                [
                    "theorem-1/statement true"
                    "theorem-1/exact true"
                    "theorem-1/covariance true"
                    "theorem-1/floats false"
                    "theorem-1/library false"
                    "theorem-1/parts true"
                    "theorem-1/vertex true"
                    "proposition-3/exact true"
                ]
                "rows"
        }

        test "a seed replays on any number of threads, and another seed differs" {
            let output options =
                (run $"verify ids --cases 40 --json %s{options}"
                 |> _.Out
                 |> JsonNode.Parse
                 |> at "claims")
                    .ToString()

            Expect.equal (output "--seed 5 --threads 1") (output "--seed 5 --threads 2") "the same"
            Expect.notEqual (output "--seed 5") (output "--seed 6") "different"
        }

        test "a proof says for which priors, and by which engine" {
            let line = "--claim 'next1(p) = p' --family beta --cases 20 --prove"
            let exit, found = verdict line

            Expect.equal
                (exit, $"""{found["proved"]}; {at "proof/engine" found}; {at "proof/priors" found}""")
                (0, "true; normal form; every prior on two arms, ties included")
                "JSON"

            Expect.stringContains (run $"verify %s{line}").Out "1 of 1 held: 1 proved" "the table"
        }

        test "a claim that holds but is not proved says why" {
            Proving.requireZ3 ()

            let exit, found =
                verdict "--claim 'next1(p^3) >= p^3' --family finite --cases 20 --prove"

            Expect.equal (exit, $"""{found["holds"]} {found["proved"]}""") (0, "true false") "checked"
            Expect.stringContains $"""{at "proof/obstacle" found}""" "does not follow" "the reason"
        }

        test "the obligations are a script that a solver finds unsatisfiable" {
            Proving.requireZ3 ()

            inTemporaryFolder (fun folder ->
                let path = Path.Combine(folder, "positive-part.smt2")
                Expect.equal (run $"verify positive-part/exact --cases 20 --obligations '%s{path}'").Exit 0 "done"

                let start =
                    System.Diagnostics.ProcessStartInfo("z3", [ path ], RedirectStandardOutput = true)

                use solver = System.Diagnostics.Process.Start start

                let answers =
                    solver.StandardOutput.ReadToEnd().TrimEnd().Split '\n' |> Array.map _.Trim()

                Expect.equal (Array.distinct answers) [| "unsat" |] "every case"
                expectRefusal [ "named twice" ] $"verify greedy --obligations '%s{path}' --csv '%s{path}'")
        }

        test "the CSV has a row for each claim" {
            inTemporaryFolder (fun folder ->
                let path = Path.Combine(folder, "claims.csv")

                let outcome =
                    run $"verify --claim 'p <= 1' --claim 'p = 2' --cases 10 --csv '%s{path}'"

                let rows =
                    File.ReadAllLines path
                    |> Array.map (fun row -> row.Split(',').[..1] |> String.concat " ")

                Expect.equal (outcome.Exit, rows) (1, [| "name holds"; "p <= 1 true"; "p = 2 false" |]) "rows")
        }
    ]

let private refusals =
    [
        for arguments, phrases in
            [
                "--claim 'p + nu_tss = 1'",
                [ "column 5"; "unknown name 'nu_tss'"; "\n      ^"; "regret1, regret2, nu_ts" ]
                "--claim 'p + = 1'", [ "column 5"; "a number, a name or '('" ]
                "--claim 'p'", [ "column 2"; "=, <= or >=" ]
                "--claim 'next1(next2(next1(next2(p)))) = p'", [ "column 1"; "nested more than 3" ]
                "--claim 'mean3 = 0'", [ "unknown name 'mean3' for 2 arms" ]
                "--claim 'p1 = 0' --arms 5", [ "2 to 4 arms, not 5" ]
                "--claim 'V >= 0' --family gaussian", [ "Beta family only" ]
                "--claim 'next1(V) >= 0' --truncation 3", [ "at least 4, not 3" ]
                "--truncation 8", [ "--truncation 8 is for --claim" ]
                "--claim '(p = 1'", [ "column 7"; "')'" ]
                "--claim 'p <= 1 and'", [ "column 11"; "a number, a name or '('" ]
                "--claim 'sqrt(p, p) = 1'", [ "'sqrt' takes one argument" ]
                "--claim 'p(1-p) = 1'", [ "'p' is not a function" ]
                "--claim 'p = 1e999999999999'", [ "1e999999999999"; "300" ]
                $"""--claim '%s{String.replicate 60 "("}p%s{String.replicate 60 ")"} = p'""", [ "nested more than 50" ]
                $"""--claim '%s{String.replicate 50000 "p+"}p = p'""", [ "100005 characters"; "1000" ]
                "theorem-9", [ "'theorem-9'"; "theorem-1" ]
                "theorem-1/nothing", [ "'theorem-1/nothing'"; "theorem-1/exact" ]
                "--cases 0", [ "not 0"; "1000000" ]
                "--claim 'p = p' --family cauchy", [ "'cauchy'"; "finite" ]
                "--family beta", [ "--claim" ]
            ] do
            test $"refuses %s{arguments[..40]}" { expectRefusal phrases $"verify %s{arguments}" }
    ]

[<Tests>]
let tests = testList "verify" (claims @ reports @ refusals)
