// Mutation testing: plants one fault at a time at a random line of Methods/ or Policies/, and sees if a test fails.
// It works in a copy of the last commit, with the tests as they were last built. Every fault first meets the tests
// nearest to it, which takes seconds. Those that pass then meet the rest, which takes minutes each.
//
//     dotnet build && dotnet fsi bench/plant-faults.fsx [FAULTS [SEED]]

open System
open System.Diagnostics
open System.IO
open System.Text.RegularExpressions

let argument (at: int) (usual: int) : int =
    fsi.CommandLineArgs |> Array.tryItem at |> Option.fold (fun _ -> int) usual

let faults, seed = argument 1 30, argument 2 1
let copy: string = Directory.CreateTempSubdirectory("r2bandit-faults-").FullName
let testProgram: string = "artifacts/bin/Properties/debug/Properties.dll"

let swaps: (string * string) list =
    [
        for one, other in
            [
                " + ", " - "
                " * ", " / "
                " += ", " -= "
                " < ", " >= "
                " > ", " <= "
                " == ", " != "
                " && ", " || "
                ".Min(", ".Max("
            ] do
            yield! [ one, other; other, one ]
    ]

/// The tests that a path's faults are put to first, by a part of their names.
let nearest: (string * string) list =
    [
        "TwoArms", "truncation/|^two-armed lattice|^lattice reference"
        "General|Recursion", "truncation/|suffice/|guard/|^general"
        "Ladders", "^any counts|ladder|nearly-known|large-counts|residual"
        "Methods/Horizon", "known-horizon/|^near-optimal"
        "Policies/Horizon", "near-optimal|skewed|series"
        "Optimum", "known-horizon"
        "OneArm", "proposition-4/|^any counts reference|gaussian-bellman/library"
        "Pairwise", "pairwise|known arm"
        "Simulated", "squared-regret/|simulated value|uniform arms"
        "Gittins", "(?i)gittins|^allocators|^gamma"
        "Regularizers", "(?i)regularizer"
        "Extrapolation|Stuck", "extrapolation|stuck|^outcomes"
        "", "^(minimiser|allocators|outcomes|own policies|guard|solve)\\."
    ]

/// These say nothing of the library's methods, or only repeat other tests with wrong variants.
let unrelated: string =
    @"^(proofs|proof rules|the solver|claim search|verify|notebook|spec |random variables|layers|public surface|mpi|samplers"
    + @"|decide (reads|refuses|weighs|on )|output files|report writer|catalogue\.catches)"

/// Runs a program in the copy, until it ends or prints a line that is looked for. It gives the lines and the exit code.
let run (stopsAt: string -> bool) (program: string) (arguments: string list) : string list * int =
    use child =
        ProcessStartInfo(
            program,
            arguments,
            WorkingDirectory = copy,
            RedirectStandardOutput = true,
            RedirectStandardError = true
        )
        |> Process.Start

    child.BeginErrorReadLine()

    // A fault can make a loop endless.
    let stopIfEndless _ =
        try
            if child.TotalProcessorTime > TimeSpan.FromMinutes 10.0 then
                child.Kill true
        with :? InvalidOperationException ->
            ()

    use _ = new Threading.Timer(stopIfEndless, null, 1000, 1000)

    let rec read (lines: string list) =
        match child.StandardOutput.ReadLine() with
        | null -> lines
        | line when stopsAt line ->
            child.Kill true
            line :: lines
        | line -> read (line :: lines)

    let lines = List.rev (read [])
    child.WaitForExit()
    lines, child.ExitCode

let succeeds (program: string) (arguments: string list) : bool =
    snd (run (fun _ -> false) program arguments) = 0

let library (project: string) : string =
    Path.Combine(copy, "artifacts", "bin", project, "debug", "R2Bandit.Numerics.dll")

/// Builds the library as its source now is, and keeps it under this name.
let build (name: string) : string option =
    let options = [ "-p:RunAnalyzers=false"; "-p:TreatWarningsAsErrors=false" ]

    if succeeds "dotnet" ([ "build"; "src/Numerics.CSharp"; "-o"; "built" ] @ options) then
        File.Copy(Path.Combine(copy, "built", "R2Bandit.Numerics.dll"), Path.Combine(copy, name))
        Some(Path.Combine(copy, name))
    else
        None

