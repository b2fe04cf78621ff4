/// `verify` as a notebook of conjectures: files of claims, variables, one belief, and any policy.
module Properties.NotebookTests

open System.IO
open System.Text
open System.Text.Json.Nodes
open Expecto
open Properties.Tool

let private rows (outcome: Outcome) =
    Expect.isLessThan outcome.Exit 2 outcome.Error
    List.ofSeq ((JsonNode.Parse outcome.Out).["claims"].AsArray())

let private verdict (line: string) =
    (rows (run $"verify %s{line} --json")).Head

let private holds (row: JsonNode) = row["holds"].GetValue<bool>()

let private text (path: string) (row: JsonNode) = (at path row).GetValue<string>()

let private ofFile (bytes: byte array) =
    runWithInput bytes (words "verify --claims - --cases 30 --json")

let private notebook =
    "# The cost of one round, à la Thompson\n\
     let r = p*regret1 + (1-p)*regret2\n\
     twice: nu_ts = 2*r  # Proposition 3\n\
     \n\
     r <= min(regret1, regret2)\n\
     let g = q[guard:0.5:greedy]\n\
     guarded, by half: g >= p/2\n"

let private files =
    [
        for form, bytes in
            [
                "UTF-8", Encoding.UTF8.GetBytes notebook
                "Windows line ends and a mark", Encoding.UTF8.GetBytes("\uFEFF" + notebook.Replace("\n", "\r\n"))
                "UTF-16", Encoding.Unicode.GetBytes("\uFEFF" + notebook)
                "Latin-1", Encoding.Latin1.GetBytes notebook
                "pasted signs", Encoding.UTF8.GetBytes(notebook.Replace("1-p", "1\u00a0−\u00a0p"))
            ] do
            test $"a file has labels, definitions and comments: %s{form}" {
                Expect.equal
                    [ for row in rows (ofFile bytes) -> text "name" row, holds row ]
                    [ "twice", true; "r <= min(regret1, regret2)", false; "guarded, by half", true ]
                    "rows"
            }

        for file, phrases in
            [
                "p >= 0\n\nlow: p + nu_tss = 1", [ "line 3"; "column 10"; "'nu_tss'" ]
                "r >= 0\nlet r = p", [ "line 1"; "unknown name 'r'" ]
                "let p = 1", [ "line 1"; "'p' means something already" ]
                "let r p", [ "line 1"; "let r =" ]
                "a: p >= 0\na: p <= 1", [ "line 2"; "already on line 1" ]
                "# V\nV[ucb1] > 0", [ "line 2"; "depends on the round" ]
                "# nothing\n", [ "no claim" ]
                "p >= 0\000", [ "not plain text" ]
                String.concat "\n" ("let a0 = p" :: [ for n in 1..40 -> $"let a%d{n} = a%d{n - 1} + a%d{n - 1}" ]),
                [ "line 11"; "written out" ]
            ] do
            test $"a bad file is refused: %s{List.last phrases}" {
                let outcome = ofFile (Encoding.UTF8.GetBytes file)
                Expect.equal (outcome.Exit, outcome.Out) (2, "") outcome.Error

                for phrase in phrases do
                    Expect.stringContains outcome.Error phrase "the cause"
            }

        test "no output replaces the file of claims" {
            inTemporaryFolder (fun folder ->
                let path = Path.Combine(folder, "claims.txt")
                File.WriteAllText(path, notebook)

                for flag in [ "--csv"; "--result"; "--obligations" ] do
                    expectRefusal [ "holds the claims" ] $"verify --claims '%s{path}' %s{flag} '%s{path}'"

                Expect.equal (File.ReadAllText path) notebook "kept")
        }
    ]

