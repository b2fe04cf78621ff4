/// The z3 program: its limit of work, what is said when it is broken, and that it ends with the tool.
module Properties.SolverTests

open System
open System.Diagnostics
open System.IO
open System.Threading
open Expecto
open R2Bandit.Verification
open Properties.Proving

let private inequality =
    "regret1*regret2 <= (regret1^2 + regret2^2)/2 + p^2 - p + 1"

/// Gives the body the path of a shell script called z3. A child writes it, since a file that this process has open
/// for writing cannot be run.
let private withScript (script: string) body =
    if OperatingSystem.IsWindows() then
        skiptest "it needs a shell"

    Tool.inTemporaryFolder (fun folder ->
        let path = Path.Combine(folder, "z3")

        use writer =
            Process.Start(
                "sh",
                [
                    "-c"
                    """printf '#!/bin/sh\n%s\n' "$1" > "$0"; chmod +x "$0" """
                    path
                    script
                ]
            )

        writer.WaitForExit()
        body path)

/// Gives its version, and this answer to every question.
let private answering (answer: string) =
    $"""while read -r line; do case "$line" in
        *:version*) echo '(:version "0.0")';; *get-info*) echo '(:rlimit 1)';;
        *check-sat*) echo %s{answer};; *echo*) echo end;; esac; done"""

/// Passes the first two questions, which test it, and then does this.
let private failingLater (failure: string) =
    $"""n=0; while read -r line; do case "$line" in
        *:version*) echo '(:version "0.0")';; *get-info*) echo '(:rlimit 1)';; *echo*) echo end;;
        *'(< (* x x) 0)'*) say=unsat;; *'(> (* x x) 0)'*) say=sat;; *assert*) %s{failure};;
        *check-sat*) echo $say;; esac; done"""

let private eventually (condition: unit -> bool) =
    Seq.init 1200 (fun _ ->
        Thread.Sleep 100
        condition ())
    |> Seq.contains true

let private isRunning (id: string) =
    use state =
        Process.Start(ProcessStartInfo("ps", [ "-o"; "stat="; "-p"; id ], RedirectStandardOutput = true))

    let text = state.StandardOutput.ReadToEnd().Trim()
    text <> "" && not (text.StartsWith 'Z')

let private endsOn (signal: string) (path: string) =
    let start =
        ProcessStartInfo(
            Environment.ProcessPath
            |> Option.ofObj
            |> Option.filter _.EndsWith("dotnet")
            |> Option.defaultValue "dotnet",
            [
                Tool.assemblyPath
                "verify"
                "--claim"
                inequality
                "--cases"
                "5"
                "--prove"
            ],
            RedirectStandardOutput = true,
            RedirectStandardError = true
        )

    start.Environment["PATH"] <- Path.GetDirectoryName path + ":" + start.Environment["PATH"]
    use tool = Process.Start start
    let idFile = FileInfo(path + ".id")
    Expect.isTrue (eventually (fun () -> File.Exists idFile.FullName)) "the solver started"
    let solver = (File.ReadAllText idFile.FullName).Trim()
    Expect.isTrue (isRunning solver) "the solver is at work"
    use sender = Process.Start("sh", [ "-c"; $"kill -%s{signal} %d{tool.Id}" ])
    tool.WaitForExit()

    Expect.isTrue
        (Seq.init 20 (fun _ ->
            Thread.Sleep 100
            isRunning solver)
         |> Seq.contains false)
        "the solver ended"

[<Tests>]
let tests =
    testList
        "the solver"
        [
            for kind, script, phrase in
                [
                    "exits at once", "exit 127", "exit code 127"
                    "calls everything impossible", answering "unsat", "no right answer"
                    "decides nothing", answering "unknown", "no right answer"
                ] do
                test $"one that %s{kind} is broken, not missing" {
                    withScript script (fun path ->
                        let obstacle = (proveClaim path Family.Finite inequality).Obstacle.Value
                        Expect.stringContains obstacle $"%s{path} does not work" "it is named"
                        Expect.stringContains obstacle phrase "with the cause"
                        Expect.isFalse (obstacle.Contains "install") "it is installed")
                }

            test "one that crashes on a question is reported as that" {
                withScript (failingLater "exit 9") (fun path ->
                    let obstacle = (proveClaim path Family.Finite inequality).Obstacle.Value
                    Expect.stringContains obstacle "Z3 failed on it: it ended with the exit code 9" "the cause")
            }

            test "one that is slow to reply gives the same proof, for the same work" {
                requireZ3 ()

                let attempt program =
                    let before = Work.spent ()
                    let proof = proveClaim program Family.Finite inequality
                    proof.Obstacle, proof.Obligations, Work.spent () - before

                let slow =
                    """while read -r line; do case "$line" in *check-sat*) sleep 0.5;; esac; echo "$line"; done | z3 "$@" """

                let (obstacle, _, _) as quick = attempt "z3"
                Expect.isNone obstacle "proved"
                withScript slow (fun path -> Expect.equal (attempt path) quick "alike")
            }

            for signal in [ "HUP"; "TERM" ] do
                test $"it does not outlive the tool on SIG%s{signal}" {
                    withScript """echo $$ > "$0.new"; mv "$0.new" "$0.id"; exec sleep 100""" (endsOn signal)
                }
        ]
