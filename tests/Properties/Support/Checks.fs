/// Seeded properties, and comparisons that show both numbers.
module Properties.Checks

open Expecto
open FsCheck
open FsCheck.FSharp
open Microsoft.FSharp.Reflection
open R2Bandit.Spec
open R2Bandit.Verification

/// Fixed, so that a failure repeats. R2BANDIT_SEED tries other cases.
let seed =
    match System.UInt64.TryParse(System.Environment.GetEnvironmentVariable "R2BANDIT_SEED") with
    | true, given -> given
    | _ -> 1933UL

/// Shorter numbers and lists, one change at a time, in a case of any type.
let rec private simpler (value: obj) : obj seq =
    let eachPart (parts: obj array) (rebuild: obj array -> obj) =
        Numbers.eachSimpler simpler (List.ofArray parts)
        |> Seq.map (Array.ofList >> rebuild)

    let kind = if isNull value then typeof<obj> else value.GetType()

    match value with
    | :? int as whole ->
        [ 1; whole / 2; whole - 1 ]
        |> Seq.filter (fun n -> 0 < n && n < whole)
        |> Seq.cast
    | :? float as x ->
        [ 1.0; round x; float $"%.1e{x}" ]
        |> Seq.filter (fun other -> other <> 0.0 && $"{other}".Length < $"{x}".Length)
        |> Seq.cast
    | :? Real as number when not (Real.isExact number) ->
        simpler (float number) |> Seq.map (unbox >> Real.ofFloat >> box)
    | :? Real as number -> Numbers.simpler (fun other -> (other > 0R) = (number > 0R)) number |> Seq.cast
    | :? R2Bandit.Belief as arm -> simpler (Bridge.toSpec arm) |> Seq.map (unbox >> Bridge.toLibrary >> box)
    | :? System.Array as items ->
        eachPart [| for item in items -> item |] (fun parts ->
            let copy = items.Clone() :?> System.Array
            parts.CopyTo(copy, 0)
            copy)
    | _ when FSharpType.IsTuple kind ->
        eachPart (FSharpValue.GetTupleFields value) (fun parts -> FSharpValue.MakeTuple(parts, kind))
    | _ when FSharpType.IsRecord kind ->
        eachPart (FSharpValue.GetRecordFields value) (fun parts -> FSharpValue.MakeRecord(kind, parts))
    | _ when FSharpType.IsUnion kind ->
        let case, fields = FSharpValue.GetUnionFields(value, kind)

        // A field of a list's own type is its tail, which is the list with one item fewer.
        Seq.append
            (fields |> Seq.filter (fun field -> not (isNull field) && field.GetType() = kind))
            (eachPart fields (fun parts -> FSharpValue.MakeUnion(case, parts)))
    | _ -> Seq.empty

/// Tuned: a property's cases can take seconds each.
let private mostShrinks = 200

/// Checks a property, and shrinks a case that fails. A simpler case may be one that the generator never gives, so it
/// counts only if it fails in the same way: with the same exception, and the same words but for their numbers.
let checkProperty cases (generator: Gen<'T>) (check: 'T -> unit) =
    let firstFailure, tried = ref None, ref 0

    let way (failure: exn) =
        failure.GetType(), System.Text.RegularExpressions.Regex.Replace(failure.Message, @"[-+\d.E]+", "")

    let failsAlike (case: 'T) =
        try
            check case
        with failure ->
            firstFailure.Value <- firstFailure.Value |> Option.orElse (Some(way failure))

            if firstFailure.Value = Some(way failure) then
                reraise ()

    let shrink (case: 'T) =
        simpler case
        |> Seq.takeWhile (fun _ -> System.Threading.Interlocked.Increment &tried.contents <= mostShrinks)
        |> Seq.cast<'T>

    let config =
        Config.QuickThrowOnFailure.WithMaxTest(cases).WithQuietOnSuccess(true).WithReplay(seed, 1979UL)

    FsCheck.Check.One(config, Prop.forAll (Arb.fromGenShrink (generator, shrink)) failsAlike)

/// A property over generated cases.
let forAll name cases (generator: Gen<'T>) (check: 'T -> unit) =
    test name { checkProperty cases generator check }

let expectWithin (tolerance: float) (actual: float) (expected: float) label =
    if not (actual = expected || abs (actual - expected) <= tolerance) then
        failtest $"%s{label}: {actual} is not within {tolerance} of {expected}"

let expectRelative (tolerance: float) (actual: float) (expected: float) label =
    expectWithin
        (if System.Double.IsFinite expected then
             tolerance * abs expected
         else
             0.0)
        actual
        expected
        label

let expectAllWithin tolerance (actual: float seq) (expected: float seq) label =
    Expect.equal (Seq.length actual) (Seq.length expected) $"%s{label}: length"
    Seq.iteri2 (fun index got wanted -> expectWithin tolerance got wanted $"%s{label}[%d{index}]") actual expected