let private variables =
    [
        test "a claim is for every value in a range" {
            let mix = "--claim 'c*regret1 + (1-c)*regret2 <= max(regret1, regret2)' --cases 200"
            Expect.isTrue (holds (verdict $"%s{mix} --for c=0..1")) "a mix"
            let found = verdict $"%s{mix} --for c=0..1.001"
            Expect.stringStarts (text "counterexample/problem" found) "c = 1.00" "the value is named"
        }

        test "a narrow failure is climbed to, in two variables at one belief" {
            let found =
                verdict "--claim '(a - p)^2 + (b + emax)^2 > 1e-6' --for a=0..1 --for b=-1..1 --at '1/7 2/9'"

            Expect.isFalse (holds found) "false"
        }

        test "a variable may stand in a policy" {
            let claim = "--claim 'V[nu:c*nu_ts] < 100' --truncation 12 --at 2xbeta:1,1"
            Expect.isTrue (holds (verdict $"%s{claim} --for c=1 --cases 3")) "Thompson Sampling's value is finite"
            Expect.isFalse (holds (verdict $"%s{claim} --for c=0..1")) "greedy's is not"
        }
    ]

let private beliefs =
    [
        test "one belief is read exactly, and both sides are shown" {
            let outcome = run "verify --claim '0 < emax = 2/3' --at 'beta:1,1 beta:1,1'"
            Expect.equal outcome.Exit 0 outcome.Error
            Expect.stringContains outcome.Out "the left side, 2/3, is equal to the right side, 2/3" "the sides"

            for belief, claim in
                [
                    "'beta:1/3,2 known:0.1'", "mean1 = 1/7 and mean2 = 0.1 and var2 = 0"
                    "'normal:0.1,sd=0.1 normal:0,var=2/3' --noise-sd 0.3", "n1 = 9 and n2 = 0.135"
                    "'gamma:1,1 gamma:1,2'", "p = 2/3 and beta2 = 2"
                    "6xbeta:1,1", "p6 = 1/6"
                ] do
                let found = verdict $"--claim '%s{claim}' --at %s{belief}"
                Expect.equal (holds found, found["exact"].GetValue<bool>()) (true, true) $"{found}"
        }

        for claim, about in
            [
                "mean1 != 1/3 or n1 != 1/7", "--family beta --prove"
                "next1(var1) >= var1/200", "--family gaussian"
                "var1 < mean1", "--family gamma"
                "V_ts <= 2*V", "--truncation 6"
                "p < 1", "--family finite"
            ] do
            test $"a counterexample can be typed back in: %s{claim}" {
                if about.EndsWith "--prove" then
                    Proving.requireZ3 ()

                let found = verdict $"--claim '%s{claim}' %s{about}"
                let belief = text "counterexample/at" found
                let again = verdict $"--claim '%s{claim}' --at '%s{belief}'"
                Expect.equal (string again["counterexample"]) (string found["counterexample"]) "the same"

                if isNull found["scenarios"] then
                    Expect.equal (run $"solve %s{belief} --policy greedy").Exit 0 "solve takes it"
            }

        test "values with no truncation are the solvers', within their errors" {
            let sides claim =
                verdict $"--claim '%s{claim}' --at 'normal:0,sd=1 known:0' --truncation none"

            let solved =
                number "policies/0/value" (json "solve normal:0,sd=1 known:0 --policy r2")

            let found = sides "V <= V_ts"
            Expect.equal (holds found, number "sides/0/left" found) (true, solved) "the value"
            Expect.isTrue (holds (sides $"V = {solved * (1.0 + 1e-9)}")) "within the error"
            Expect.isFalse (holds (sides $"V = {solved * 1.01}")) "beyond it"
        }

        test "a claim that holds says what was searched" {
            let found = verdict "--claim 'var1 <= 0.25' --family beta --cases 200"

            Expect.isMatch
                (text "searched" found)
                @"^\d+ priors, with Beta shapes from 1e-\d\d to [\d.]+e\+\d\d$"
                "said"
        }
    ]

/// Two prices, and two demand curves.
let private prices = "probability,low,high\n3,0.9,0.3\n7,0.8,0.5\n"

let private atScenarios (file: string) (line: string) =
    runWithInput (Encoding.UTF8.GetBytes file) (words $"verify --scenarios - %s{line} --json")

