// Mutation testing: plants one fault at a time at a random line of Methods/ or Policies/, and says whether a test fails.
// It works in a copy of the last commit. A fault takes from seconds to minutes.
//
//     dotnet fsi bench/plant-faults.fsx [FAULTS [SEED]]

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
    @"^(proofs|proof rules|the solver|claim search|verify|spec |random variables|layers|public surface|mpi|samplers"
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

/// The first of these tests to fail.
let firstFailure (names: string list) : string option =
    let isFailure (line: string) = line.Contains " ERR] "

    match run isFailure "dotnet" ([ testProgram; "--colours"; "0"; "--no-spinner"; "--run" ] @ names) with
    | _, 0 -> None
    | lines, code -> lines |> List.tryFind isFailure |> Option.orElse (Some $"exit code %d{code}")

let rebuild () : bool =
    let isBuilt =
        succeeds
            "dotnet"
            [
                "build"
                "src/Numerics.CSharp"
                "--no-restore"
                "-p:RunAnalyzers=false"
                "-p:TreatWarningsAsErrors=false"
            ]

    let library (project: string) =
        Path.Combine(copy, "artifacts", "bin", project, "debug", "R2Bandit.Numerics.dll")

    if isBuilt then
        File.Copy(library "Numerics.CSharp", library "Properties", overwrite = true)

    isBuilt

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

/// Whether a test catches the fault, or nothing if it does not compile.
let plant (tests: string list) (path: string, number: int, line: string) : bool option =
    let original, name =
        File.ReadAllLines path, Path.GetRelativePath(copy, path).Replace('\\', '/')

    File.WriteAllLines(path, Array.updateAt number line original)
    let isBuilt = rebuild ()
    File.WriteAllLines(path, original)

    let pattern =
        nearest |> List.find (fun (part, _) -> Regex.IsMatch(name, part)) |> snd

    let near, far = tests |> List.partition (fun test -> Regex.IsMatch(test, pattern))
    let checks, others = near |> List.partition _.StartsWith("catalogue")

    if isBuilt then
        let failure =
            [ checks; others; far ]
            |> List.filter (_.IsEmpty >> not)
            |> List.tryPick firstFailure

        printfn $"""%s{name}:%d{number + 1}: %s{line.Trim()}{"\n"}  %s{defaultArg failure "SURVIVED"}"""
        Some failure.IsSome
    else
        None

try
    if
        not (
            succeeds "git" [ "clone"; Path.GetDirectoryName __SOURCE_DIRECTORY__; "." ]
            && succeeds "dotnet" [ "build"; "tests/Properties" ]
        )
    then
        failwith "The last commit does not build."

    let tests =
        fst (run (fun _ -> false) "dotnet" [ testProgram; "--list-tests" ])
        |> List.filter (fun name -> Regex.IsMatch(name, @"^\w.*\.") && not (Regex.IsMatch(name, unrelated)))

    firstFailure tests
    |> Option.iter (failwithf "A test fails with no fault planted: %s")

    printfn $"%d{tests.Length} tests pass with no fault."
    let random, lines = Random seed, sites ()
    random.Shuffle lines

    let caught =
        lines
        |> Seq.choose (fun (path, number, changed) -> plant tests (path, number, changed[random.Next changed.Length]))
        |> Seq.truncate faults
        |> List.ofSeq

    printfn $"%d{List.length (List.filter id caught)} of %d{caught.Length} faults were caught."
finally
    Directory.Delete(copy, recursive = true)
