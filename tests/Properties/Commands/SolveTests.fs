module Properties.SolveTests

open System
open System.Diagnostics
open System.IO
open Expecto
open R2Bandit
open Properties.Checks
open Properties.Tool

let refusals =
    [
        "solve beta:0,1 beta:1,1", [ "beta:0,1"; "positive" ]
        "solve beta:1,-2 beta:1,1", [ "beta:1,-2" ]
        "solve beta:NaN,1 beta:1,1", [ "beta:NaN,1" ]
        "solve beta:1,1", [ "beta:1,1"; "two arms" ]
        "solve beta:1,1 normal:0,sd=1", [ "normal:0,sd=1"; "mixed" ]
        "solve normal:0,1 known:0", [ "normal:0,1"; "sd=1"; "var=1" ]
        "solve normal:0,sd=-1 known:0", [ "normal:0,sd=-1" ]
        "solve 12/10 1/10", [ "12/10"; "more than" ]
        "solve a=1/2 a=1/3", [ "named 'a'" ]
        "solve 99999999999xbeta:1,1", [ "99999999999x"; "1000" ]
        "solve 2xbeta:1,1 --policy thompson", [ "'thompson'"; "ts" ]
        "solve 2xbeta:1,1 --policy ucb1+1", [ "ucb1+1" ]
        "solve 2xbeta:1,1 --policy gittins:1.5", [ "gittins:1.5" ]
        "solve 2xbeta:1,1 --policy optimal", [ "--horizon" ]
        "solve 2xbeta:1,1 --trunction 5", [ "--trunction" ]
        "solve 2xbeta:1,1 --truncation many", [ "--truncation"; "'many'" ]
        "solve 2xbeta:1,1 --truncation 1000000", [ "1000000"; "GiB"; "largest truncation" ]
        "solve 2xbeta:1,1 --truncation 2147483647", [ "2147483647"; "largest truncation" ]
        "solve beta:1,1 known:0.5 --truncation 1000000", [ "1000000"; "limit" ]
        "solve 2xbeta:1,1 --power 1", [ "power"; "above 1" ]
        "solve 2xbeta:1,1 --threads 0", [ "threads" ]
        "solve 2xnormal:0,sd=1 --truncation 20", [ "Beta arms only" ]
        "solve 1001xbeta:1,1 --policy r2", [ "at most 1000 arms" ]
    ]

