namespace R2Bandit.Verification

open System
open System.Diagnostics
open System.Runtime.InteropServices
open System.Threading

/// Why a solver's program gave no reply.
[<RequireQualifiedAccess>]
type internal Silence =
    /// It went on computing without counting its work, and was ended.
    | Overran
    | Failed of how: string

/// A running solver that reads SMT-LIB. It ends when it is disposed, or when this process is told to end.
[<Sealed>]
type internal SolverProcess(path: string, arguments: string list) =
    /// Tuned: a turn that counts its steps seldom takes a tenth of this. It is processor time, which load leaves alone.
    static let longestTurn = TimeSpan.FromSeconds 4.0

    /// A program that neither computes nor replies for this many of the watchdog's looks has hung.
    static let lookEvery, mostIdleLooks = TimeSpan.FromSeconds 0.25, 80

    let solver =
        ProcessStartInfo(
            path,
            arguments,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true
        )
        |> Process.Start

    let kill () : unit =
        try
            solver.Kill(entireProcessTree = true)
        with :? InvalidOperationException ->
            ()

    let processorTime () : TimeSpan =
        try
            solver.TotalProcessorTime
        with
        | :? InvalidOperationException
        | :? ComponentModel.Win32Exception -> TimeSpan.Zero

    // These end a process without running its disposers. Each still has its usual effect afterwards.
    let onSignals: PosixSignalRegistration list =
        [
            for signal in
                [
                    PosixSignal.SIGHUP
                    PosixSignal.SIGINT
                    PosixSignal.SIGQUIT
                    PosixSignal.SIGTERM
                ] -> PosixSignalRegistration.Create(signal, fun _ -> kill ())
        ]

    let watchdog (stop: Silence -> unit) : Timer =
        let start, last, idleLooks = ref None, ref TimeSpan.Zero, ref 0

        let look _ =
            let now = processorTime ()
            start.Value <- start.Value |> Option.orElse (Some now)
            idleLooks.Value <- if now = last.Value then idleLooks.Value + 1 else 0
            last.Value <- now

            if now - start.Value.Value > longestTurn then
                stop Silence.Overran
            elif idleLooks.Value > mostIdleLooks then
                stop (Silence.Failed "it hung")

        new Timer(look, null, lookEvery, lookEvery)

    let rec read (lines: string list) : string option =
        match solver.StandardOutput.ReadLine() with
        | null -> None
        | "end"
        | "\"end\"" -> Some(String.concat "\n" (List.rev lines))
        | line -> read (line :: lines)

    do solver.BeginErrorReadLine()

    /// All that the solver prints for these commands. After a silence it is of no more use.
    member _.Exchange(commands: string, cancellation: CancellationToken) : Result<string, Silence> =
        let stopped = ref None

        use _ =
            watchdog (fun silence ->
                stopped.Value <- Some silence
                kill ())

        use _ = cancellation.Register kill

        try
            solver.StandardInput.WriteLine $"%s{commands}\n(echo \"end\")"
            solver.StandardInput.Flush()
            read []
        with :? IO.IOException ->
            None
        |> Option.map Ok
        |> Option.defaultWith (fun () ->
            solver.WaitForExit lookEvery |> ignore
            kill ()
            solver.WaitForExit()
            Error(defaultArg stopped.Value (Silence.Failed $"it ended with the exit code %d{solver.ExitCode}")))

    interface IDisposable with
        member _.Dispose() : unit =
            kill ()
            solver.WaitForExit()
            onSignals |> List.iter _.Dispose()
            solver.Dispose()
