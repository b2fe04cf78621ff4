/// Puts a claim to FsCheck, and keeps the tally.
module internal R2Bandit.Verification.Runner

open FsCheck
open FsCheck.FSharp
open R2Bandit.Spec
open R2Bandit.Verification.Judge

[<Literal>]
let MostCases = 1_000_000

let refuse (message: string) : 'Result =
    raise (R2Bandit.BanditInputException message)

let caseCount (usual: int) (search: Search) : int =
    match search.Cases with
    | Some count when count < 1 || count > MostCases ->
        refuse $"The number of cases must be from 1 to %d{MostCases}, not %d{count}."
    | chosen -> defaultArg chosen usual

/// FsCheck turns an exception in a property into a failure, so the stop is thrown from here.
let private silent (run: R2Bandit.RunControl) (count: int) : IRunner =
    { new IRunner with
        member _.OnStartFixture _ = ()

        member _.OnArguments(finished, _, _) =
            run.Checkpoint(float finished / float count)

        member _.OnShrink(_, _) =
            run.Cancellation.ThrowIfCancellationRequested()

        member _.OnFinished(_, _) = ()
    }

/// FsCheck goes on to simpler cases after a failure, so the last failure is the simplest.
let private record (at: unit -> string) (finding: Finding) (tally: Verdict) : Verdict =
    match finding with
    | Fails(problem, left, right) ->
        { tally with
            Holds = false
            Cases = tally.Cases + (if tally.Counterexample.IsNone then 1 else 0)
            Exact =
                (tally.Exact || tally.Counterexample.IsSome)
                && Real.isExact left
                && Real.isExact right
            WorstError = scaled 1.0 left right (abs (left - right))
            Counterexample =
                Some
                    {
                        At = at ()
                        Problem = problem
                        Left = float left
                        Right = float right
                    }
        }
    | _ when tally.Counterexample.IsSome -> tally
    | Undefined ->
        { tally with
            Undefined = tally.Undefined + 1
        }
    | Holds(error, exact) ->
        { tally with
            Holds = true
            Cases = tally.Cases + 1
            Exact = tally.Exact && exact
            WorstError = max tally.WorstError error
        }

/// The tally before any case.
let blank (name: string) (tolerance: string) : Verdict =
    {
        Name = name
        Holds = false
        Cases = 0
        Undefined = 0
        Exact = true
        WorstError = 0.0
        Tolerance = tolerance
        Counterexample = None
    }

let private attempt (decide: 'T -> Finding) (case: 'T) : Finding =
    try
        decide case
    with failure ->
        Fails($"it could not be computed: %s{failure.Message}", Float nan, Float nan)

let run
    (name: string, tolerance: string, usualCount: int)
    (cases: Cases<'T>)
    (decide: 'T -> Finding)
    (search: Search)
    (control: R2Bandit.RunControl)
    : Verdict =
    let count = caseCount usualCount search

    let tally = ref (blank name tolerance)

    let survives (case: 'T) =
        let finding = attempt decide case
        tally.Value <- record (fun () -> cases.Describe case) finding tally.Value
        not finding.IsFails

    // The second number is the generator's increment, which must be odd. This one is SplitMix's own.
    let config =
        Config.Quick.WithMaxTest(count).WithReplay(search.Seed, 0x9E3779B97F4A7C15UL)

    Check.One(
        config.WithRunner(silent control count),
        Prop.forAll (Arb.fromGenShrink (cases.Draw, cases.Simplify)) survives
    )

    { tally.Value with
        Exact = tally.Value.Exact && tally.Value.Cases > 0
    }
