module Properties.ExplainCommandTests

open System.IO
open Expecto
open Properties.Tool

[<Tests>]
let tests =
    testList
        "explain"
        [
            test "lists the paper's results" {
                let listing = (run "explain").Out

                for name in [ "algorithm-1"; "theorem-1"; "proposition-6"; "bellman-equation" ] do
                    Expect.stringContains listing name "listed"
            }

            test "shows the statement, conditions and a worked example" {
                let shown = (run "explain 'Theorem 1'").Out

                for phrase in
                    [
                        "x(q^TS(π)) = x*(ν^TS)"
                        "any joint belief"
                        "regularizer: 65/297 ≈ 0.218855"
                    ] do
                    Expect.stringContains shown phrase "shown"
            }

            test "gives the same as JSON, with LaTeX" {
                let found = json "explain phase-transition"
                Expect.equal $"""{found["name"]}""" "proposition-5" "the alias is resolved"
                Expect.stringContains $"""{at "statement/0/latex" found}""" @"\Phi" "LaTeX"
                Expect.equal $"""{at "example/results/0/value" found}""" "-0.27602980479814" "the threshold"
            }

            test "writes the example as CSV" {
                inTemporaryFolder (fun folder ->
                    let path = Path.Combine(folder, "example.csv")
                    Expect.equal (run $"explain algorithm-1 --csv '%s{path}'").Exit 0 "done"
                    Expect.contains (File.ReadAllLines path) "algorithm-1,posterior mean,1.5" "a row")
            }

            test "refuses an unknown name, and lists the names" {
                expectRefusal [ "'lemma-1'"; "proposition-1" ] "explain lemma-1"
            }
        ]
