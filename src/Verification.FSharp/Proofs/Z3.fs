namespace R2Bandit.Verification

open System
open System.Diagnostics
open System.Threading
open Fractions

[<RequireQualifiedAccess>]
type internal Answer =
    | Impossible
    | Possible of point: Map<string, Fraction>
    | Undecided

/// The z3 program, asked one question at a time. It starts when it is first needed.
[<Sealed>]
type internal Z3(program: string, cancellation: CancellationToken) =
    let mutable running: Process option = None

    let stop () =
        for solver in Option.toList running do
            solver.Kill()
            solver.WaitForExit()
            solver.Dispose()

        running <- None

    // Left to itself, .NET would also run a program of that name from the working directory.
    let onPath: string option =
        $"""{Environment.GetEnvironmentVariable "PATH"}""".Split(IO.Path.PathSeparator)
        |> Seq.filter IO.Path.IsPathRooted
        |> Seq.map (fun folder ->
            IO.Path.Combine(
                folder,
                if OperatingSystem.IsWindows() then
                    program + ".exe"
                else
                    program
            ))
        |> Seq.tryFind IO.File.Exists

    let start () =
        // The cap on memory is in megabytes, and the one on time, in seconds, ends a solver that outlives us.
        let info =
            ProcessStartInfo(onPath.Value, [ "-in"; "-smt2"; "-memory:512"; "-T:300" ])

        info.RedirectStandardInput <- true
        info.RedirectStandardOutput <- true
        info.RedirectStandardError <- true
        let solver = Process.Start info
        solver.BeginErrorReadLine()
        running <- Some solver
        solver

    /// Z3 does not always keep to its own time limit, so it is ended soon after.
    let exchange (limit: TimeSpan) (commands: string) : string option =
        try
            let solver = running |> Option.defaultWith start
            use patience = CancellationTokenSource.CreateLinkedTokenSource cancellation
            patience.CancelAfter(limit + TimeSpan.FromSeconds 1.0)
            use _ = patience.Token.Register(fun () -> solver.Kill())
            solver.StandardInput.WriteLine $"%s{commands}\n(echo \"end\")"
            solver.StandardInput.Flush()

            let rec read (lines: string list) =
                match solver.StandardOutput.ReadLine() with
                | null -> None
                | "end" -> Some(String.concat "\n" (List.rev lines))
                | line -> read (line :: lines)

            read []
        with
        | :? IO.IOException
        | :? ComponentModel.Win32Exception -> None
        |> Option.orElseWith (fun () ->
            stop ()
            cancellation.ThrowIfCancellationRequested()
            None)

    /// The complete procedure for real polynomials is quick or very slow, by the order of its unknowns.
    /// So several orders get a short turn each before one gets the rest.
    let strategy (limit: TimeSpan) : string =
        let turn (share: int) (tactic: string) =
            $"(try-for %s{tactic} %d{max 20 (int limit.TotalMilliseconds / share)})"

        let shuffled (seed: int) =
            $"(using-params qfnra-nlsat :shuffle_vars true :seed %d{seed})"

        [
            turn 20 "qfnra-nlsat"
            for seed in 1..5 do
                turn 20 (shuffled seed)
            turn 5 "(then simplify smt fail-if-undecided)"
            turn 2 "qfnra-nlsat"
        ]
        |> String.concat " "
        |> sprintf "(check-sat-using (or-else %s))"

    let version =
        lazy
            (onPath
             |> Option.bind (fun _ -> exchange (TimeSpan.FromSeconds 5.0) "(get-info :version)")
             |> Option.map _.Split('"')
             |> Option.filter (fun parts -> parts.Length = 3)
             |> Option.map (Array.item 1))

    /// None when the program is not installed.
    member _.Version: string option = version.Value

    /// Whether the assertions can all be true. Anything but a bare "unsat" or "sat" is undecided.
    member _.Ask(names: string array, assertions: string, limit: TimeSpan) : Answer =
        let answer =
            match exchange limit $"(push)\n%s{assertions}\n%s{strategy limit}" with
            | Some "unsat" -> Answer.Impossible
            | Some "sat" ->
                exchange limit $"""(get-value (%s{String.concat " " names}))"""
                |> Option.fold (fun _ -> SmtLib.values) Map.empty
                |> Answer.Possible
            | _ -> Answer.Undecided

        if running.IsSome && exchange limit "(pop)" <> Some "" then
            stop ()

        answer

    interface IDisposable with
        member _.Dispose() : unit = stop ()
