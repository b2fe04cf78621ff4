module Properties.MpiTests

open System
open System.Diagnostics
open System.IO
open System.Text.RegularExpressions
open Expecto
open Properties.Tool

let private hasMpi =
    Environment.GetEnvironmentVariable("PATH").Split Path.PathSeparator
    |> Array.exists (fun folder -> File.Exists(Path.Combine(folder, "mpirun")))

/// Expecto reports a pending test as ignored.
let private withMpi name body =
    (if hasMpi then testCase else ptestCase) name (fun () -> inTemporaryFolder body)

let private start (folder: string) (variables: (string * string) list) (line: string) =
    let parts = words line

    let info =
        ProcessStartInfo(parts[0], parts[1..], RedirectStandardOutput = true, RedirectStandardError = true)

    info.WorkingDirectory <- folder

    for name, value in variables do
        info.Environment[name] <- value

    use child = Process.Start info

    let out, error =
        child.StandardOutput.ReadToEndAsync(), child.StandardError.ReadToEndAsync()

    if not (child.WaitForExit(TimeSpan.FromMinutes 3.)) then
        child.Kill true
        failtest $"%s{line} hangs"

    {
        Exit = child.ExitCode
        Out = out.Result
        Error = error.Result
    }

/// Runs ranks on this machine alone. mpirun refuses root, so root runs it as nobody, on a copy that nobody can read.
let private mpirun folder ranks =
    for file in Directory.GetFiles AppContext.BaseDirectory do
        File.Copy(file, Path.Combine(folder, Path.GetFileName file))

    let user =
        if Environment.IsPrivilegedProcess then
            Expect.equal (start folder [] "chown -R 65534 .").Exit 0 "chown"
            "setpriv --reuid 65534 --regid 65534 --clear-groups"
        else
            ""

    let local =
        "--oversubscribe --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo"

    start folder [ "HOME", folder; "TMPDIR", folder ] $"{user} mpirun {local} %s{ranks}"

let private study =
    "simulate 3xbeta:1,1 --horizon 40 --trials 5000 --seed 7 --policy ts --policy ucb1 --json"

let private rank options =
    $"dotnet r2bandit.dll %s{options} --mpi"

let private sameAsOneProcess ranks =
    withMpi $"%d{ranks} ranks print and write what one process does" (fun folder ->
        let alone = run $"""{study} --csv '{Path.Combine(folder, "alone.csv")}'"""
        let shared = mpirun folder $"""-n {ranks} {rank $"{study} --csv shared.csv"}"""

        let rows name =
            File.ReadAllText(Path.Combine(folder, name))

        Expect.equal (shared.Exit, shared.Out) (0, alone.Out) shared.Error
        Expect.equal (rows "shared.csv") (rows "alone.csv") "rows")

[<Tests>]
let tests =
    testList
        "mpi"
        [
            sameAsOneProcess 2
            sameAsOneProcess 3
            withMpi "ranks vary and tune as one process does" (fun folder ->
                let line =
                    $"{study} --policy index:mean+c*sd --tune c=0..2:1 --batch b --vary b=1,4"

                let shared = mpirun folder $"-n 2 {rank line}"
                Expect.equal (shared.Exit, shared.Out) (0, (run line).Out) shared.Error)
            withMpi "a rank that dies fails the job, and no partial result appears" (fun folder ->
                // Rank 0's shard is done at once; rank 1 has one that cannot end before it is killed.
                let quick = rank $"{study} --csv partial.csv"

                let endless =
                    rank "simulate 3xbeta:1,1 --horizon 1000 --trials 1e9 --policy ts --threads 1"

                let job =
                    mpirun folder $"-n 1 {quick} : -n 1 timeout --foreground -s KILL 3 {endless}"

                Expect.equal (job.Exit, job.Out) (137, "") job.Error
                Expect.isFalse (File.Exists(Path.Combine(folder, "partial.csv"))) "no file")
            withMpi "bad input ends the job with exit 2 and its cause" (fun folder ->
                let job = mpirun folder $"""-n 2 {rank $"{study} --truth 0.5"}"""
                Expect.equal (job.Exit, job.Out) (2, "") job.Error
                Expect.stringContains job.Error "--truth '0.5'" "the cause")
            withMpi "a mistyped flag is reported once" (fun folder ->
                let job = mpirun folder $"""-n 3 {rank $"{study} --batch many"}"""
                Expect.equal (job.Exit, job.Out) (2, "") job.Error
                Expect.equal (Regex.Count(job.Error, "--batch takes")) 1 job.Error)
            withMpi "a result file that cannot be written fails the job" (fun folder ->
                let job = mpirun folder $"""-n 2 {rank $"{study} --result /dev/full"}"""
                Expect.equal (job.Exit, job.Out) (2, "") job.Error
                Expect.stringContains job.Error "Cannot write '/dev/full'" "the cause")
            test "without the library, --mpi says what to install" {
                let variables = [ "R2BANDIT_MPI_LIBRARY", "no-such-libmpi.so" ]
                let outcome = start AppContext.BaseDirectory variables (rank study)
                Expect.equal (outcome.Exit, outcome.Out) (2, "") outcome.Error
                Expect.stringContains outcome.Error "apt install openmpi-bin" "what to install"
            }
        ]
