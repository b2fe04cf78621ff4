namespace R2Bandit.Verification

open System
open System.Text.RegularExpressions
open System.Threading
open Fractions

[<RequireQualifiedAccess>]
type internal Answer =
    | Impossible
    | Possible of point: Map<string, Fraction>
    | Undecided

[<RequireQualifiedAccess>]
type internal Effort =
    /// For a branch that can be run anyway.
    | Glance
    | Full

/// The z3 program, asked one question at a time. It starts when it is first needed.
/// Its work is limited by its own count of steps, `rlimit`, so a busy machine gets the same answers as an idle one.
[<Sealed>]
type internal Z3(program: string, cancellation: CancellationToken) =
    /// Tuned: the work that a step is charged in a turn that decides, and in one that does not, whose steps are slower.
    static let stepPrice, undecidedStepPrice = 1L, 3L

    /// What a turn that overran is charged.
    static let overrunPrice = Work.OneSearch / 2L

    let mutable running: SolverProcess option = None

    /// Z3 counts its steps from its start.
    let mutable steps = 0L

    let mutable overruns = 0

    let stop () =
        for solver in Option.toList running do
            (solver :> IDisposable).Dispose()

        running <- None
        steps <- 0L

    // Left to itself, .NET would also run a program of that name from the working directory.
    let onPath: string option =
        let file = program + (if OperatingSystem.IsWindows() then ".exe" else "")

        $"""{Environment.GetEnvironmentVariable "PATH"}""".Split(IO.Path.PathSeparator)
        |> Seq.filter IO.Path.IsPathRooted
        |> Seq.map (fun folder -> IO.Path.Combine(folder, file))
        |> Seq.tryFind IO.File.Exists

    let exchange (commands: string) : Result<string, Silence> =
        let reply =
            try
                if running.IsNone then
                    // Megabytes, and seconds. The second cap is only for a solver whose owner was killed outright.
                    running <- Some(new SolverProcess(onPath.Value, [ "-in"; "-smt2"; "-memory:512"; "-T:1800" ]))

                running.Value.Exchange(commands, cancellation)
            with :? ComponentModel.Win32Exception as failure ->
                Error(
                    Silence.Failed
                        $"it could not be started: %s{ComponentModel.Win32Exception(failure.NativeErrorCode).Message}"
                )

        if reply.IsError then
            stop ()

        cancellation.ThrowIfCancellationRequested()
        reply

    /// Anything but a bare "unsat" or "sat" is undecided.
    let interpret (names: string array) (reply: string) : Answer =
        let parts = Regex.Match(reply, @"\A(?<verdict>\w+)\n\(:rlimit (?<steps>\d+)\)\z")

        let verdict, count = parts.Groups["verdict"].Value, parts.Groups["steps"].Value

        if parts.Success then
            let price =
                if verdict = "unknown" then
                    undecidedStepPrice
                else
                    stepPrice

            Work.charge (price * (int64 count - steps))
            steps <- int64 count

        match verdict with
        | "unsat" -> Answer.Impossible
        | "sat" ->
            exchange $"""(get-value (%s{String.concat " " names}))"""
            |> Result.defaultValue ""
            |> SmtLib.values
            |> Answer.Possible
        | _ -> Answer.Undecided

    let turn (names: string array) (assertions: string) (tactic: string, limit: int) : Answer =
        let answer =
            match
                exchange
                    $"(push)\n%s{assertions}\n(set-option :rlimit %d{limit})\n(check-sat-using %s{tactic})\n\
                      (set-option :rlimit 0)\n(get-info :rlimit)"
            with
            | Ok reply -> interpret names reply
            | Error Silence.Overran ->
                Work.charge overrunPrice
                overruns <- overruns + 1
                Answer.Undecided
            | Error(Silence.Failed how) -> raise (GivenUp $"Z3 failed on it: %s{how}")

        if running.IsSome && exchange "(pop)" <> Ok "" then
            stop ()

        answer

    /// The complete procedure for real polynomials is quick or very slow, by the order of its unknowns.
    /// So several orders get a short turn each before one gets a long one. The limits are tuned.
    let turns (effort: Effort) : (string * int) list =
        let shuffled (seed: int) =
            $"(using-params qfnra-nlsat :shuffle_vars true :seed %d{seed})"

        let orders (count: int) (limit: int) =
            [
                for tactic in "qfnra-nlsat" :: List.map shuffled [ 1 .. count - 1 ] -> tactic, limit
            ]

        match effort with
        | Effort.Glance -> orders 2 40_000
        | Effort.Full ->
            orders 8 50_000
            @ orders 3 300_000
            @ [ "(then simplify smt fail-if-undecided)", 100_000 ]

    /// A program that says the same of everything would prove anything.
    let answersRightly () : bool =
        let ask (relation: string) =
            turn [| "x" |] $"(declare-const x Real)\n(assert (%s{relation} (* x x) 0))" (turns Effort.Glance).Head

        try
            (ask "<").IsImpossible && (ask ">").IsPossible
        with GivenUp _ ->
            false

    let version: Lazy<Result<string, string>> =
        let broken (how: string) =
            Error $"it needs the z3 program, and %s{onPath.Value} does not work: %s{how}"

        lazy
            (match onPath |> Option.map (fun _ -> exchange "(get-info :version)") with
             | None -> Error "it needs the z3 program: install it (apt install z3, or brew install z3)"
             | Some(Error Silence.Overran) -> broken "it hung"
             | Some(Error(Silence.Failed how)) -> broken how
             | Some(Ok reply) ->
                 match reply.Split '"' with
                 | [| _; number; _ |] when answersRightly () -> Ok number
                 | _ -> broken "it gave no right answer to a simple question")

    /// Its version, or why a proof cannot use it: it is missing, or it is there but broken.
    member _.Version: Result<string, string> = version.Value

    /// Whether the assertions can all be true. No turn starts once the thread's work has passed the limit.
    member _.Ask(names: string array, assertions: string, effort: Effort, limit: int64) : Answer =
        turns effort
        |> Seq.takeWhile (fun _ -> Work.spent () < limit)
        |> Seq.map (turn names assertions)
        |> Seq.tryFind (_.IsUndecided >> not)
        |> Option.defaultValue Answer.Undecided

    /// How many turns were ended because Z3 went on without counting its steps. Only these depend on the machine.
    member _.Overruns: int = overruns

    interface IDisposable with
        member _.Dispose() : unit = stop ()