[<Tests>]
let tests =
    testList
        "solve"
        [
            for line, phrases in refusals do
                test $"refuses %s{line}" { expectRefusal phrases line }

            test "policies keep their order and spelling, and arms their names" {
                let result =
                    json "solve control=1/3 2xbeta:1,1 --truncation 7 --policy TS+1 --policy r2"

                let texts list field =
                    [ for item in (at list result).AsArray() -> (at field item).GetValue<string>() ]

                Expect.equal (texts "policies" "policy") [ "TS+1"; "r2" ] "policies"
                Expect.equal (texts "arms" "name") [ "control"; "2"; "3" ] "arms"
                expectWithin 1e-15 (number "arms/control/mean" result) 0.4 "counts go on top of the prior"
            }

            test "the bound is shown for the untruncated value only, and is not rounded down" {
                let result = json "solve beta:1,1 known:0.5 --policy r2" |> at "policies/0"
                Expect.isGreaterThan (number "boundConstant" result) (sqrt (number "value" result)) "covers the error"
                Expect.isNull (json "solve 2xbeta:1,1 --truncation 9" |> at "policies/0/boundConstant") "truncated"

                Expect.stringContains
                    (run "solve 2xbeta:1,1 --truncation 80").Out
                    "0.20697126   +46.7%"
                    "value and excess"
            }

            test "an arm past the truncation is known, and the user is told" {
                let value line = json line |> number "policies/r2/value"

                Expect.equal
                    (value "solve beta:30,20 beta:1,1 --truncation 20")
                    (value "solve known:0.6 beta:1,1 --truncation 20")
                    "value"

                Expect.stringContains
                    (run "solve beta:30,20 beta:1,1 --truncation 20").Error
                    "counts as known"
                    "warning"
            }

            test "known arms that cannot win change nothing" {
                let pair = json "solve normal:0,sd=1 known:0.5 --policy r2" |> at "policies/0"

                let four =
                    json "solve known:0.5 normal:0,sd=1 known:-1 known:0.5 --policy r2"
                    |> at "policies/0"

                let share = number "allocation/0" pair
                Expect.equal (number "value" four) (number "value" pair) "value"

                expectAllWithin
                    1e-15
                    (numbers "allocation" four)
                    [ (1.0 - share) / 2.0; share; 0; (1.0 - share) / 2.0 ]
                    "shares"
            }

            test "without a method the allocation is still given" {
                let result = json "solve 50xbeta:1,1" |> at "policies/ids"
                Expect.isNull (at "value" result) "value"
                expectAllWithin 1e-12 (numbers "allocation" result) (List.replicate 50 0.02) "shares"
            }

            test "incomplete learning is found for Gaussian arms too, and only where it is" {
                let isStuck line =
                    (json line |> at "policies/0/incompleteLearning").GetValue<bool>()

                Expect.isTrue (isStuck "solve known:0.5 normal:0,sd=10 --policy nu:0.5*nu_ts") "half of the regularizer"
                Expect.isTrue (isStuck "solve 2xnormal:0,sd=1 --policy greedy") "greedy"
                Expect.isFalse (isStuck "solve known:0.5 normal:0,sd=10 --policy nu:nu_ts") "Thompson Sampling"
            }

            test "extrapolation in the truncation covers its real error" {
                for policy, power in [ Policy.R2, 2.0; Policy.ThompsonSampling, 2.0; Policy.R2, 3.0 ] do
                    let arms, options =
                        [| Belief.FromBeta(2, 1); Belief.FromKnown 0.6 |], SolveOptions(Power = power)

                    let estimate =
                        SampleArms.solveBy Methods.ValueMethod.Extrapolation (RunControl()) options policy arms

                    let summed = Solver.Solve(arms, [| policy |], options).Policies[0]
                    Expect.notEqual summed.Method estimate.Method "two methods"
                    expectWithin estimate.ValueError estimate.Value summed.Value.Value policy.Name
                    Expect.isLessThan estimate.ValueError (0.005 * estimate.Value) "and is useful"
            }

            test "lasting regret has no finite value" {
                let uniform =
                    { new IAllocator with
                        member _.Allocate(_, shares) = shares.Fill 0.5
                    }

                let arms = [| Belief.FromBeta(1, 1); Belief.FromKnown 0.5 |]

                let result = Solver.Solve(arms, [| Policy.Custom("uniform", uniform) |]).Policies[0]
                Expect.equal (result.Value.HasValue, result.IncompleteLearning) (false, true) "infinite"
            }

            test "values that grow too slowly to call infinite are reported as unsettled" {
                let growing size _ =
                    Methods.PolicyValue("lattice", [||], Outcome.Truncated(float size ** 0.3, 0.0))

                let found =
                    Methods.Extrapolation.TruncationExtrapolation.Solve(
                        growing,
                        (256, 256),
                        Policy.Greedy,
                        SolveOptions(),
                        RunControl()
                    )

                Expect.isTrue (Double.IsNaN found.Value) "no value"
                Expect.equal found.Outcome.Kind OutcomeKind.Unsettled "the kind"
                Expect.stringContains found.Description "do not settle" "the reason"
            }

            test "names stay text in the table, the CSV and the plot" {
                inTemporaryFolder (fun folder ->
                    let csv, plot = Path.Combine(folder, "out.csv"), Path.Combine(folder, "out.svg")
                    let arms = [| "@[red]<b>=1/2"; "\u001b[2J=1/3" |]

                    let outcome =
                        runWithInput [||] [| "solve"; yield! arms; "--truncation"; "9"; "--csv"; csv; "--plot"; plot |]

                    Expect.stringContains outcome.Out "@[red]<b>" "markup is shown"
                    Expect.isFalse (outcome.Out.Contains '\u001b') "no escape reaches the terminal"
                    Expect.stringContains (File.ReadAllText csv) "r2,'@[red]<b>," "no formula"
                    Expect.stringContains (Xml.Linq.XDocument.Load(plot).Root.Value) "@[red]<b>" "escaped")
            }

            test "the output is the same in a locale with decimal commas" {
                let line = "solve beta:0.5,1.5 beta:1,1 --truncation 9 --power 2.5"

                let start =
                    ProcessStartInfo("dotnet", [ assemblyPath; yield! words line ], RedirectStandardOutput = true)

                start.Environment["LC_ALL"] <- "de_DE.UTF-8"
                use tool = Process.Start start
                Expect.equal (tool.StandardOutput.ReadToEnd().ReplaceLineEndings "\n") (run line).Out "output"
            }

            test "the help has examples" {
                Expect.stringContains (run "solve --help").Out "r2bandit solve beta:5,4" "example"
            }
        ]
