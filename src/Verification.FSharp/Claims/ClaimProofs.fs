/// Proves a user's claim, by evaluating it with the spec on unknowns.
module internal R2Bandit.Verification.ClaimProofs

open System.Collections.Generic
open R2Bandit.Spec
open R2Bandit.Verification.Explorer

/// A thorough attempt brings in facts that multiply the branches, so it is made only when a plain one has failed.
let private leaf (subject: Subject) (scope: Scope<Model>) (isThorough: bool) (algebra: Algebra) : Leaf =
    algebra.IsThorough <- isThorough
    let unknowns = Unknowns(algebra, subject, scope.Make algebra, isThorough)

    let compare (left: Node) (signs: Signs) (right: Node) =
        match unknowns.At left - unknowns.At right with
        | lead when Real.isNaN lead -> Truth.Undefined
        | lead when algebra.Branch.Has(signs, Algebra.Rational lead) -> Truth.True
        | _ -> Truth.False
        |> Logic.plain

    match (Logic.decide compare subject.Statement).Truth with
    | Truth.False -> Leaf.False
    | Truth.Undefined -> Leaf.Undefined
    | _ -> Leaf.True

let private hasNames (subject: Subject) (family: Family) : bool =
    subject.Uses |> List.forall (fst >> Quantities.existsIn family)

/// The ways to try a family, the widest and simplest first. Each has a number that is the same for the same way.
let private attempts (subject: Subject) (family: Family) : ((string * int) * Scope<Model> * bool) list =
    let needsParameters =
        subject.Uses
        |> List.exists (fun (quantity, _) -> quantity.IsCount || quantity.IsAlpha || quantity.IsBeta)

    let hasFunctions =
        Tree.sides subject.Statement
        |> Seq.collect Tree.parts
        |> Seq.exists (function
            | Node.Apply((Unary.Exp | Unary.Log | Unary.NormalCdf), _) -> true
            | _ -> false)

    let ofFamily (arms: ArmKind) =
        [
            if not needsParameters then
                Models.bySplit arms subject.Arms, false
            Models.byParameters arms subject.Arms, true
        ]

    let scopes =
        [
            if hasNames subject Family.Finite then
                Models.anyPrior subject.Arms, false

            match family with
            | Family.Beta -> yield! ofFamily Models.beta
            | Family.Gaussian -> yield! ofFamily Models.gaussian
            | Family.Gamma -> yield! ofFamily Models.gamma
            | _ when subject.Depth > 0 -> Models.anyRates subject.Arms, false
            | _ -> ()
        ]

    [
        for isThorough in [ false; true ] do
            for scope, hasParameters in scopes do
                if not isThorough || hasParameters || hasFunctions || subject.NeedsLattice then
                    (scope.Covers, (if hasParameters then 2 else 0) + (if isThorough then 1 else 0)), scope, isThorough
    ]

let private covers (subject: Subject) (priors: string list) : string =
    String.concat
        "; "
        [
            yield! priors
            if subject.NeedsLattice then
                if subject.Untruncated then
                    "values with no truncation"
                else
                    "values with any truncation"
            for each in subject.Variables do
                $"every %s{each.Name} from %s{Display.full each.Low} to %s{Display.full each.High}"
        ]

/// Tuned: a few of the solver's points are enough to find one that is a real belief.
let private mostSuspects = 6

/// Tuned: all the attempts at one claim may spend as much as this many searches.
let private mostSearches = 2L

/// A proof for each family that has the claim's names, and the cases in which the solver expects the claim to fail.
let prove (whole: Limits) (subject: Subject) : Proof * Case list =
    let limits =
        { whole with
            Until = Work.spent () + mostSearches * Work.OneSearch
            Failures = mostSuspects
        }

    let tried = Dictionary<string * int, Exploration>()

    let attempt (key: string * int, scope: Scope<Model>, isThorough: bool) =
        if not (tried.ContainsKey key) then
            tried[key] <- explore limits (leaf subject scope isThorough)

        scope.Covers, tried[key]

    let best (family: Family) =
        let outcomes = attempts subject family |> Seq.map attempt

        outcomes
        |> Seq.tryFind (snd >> _.Obstacle.IsNone)
        |> Option.defaultWith (fun () -> Seq.last outcomes)

    let proof =
        match Regions.families subject |> List.filter (hasNames subject) |> List.map best with
        | [] -> Proof("", [], "normal form", Some "these priors lack one of its names", "")
        | found ->
            let parts = List.distinctBy fst found
            Proofs.ofParts limits.Solver (covers subject (List.map fst parts)) parts

    proof,
    [
        for exploration in tried.Values do
            for prior, given in exploration.Suspects -> { Prior = prior; Given = given }
    ]

/// Cases in which the solver expects the claim's conditions to be met.
let witnesses (limits: Limits) (subject: Subject) : Case list =
    let never = Statement.Compare(Node.Number 0R, Signs.Positive, Node.Number 0R)

    let rec denied (statement: Statement) =
        match statement with
        | Statement.Implies(condition, conclusion) -> Statement.Implies(condition, denied conclusion)
        | _ -> never

    snd (
        prove
            limits
            { subject with
                Statement = denied subject.Statement
            }
    )
