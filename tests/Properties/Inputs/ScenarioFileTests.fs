/// Files of scenarios and of features, as the commands read them.
module Properties.ScenarioFileTests

open System.IO
open System.Text.Json.Nodes
open Expecto
open R2Bandit.Cli.Reproduction.Study
open Properties.Checks
open Properties.Tool
open Properties.UserFiles

let private outcome command (text: string) =
    runWithInput (utf8 text) (words $"%s{command} --policy ts --json")

let private solved options text =
    let result = outcome $"solve --scenarios - %s{options}" text
    Expect.equal result.Exit 0 result.Error
    JsonNode.Parse result.Out

let private expectRefusedFile phrases command text =
    let result = outcome command text
    Expect.equal (result.Exit, result.Out) (2, "") result.Error
    expectPhrases phrases result.Error

let private plain = "probability,old,new\n0.3,0.75,0.1\n0.7,0.25,0.9\n"

[<Tests>]
let tests =
    testList
        "scenario files"
        [
            test "other forms of one table give one prior" {
                for text in
                    [
                        plain
                        "probability,old,new,remarks\n0.3,0.75,0.1,checked\n0.7,0.25,0.9,\n"
                        "probability;old;new\r\n0,3;0,75;0,1\r\n0,7;0,25;0,9\r\n"
                        "Two worlds\n\nold\tnew\tProbability\n75%\t10%\t3\n25%\t90%\t7\n"
                    ] do
                    let root = solved "" text
                    Expect.equal (each<string> "name" root) [ "old"; "new" ] text
                    expectAllWithin 1e-12 (each "mean" root) [ 0.4; 0.66 ] text
            }

            test "a sampler's own columns are left out, with a note" {
                let result = outcome "solve --scenarios -" "lp__,a,b\n-3.1,0.2,0.4\n-2.9,0.6,0.3\n"
                Expect.equal (each<string> "name" (JsonNode.Parse result.Out)) [ "a"; "b" ] "arms"
                Expect.stringContains result.Error "lp__" "the note"
            }

            test "--seen applies Bayes' rule, and --payoff scales the means" {
                let odds = 0.3 / 0.7 * (0.75 ** 2.0 * 0.25) / (0.25 ** 2.0 * 0.75)
                let first = odds / (1.0 + odds)
                let root = solved "--seen old=2/3 --payoff 2,1" plain
                expectAllWithin 1e-12 (each "mean" root) [ 0.5 + first; 0.9 - 0.8 * first ] "means"
            }

            test "a fault is named, with its line" {
                for phrases, options, text in
                    [
                        [ "line 3"; "1.2" ], "", "probability,a,b\n0.5,0.2,0.3\n0.5,1.2,0.4\n"
                        [ "line 2"; "-1" ], "", "probability,a,b\n-1,0.2,0.3\n2,0.6,0.4\n"
                        [ "line 3" ], "", "a,b,c\n0.1,0.2,0.3\n0.6,0.4\n0.3,0.3,0.1\n"
                        [ "line 3"; "high" ], "", "a,b\n0.1,0.2\nhigh,0.4\n0.5,0.1\n"
                        [ "line 2"; "-2" ], "--rewards poisson", "a,b\n-2,3\n4,1\n"
                        [ "Every scenario" ], "--seen a=1/1", "a,b\n0,0.3\n0,0.6\n"
                        [ "no such arm" ], "--seen c=1/1", plain
                        [ "line 4"; "total" ], "", "case,a,b\nx,0.1,0.2\ny,0.3,0.1\nTotal,0.4,0.3\n"
                        [ "payoff" ], "--payoff 1,2,3", plain
                    ] do
                    expectRefusedFile phrases $"solve --scenarios - %s{options}" text

                expectRefusedFile [ "name the features" ] "solve --features -" "arm,x\n,-\na,0.5\nb,0.1\nc,0.3\n"
                expectRefusedFile [ "line 3" ] "solve --features -" "arm,x,y\na,1,0\nb,1\nc,0,1\n"
            }

            test "a correlation that no covariance allows is refused" {
                expectRefusal [ "-0.5" ] "solve 3xnormal:0,sd=1 --correlation -0.6"
                expectRefusal [ "Gaussian" ] "solve 2xbeta:1,1 --correlation 0.5"
            }

            test "the samples are the study's models" {
                for name, options, model in
                    [
                        "revealing", "--rewards exact", JointModels.Revealing 6
                        "pooled", "--rewards exact", JointModels.Pooled 8
                        "two-clues", "--rewards exact", JointModels.TwoClues 8
                        "prices", "--payoff 1,2,3", JointModels.Prices 0.5
                    ] do
                    let path = Path.Combine(repository, "samples", $"%s{name}.csv")
                    let root = json $"solve --scenarios '%s{path}' %s{options} --policy r2"

                    expectRelative
                        1e-9
                        (number "policies/0/value" root)
                        (SampleScenarios.solve model "r2").Value.Value
                        name
            }
        ]
