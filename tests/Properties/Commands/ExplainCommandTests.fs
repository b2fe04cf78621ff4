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
                        "x(q^TS) = argmin_x [(E max θ − x)² + ν^TS x]"
                        "Cov(Δ, sign Δ)"
                        "proved for every prior on two arms"
                        "any joint belief"
                        "regularizer: 65/297 ≈ 0.218855"
                    ] do
                    Expect.stringContains shown phrase "shown"
            }

            test "gives the same as JSON, with LaTeX" {
                let found = json "explain phase-transition"
                Expect.equal $"""{found["name"]}""" "proposition-5" "the alias is resolved"
                Expect.stringContains $"""{at "statement/1/latex" found}""" @"\Phi" "LaTeX"
                Expect.equal $"""{at "example/results/0/value" found}""" "-0.27602980479814" "the threshold"
            }

            test "writes the example as CSV" {
                inTemporaryFolder (fun folder ->
                    let path = Path.Combine(folder, "example.csv")
                    Expect.equal (run $"explain algorithm-1 --csv '%s{path}'").Exit 0 "done"
                    Expect.contains (File.ReadAllLines path) "algorithm-1,posterior mean,1.5" "a row")
            }

            test "works the example at the reader's arms" {
                // Two uniform arms: P = 1/2, each regret is 1/6, and the regularizer is twice that.
                let found = json "explain theorem-1 2xbeta:1,1"
                Expect.equal $"""{at "example/setting" found}""" "beta:1,1 beta:1,1." "the setting"
                Expect.stringStarts $"""{at "example/results/1/value" found}""" "1/3" "the regularizer"
            }

            test "works every example at some arms, and refuses the others in words" {
                for entry in R2Bandit.Verification.Catalogue.contents do
                    // These solve ladders, and share one way to do so.
                    let isSlow =
                        entry.Topic.Example.Setting.Contains "truncated at"
                        || entry.Name = "squared-regret"

                    let outcomes =
                        [
                            for arms in
                                [
                                    "3/7 known:0.5"
                                    "normal:0,sd=1 known:0.5"
                                    if not isSlow then
                                        "3xbeta:2,1"
                                ] -> run $"explain %s{entry.Name} %s{arms}"
                        ]

                    Expect.exists outcomes (fun each -> each.Exit = 0) entry.Name

                    Expect.all
                        outcomes
                        (fun each -> each.Exit = 0 || each.Error.Contains "This example needs")
                        entry.Name
            }

            test "prints a statement as LaTeX in plain ASCII" {
                let shown = (run "explain theorem-1 --latex").Out
                Expect.stringContains shown @"\mathrm{Cov}(\Delta ,\mathrm{sign}\,\Delta ) \]" "the covariance"

                for entry in R2Bandit.Verification.Catalogue.contents do
                    Expect.all entry.Latex System.Char.IsAscii entry.Latex
            }

            test "draws a figure" {
                inTemporaryFolder (fun folder ->
                    let path = Path.Combine(folder, "phase.svg")
                    Expect.equal (run $"explain phase-transition --plot '%s{path}'").Exit 0 "done"
                    Expect.stringContains (File.ReadAllText path) "The phase transition" "drawn")
            }

            test "refuses what it cannot show" {
                expectRefusal [ "no figure"; "theorem-1" ] "explain ucb1 --plot never.svg"
                expectRefusal [ "Name a formula" ] "explain --latex"
                expectRefusal [ "--latex or --json" ] "explain ids --latex --json"
                expectRefusal [ "take no arms" ] "explain ids 2xbeta:1,1 --latex"
                expectRefusal [ "needs two arms" ] "explain theorem-1 3xbeta:1,1"
                expectRefusal [ "shapes from"; "r2bandit solve" ] "explain theorem-1 beta:1e9,1 beta:1,1"
            }

            test "finds a page by its usual names, and suggests near misses" {
                for typed, name in [ "'(7)'", "online-form"; "'Eq. 3'", "regret-bound"; "value", "squared-regret" ] do
                    Expect.equal (string (at "name" (json $"explain %s{typed}"))) name typed

                expectRefusal [ "Did you mean bellman-equation?" ] "explain belman"
            }

            test "refuses an unknown name, and lists the names" {
                expectRefusal [ "'lemma-1'"; "proposition-1" ] "explain lemma-1"
            }
        ]
