namespace R2Bandit.Verification

open System
open R2Bandit.Methods
open R2Bandit.Spec

/// The library's methods of both purposes. One that serves both has one name.
module internal LibraryMethods =
    let nameOf (method: Enum) : string =
        match method with
        | :? ValueMethod as value -> MethodNames.Name value
        | _ -> MethodNames.Name(unbox<PlayMethod> method)

    let names: string list =
        [
            for method in Enum.GetValues<ValueMethod>() -> nameOf method
            for method in Enum.GetValues<PlayMethod>() -> nameOf method
        ]
        |> List.distinct

/// The library, held to one method: an answer that came by any other fails the check.
[<Sealed>]
type internal Via(method: Enum) =
    /// A description can hold one name inside another, as "general lattice" does. The longest is the one meant.
    let require (description: string) : unit =
        let isNamed (name: string) =
            description.Contains(name, StringComparison.Ordinal)

        let named, expected =
            List.filter isNamed LibraryMethods.names, LibraryMethods.nameOf method

        if named.IsEmpty || List.maxBy String.length named <> expected then
            invalidOp $"the method was '%s{description}', not '%s{expected}'"

    member _.Require(description: string) : unit = require description

    member _.Solve (options: R2Bandit.SolveOptions) (policy: string) (belief: Belief) : R2Bandit.PolicyResult =
        let result = Library.solveWith options policy belief
        require result.Method
        result

    /// Each belief is solved afresh, so a recursion between them is evidence and not an echo.
    member this.Solved (options: R2Bandit.SolveOptions) (policy: string) : Solved =
        let result = memoised (fun _ -> this.Solve options policy)

        {
            Policy = (fun belief -> Library.reals (result belief).Allocation)
            Value = result >> Library.valueOf
        }

    /// The policy as it is played: prepared once at the prior, and asked at any later belief.
    member _.Prepare (options: R2Bandit.SolveOptions) (policy: string) (prior: Belief) : Policy =
        let prepared =
            R2Bandit.Solver.Prepare(Library.arms prior, R2Bandit.Policy.Parse policy, options, Library.oneThread)

        require prepared.Method

        fun belief ->
            let shares = Array.zeroCreate (Beliefs.armCount belief)
            prepared.Allocate(ReadOnlySpan(Library.arms belief), Span shares)
            Library.reals shares

    member _.Decide (options: R2Bandit.DecisionOptions) (arms: R2Bandit.ArmData list) : R2Bandit.ArmDecision list =
        let decision = R2Bandit.Decision.Make(Array.ofList arms, options, Library.oneThread)
        require decision.Method
        List.ofSeq decision.Arms

[<AutoOpen>]
module internal MethodChecking =
    /// Tuned: how many cases a shorter counterexample is chosen from, and how many of them are tried.
    let private pool, retries = 300, 6

    /// Shrinking by resampling: the simpler cases are the shortest that the generator itself gives. A changed number
    /// could leave the range in which a method's tolerance holds, and a drawn case cannot.
    let private resampled (cases: Cases<'T>) : Cases<'T> =
        let length (case: 'T) = (cases.Describe case).Length

        let shortest =
            lazy
                (FsCheck.FSharp.Gen.sampleWithSeed (FsCheck.Rnd 1UL) 1 pool cases.Draw
                 |> Array.distinctBy cases.Describe
                 |> Array.sortBy length
                 |> Array.truncate retries)

        Cases(
            cases.Draw,
            (fun case -> shortest.Value |> Seq.filter (fun other -> length other < length case)),
            cases.Describe
        )

    /// Like `checkWith`, for cases that take up to seconds each. However many are asked for, it runs at most ten times
    /// its own number. Its wrong variants need only be caught, so they do not shrink.
    let checkSparingly
        (name: string, tolerance: Judge.Tolerance, count: int)
        (cases: Cases<'T>)
        (claim: 'Part -> 'T -> Claim)
        (right: 'Part)
        (wrong: (string * 'Part) list)
        : Check =
        let on (drawn: Cases<'T>) =
            checkWith (name, tolerance, count) drawn claim right wrong

        let capped (search: Search) =
            { search with
                Cases = Some(min (Runner.caseCount count search) (10 * count))
            }

        { on (Cases.unshrunk cases) with
            Run = capped >> (on (resampled cases)).Run
        }

    /// A check of one of the library's methods. The tests require one for each. Like `checkWith`, it has a part that
    /// can be got wrong: the right part, then labelled wrong ones.
    let checkMethod
        (method: Enum, name: string, tolerance: Judge.Tolerance, count: int)
        (cases: Cases<'T>)
        (claim: Via -> 'Part -> 'T -> Claim)
        (right: 'Part)
        (wrong: (string * 'Part) list)
        : Check =
        { checkSparingly (name, tolerance, count) cases (claim (Via method)) right wrong with
            Method = Some(LibraryMethods.nameOf method)
        }

    /// The spec's policy, and its value on a lattice, for a name such as "ids+1".
    let specSolved (lattice: Lattice) (policy: string) : Solved =
        Players.solved lattice (Players.read policy)

    /// The spec's allocation at a belief, given each policy's value by its name.
    let specPolicy (power: Real) (valueOf: string -> ValueFunction) (policy: string) (belief: Belief) : Allocation =
        let rec play (player: Player) : Allocation =
            let guidedBy (guide: Player) =
                Bellman.minimizer power (valueOf (Players.name guide)) belief

            match player with
            | Player.R2 -> guidedBy player
            | Player.Improved(steps, origin) -> guidedBy (Players.before steps origin)
            | Player.Guarded(weight, inner) -> Guard.guarded weight belief (play inner)
            | _ -> Players.policy (Players.name >> valueOf) player belief

        play (Players.read policy)

    /// The same claim for each policy, so that even a few cases reach them all.
    let forEach (policies: string list) (claim: string -> Claim) : Claim = Claim.All(List.map claim policies)

    /// Two numbers differ by no more than the allowance.
    let areWithin (allowance: Real) (left: Real) (right: Real) : Claim = abs (left - right) <== allowance

    /// For claims that carry their own allowance.
    let stated (reason: string) : Judge.Tolerance = Judge.relative 0.0 reason

    let tooHigh (percent: int) : (string * Real) list =
        [ $"values %d{percent}%% too high", 1R + Real.fraction percent 100 ]