/// The first of these tests to fail with this build of the library.
let firstFailure (built: string) (names: string list) : string option =
    let failure = Regex @" ERR\] (.*) (failed|errored) in "
    let isFailure (line: string) = failure.IsMatch line
    File.Copy(built, library "Properties", overwrite = true)

    match run isFailure "dotnet" ([ testProgram; "--colours"; "0"; "--no-spinner"; "--run" ] @ names) with
    | _, 0 -> None
    | lines, _ when List.exists isFailure lines -> Some(failure.Match(List.last lines).Groups[1].Value)
    | _, code -> Some $"the tests ended with the exit code %d{code}"

let passesWithoutFault: string -> bool =
    let known = Collections.Concurrent.ConcurrentDictionary<string, bool>()
    fun test -> known.GetOrAdd(test, fun _ -> (firstFailure (Path.Combine(copy, "sound.dll")) [ test ]).IsNone)

/// A test that fails without the fault too catches nothing.
let rec catcher (built: string) (names: string list) : string option =
    match (if names.IsEmpty then None else firstFailure built names) with
    | Some test when List.contains test names && not (passesWithoutFault test) ->
        catcher built (List.except [ test ] names)
    | found -> found

/// Each line of code that has an operator to swap, with every way to do so.
let sites () : (string * int * string list) array =
    [|
        for folder in [ "Methods"; "Policies" ] do
            let root = Path.Combine(copy, "src", "Numerics.CSharp", folder)

            for path in Array.sort (Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)) do
                for number, line in Array.indexed (File.ReadAllLines path) do
                    let changed =
                        [
                            for old, other in swaps do
                                for found in Regex.Matches(line, Regex.Escape old) ->
                                    line.Remove(found.Index, old.Length).Insert(found.Index, other)
                        ]

                    if not (changed.IsEmpty || line.Contains "//" || line.Contains '"') then
                        path, number, changed
    |]

/// Where the fault is, and the library with it. One that does not compile gives nothing.
let plant (path: string, number: int, line: string) : (string * string) option =
    let original = File.ReadAllLines path
    File.WriteAllLines(path, Array.updateAt number line original)
    let built = build $"{Guid.NewGuid()}.dll"
    File.WriteAllLines(path, original)
    let name = Path.GetRelativePath(copy, path).Replace('\\', '/')

    built
    |> Option.map (fun file -> $"%s{name}:%d{number + 1}: %s{line.Trim()}", file)

/// Puts a fault to each group of tests in turn, and says whether it passed them all.
let survives (groups: string -> string list list) (place: string, built: string) : bool =
    let found = groups place |> List.tryPick (catcher built)
    printfn $"%s{place}"
    printfn $"""  %s{defaultArg found "not caught"}"""
    found.IsNone

let prepare () : unit =
    let repository = Path.GetDirectoryName __SOURCE_DIRECTORY__
    let tests = Path.Combine(repository, Path.GetDirectoryName testProgram)

    if not (succeeds "git" [ "clone"; repository; "." ] && (build "sound.dll").IsSome) then
        failwith "The last commit does not build."

    for file in Directory.GetFiles(tests, "*", SearchOption.AllDirectories) do
        let target = FileInfo(Path.Combine(copy, Path.GetRelativePath(repository, file)))
        target.Directory.Create()
        File.Copy(file, target.FullName, overwrite = true)

try
    prepare ()

    let tests =
        fst (run (fun _ -> false) "dotnet" [ testProgram; "--list-tests" ])
        |> List.filter (fun name -> Regex.IsMatch(name, @"^\w.*\.") && not (Regex.IsMatch(name, unrelated)))

    let split (place: string) =
        let _, pattern =
            nearest
            |> List.find (fun (part, _) -> Regex.IsMatch(place.Split(':').[0], part))

        tests |> List.partition (fun test -> Regex.IsMatch(test, pattern))

    // The catalogue's checks are the quickest.
    let near (place: string) =
        let checks, others = fst (split place) |> List.partition _.StartsWith("catalogue")
        [ checks; others ]

    let random, lines = Random seed, sites ()
    random.Shuffle lines

    let pastNearest =
        lines
        |> Seq.choose (fun (path, number, changed) -> plant (path, number, changed[random.Next changed.Length]))
        |> Seq.truncate faults
        |> Seq.filter (survives near)
        |> List.ofSeq

    printfn $"The nearest tests caught %d{faults - pastNearest.Length} of %d{faults} faults."

    let pastAll =
        pastNearest |> List.filter (survives (fun place -> [ snd (split place) ]))

    printfn $"All %d{tests.Length} tests caught %d{faults - pastAll.Length} of %d{faults}."
finally
    Directory.Delete(copy, recursive = true)