let private scenarios =
    [
        test "a claim at scenarios is exact, and has their payoffs" {
            for about, claim in
                [
                    "", "p = 1 and mean1 = 0.83"
                    "--payoff 1,2", "p = 0.3 and emax = 0.97 and next2(emax) = emax"
                    "--payoff 1,2", "next2(mean2^2) = 0.404^2/0.44 + 0.476^2/0.56"
                    "--payoff 1,2 --rewards exact", "next1(var2) = 0 and next1(p^2) = p"
                    "--rewards gaussian --noise-sd 2", "var2 = 0.0084"
                ] do
                let found = (rows (atScenarios prices $"%s{about} --claim '%s{claim}'")).Head
                Expect.equal (holds found, found["exact"].GetValue<bool>()) (true, true) $"{found}"
        }

        test "values at scenarios solve the Bellman equation" {
            let bellman =
                "V = (q_r2*regret1 + (1-q_r2)*regret2)^2 + q_r2*next1(V) + (1-q_r2)*next2(V)"

            let found =
                rows (atScenarios prices $"--payoff 1,2 --rewards exact --claim '%s{bellman}' --claim 'V = V_ts'")

            Expect.equal (List.map holds found) [ true; false ] "true and false"
            Checks.expectRelative 1e-12 (number "sides/0/left" found.Head) (0.09 * 0.09) "one pull shows all"
        }

        test "a tie for the best is pointed out, and a pull that cannot be summed is refused" {
            let tied = (rows (atScenarios "a,b\n0.5,0.5\n0.6,0.4\n" "--claim 'p = 1/2'")).Head
            Expect.isTrue (holds tied) "the tie is the later arm's"
            Expect.stringContains (text "cautions/0" tied) "later arm" "said"
            let refused = atScenarios prices "--rewards poisson --claim 'next1(p) = p'"
            Expect.equal (refused.Exit, refused.Error.Contains "bernoulli or exact") (2, true) refused.Error
        }

        test "a joint counterexample's file gives it back" {
            let claim = "--claim 'nu_ts <= sqrt(var1 + var2)'"
            let found = verdict $"%s{claim} --family finite"

            let again =
                (rows (atScenarios (text "scenarios" found) $"--rewards exact %s{claim}")).Head

            Expect.equal (text "counterexample/at" again) (text "counterexample/at" found) "the same"
        }
    ]

let private refusals =
    [
        for arguments, phrases in
            [
                "--claim 'c > 0' --for c=1..0", [ "'c=1..0'"; "empty" ]
                "--claim 'p > 0' --for p=0..1", [ "'p' means something already" ]
                "--claim 'c > 0' --for c", [ "c=0..1" ]
                "--for c=0..1", [ "is for --claim" ]
                "--claim 'V[foo] > 0'", [ "column 3"; "'foo'" ]
                "--claim 'V[guard:c:ids] > 0' --for c=0..2", [ "from 0 to 1" ]
                "--claim 'q[optimal] > 0'", [ "needs a horizon" ]
                "--claim 'next1(q[ucb1]) > 0'", [ "inside next" ]
                "--claim 'V > 0' --truncation few", [ "whole number or none" ]
                "--claim 'V > 0' --truncation 10 --at '12/100 1/2'", [ "must lie below" ]
                "--claim 'next1(V) > 0' --truncation none --family gaussian", [ "--at" ]
                "--claim 'p > 0' --at beta:1,1", [ "two or more arms" ]
                "--claim 'p > 0' --at 2xbeta:1,1 --family gamma", [ "not of the Gamma family" ]
                "--claim 'p > 0' --at 2xbeta:1,1 --prove", [ "--prove" ]
                "--claim 'p > 0' --noise-sd 2", [ "is for --at" ]
                "--claim 'p > 0' --payoff 1,2", [ "--scenarios" ]
                "--claims no-such-file.txt", [ "no file 'no-such-file.txt'" ]
            ] do
            test $"refuses %s{arguments}" { expectRefusal phrases $"verify %s{arguments}" }
    ]

[<Tests>]
let tests = testList "notebook" (files @ variables @ beliefs @ scenarios @ refusals)
