/// Runs a claim on unknowns once for every branch, and shows that the branches on which it fails cannot be reached.
module internal R2Bandit.Verification.Explorer

open System
open System.Collections.Generic
open System.Threading
open Fractions
open R2Bandit.Spec

/// How a claim comes out on one branch.
[<RequireQualifiedAccess>]
type Leaf =
    | True
    | False
    /// It has no value there.
    | Undefined

type Exploration =
    {
        /// Why the claim is not proved, if it is not.
        Obstacle: string option
        /// Whether every branch was run, so that the obligations are all that a proof needs.
        IsComplete: bool
        /// Sets of assertions in SMT-LIB, each of which must be impossible.
        Obligations: string list
        /// Whether the claim may have no value at some of the priors.
        MayBeUndefined: bool
        /// Whether it has a value at any.
        MayBeTrue: bool
        /// What was taken as given, on any branch.
        Givens: string list
        /// Priors and values of the variables at which the solver thinks that the claim fails. They need not be real.
        Suspects: (Belief * (string * Real) list) list
    }

type Limits =
    {
        Solver: Z3
        /// No search goes on once `Work.spent` has passed this.
        Until: int64
        /// A search ends once the solver has found this many points at which the claim fails.
        Failures: int
        Cancellation: CancellationToken
    }

/// Tuned: they bound a proof's memory. The catalogue's largest proof has a few hundred branches.
let private mostBranches, mostCharacters = 5000, 20_000_000

/// Runs proofs with the solver of this name, and then ends it.
let withSolver (program: string) (cancellation: CancellationToken) (work: Limits -> 'T) : 'T =
    use solver = new Z3(program, cancellation)

    work
        {
            Solver = solver
            Until = Int64.MaxValue
            Failures = 1
            Cancellation = cancellation
        }

let private priorAt (at: Real -> Real) (prior: Belief) : Belief =
    match prior with
    | Finite scenarios ->
        Finite
            [
                for each in scenarios ->
                    {
                        Probability = at each.Probability
                        Means = List.map at each.Means
                    }
            ]
    | _ -> Independent(List.map (Arms.map at) (Bridge.armsOf prior))

/// A depth-first search. A branch is named by its choices, and is reached by running the claim again from the start.
type private Search(limits: Limits, withoutSolver: string option) =
    let limit = min limits.Until (Work.spent () + Work.OneSearch)

    let names, obligations, suspects =
        List<string>(), List<string>(), List<Belief * (string * Real) list>()

    let givens = List<string>()
    let pending = Stack<int list>([ [] ])
    let mutable ahead, made = [], []
    let mutable failures = 0
    let mutable lastAsked: Facts = Map.empty
    let mutable obstacle, mayBeUndefined, mayBeTrue, characters = None, false, false, 0

    let assertions (facts: Facts) =
        SmtLib.assertions (names.ToArray()) facts

    let oblige (facts: Facts) =
        obligations.Add(assertions facts)
        characters <- characters + obligations[obligations.Count - 1].Length

    let ask (effort: Effort) (facts: Facts) =
        match withoutSolver with
        | Some _ -> Answer.Undecided
        | None when names.Count = 0 -> Answer.Possible Map.empty
        | None -> limits.Solver.Ask(names.ToArray(), assertions facts, effort, limit)

    let isRuledOut (facts: Facts) =
        let isImpossible = (ask Effort.Glance facts).IsImpossible

        if isImpossible then
            oblige facts

        isImpossible

    let fail (algebra: Algebra) =
        oblige algebra.Branch.Facts

        match ask Effort.Full algebra.Branch.Facts with
        | Answer.Impossible -> ()
        | Answer.Possible point ->
            let value (unknown: int) =
                point.TryFind names[unknown] |> Option.defaultValue Fraction.One

            let at = Algebra.Rational >> Rational.at value >> Exact
            failures <- failures + 1

            for prior in Option.toList algebra.Prior do
                suspects.Add(
                    priorAt at prior,
                    [ for name, each in List.distinctBy fst algebra.Variables -> name, at each ]
                )

            obstacle <- Some "it does not follow from what the prover knows of these priors"
        | Answer.Undecided ->
            let reason =
                defaultArg withoutSolver "Z3 did not decide it within its limit of work"

            obstacle <- obstacle |> Option.orElse (Some reason)

    member private this.Visit(claim: Algebra -> Leaf) : unit =
        ahead <- List.rev (pending.Pop())
        made <- []
        let algebra = Algebra(Branch this)

        try
            match claim algebra with
            | Leaf.True -> mayBeTrue <- true
            | Leaf.Undefined -> mayBeUndefined <- mayBeUndefined || not (isRuledOut algebra.Branch.Facts)
            | Leaf.False -> fail algebra
        with
        | Unreachable -> ()
        | :? ArgumentException -> fail algebra
        | :? InvalidOperationException -> raise (GivenUp "it needs a quantity that the spec has only for numbers")

    member this.Run(claim: Algebra -> Leaf, stopsAtObstacle: bool) : Exploration =
        let mutable visited = 0

        let isComplete =
            try
                while pending.Count > 0
                      && failures < limits.Failures
                      && not (stopsAtObstacle && obstacle.IsSome) do
                    visited <- visited + 1

                    if visited > mostBranches || characters > mostCharacters then
                        raise (GivenUp "it has too many cases")

                    this.Visit claim

                pending.Count = 0
            with GivenUp reason ->
                obstacle <- obstacle |> Option.orElse (Some reason)
                false

        {
            Obstacle = obstacle
            IsComplete = isComplete
            Obligations = List.ofSeq obligations
            MayBeUndefined = mayBeUndefined
            MayBeTrue = mayBeTrue
            Givens = List.ofSeq givens
            Suspects = List.ofSeq suspects
        }

    interface IExplorer with
        member _.Choose(ways: int, facts: Facts) : int =
            match ahead with
            | choice :: later ->
                ahead <- later
                made <- choice :: made
            | [] ->
                if not made.IsEmpty && facts <> lastAsked && isRuledOut facts then
                    raise Unreachable

                lastAsked <- facts

                for other in ways - 1 .. -1 .. 1 do
                    pending.Push(other :: made)

                made <- 0 :: made

            made.Head

        member _.Unknown(name: string) : int =
            if not (names.Contains name) then
                names.Add name

            names.IndexOf name

        member _.Rely(given: string) : unit =
            if not (givens.Contains given) then
                givens.Add given

        member _.Checkpoint() : unit =
            limits.Cancellation.ThrowIfCancellationRequested()

            if Work.spent () > limit then
                raise (GivenUp "the limit of work was reached")

/// Tries the normal form alone, and then with Z3 if it works.
let explore (limits: Limits) (claim: Algebra -> Leaf) : Exploration =
    match limits.Solver.Version with
    | Error reason -> Search(limits, Some reason).Run(claim, false)
    | Ok _ ->
        match Search(limits, Some "it needs Z3").Run(claim, true) with
        | alone when alone.Obstacle.IsNone && not alone.MayBeUndefined -> alone
        | alone ->
            let overruns = limits.Solver.Overruns

            match Search(limits, None).Run(claim, false) with
            | helped when helped.Obstacle.IsSome && alone.Obstacle.IsNone -> alone
            | {
                  Obstacle = Some reason
                  Suspects = []
              } as helped when limits.Solver.Overruns > overruns ->
                { helped with
                    Obstacle =
                        Some $"%s{reason}, and as Z3 was stopped by processor time, a faster machine may do better"
                }
            | helped -> helped
