namespace R2Bandit.Verification

open R2Bandit.Spec
open R2Bandit.Verification.Explorer

/// What came of trying to prove a claim.
[<Sealed>]
type Proof
    internal (priors: string, assumptions: string list, engine: string, obstacle: string option, obligations: string) =
    /// Whether the claim is true of all of the priors, under the assumptions.
    member _.Proved: bool = obstacle.IsNone

    /// The priors, and any other inputs, that the attempt ranged over.
    member _.Priors: string = priors

    /// What the proof takes as given, beside the claim's own conditions.
    member _.Assumptions: string list = assumptions

    /// "normal form", or Z3 with its version.
    member _.Engine: string = engine

    /// Why the claim is not proved.
    member _.Obstacle: string option = obstacle

    /// SMT-LIB problems that must each be unsatisfiable. Empty where the normal form left none.
    member _.Obligations: string = obligations

[<RequireQualifiedAccess>]
module internal Proofs =
    let private blocked (reason: string) (proof: Proof) : Proof =
        Proof(proof.Priors, proof.Assumptions, proof.Engine, Some reason, proof.Obligations)

    let private script (covers: string, exploration: Exploration) : string =
        let heading =
            if exploration.IsComplete then
                $"; For %s{covers}: the claim holds if each problem below is unsat.\n"
                + "; Each is a case in which it would fail, or that was not run. The normal form settled the others.\n"
            else
                $"; For %s{covers}: the search stopped early, so these problems do not amount to a proof.\n"

        if exploration.Obligations.IsEmpty && exploration.IsComplete then
            ""
        else
            heading + String.concat "" (List.map SmtLib.problem exploration.Obligations)

    /// One proof for these priors from its parts, each with what it is about.
    let ofParts (solver: Z3) (priors: string) (parts: (string * Exploration) list) : Proof =
        let explorations = List.map snd parts

        let assumptions =
            [
                yield! List.collect _.Givens explorations
                if explorations |> List.exists _.MayBeUndefined then
                    Given.hasValue
            ]

        let engine =
            match solver.Version with
            | Ok version when explorations |> List.exists (_.Obligations.IsEmpty >> not) -> $"Z3 %s{version}"
            | _ -> "normal form"

        let obstacle (covers: string, exploration: Exploration) =
            exploration.Obstacle
            |> Option.map (fun reason ->
                if parts.Length > 1 then
                    $"for %s{covers}, %s{reason}"
                else
                    reason)

        Proof(
            priors,
            List.distinct assumptions,
            engine,
            List.tryPick obstacle parts,
            (if explorations |> List.forall _.Obligations.IsEmpty then
                 ""
             else
                 String.concat "" (List.map script parts))
        )

    /// A side that is not a number fails, as it does in a check. Unknowns that no branch survives prove nothing.
    let establish (limits: Limits) (premise: Premise) : string * Exploration =
        let leaf (algebra: Algebra) =
            if algebra.Holds(premise.Claim algebra) then
                Leaf.True
            else
                Leaf.False

        match explore limits leaf with
        | { Obstacle = None; MayBeTrue = false } as empty ->
            premise.About,
            { empty with
                Obstacle = Some "what it supposes cannot be met"
            }
        | exploration -> premise.About, exploration

    /// Proves one of the spec's claims, with the premises of its scope.
    let prove (scope: Scope<'T>) (claim: 'T -> Claim) (limits: Limits) : Proof =
        let whole =
            {
                About = scope.Covers
                Claim = scope.Make >> claim
            }

        scope.Premises @ [ whole ]
        |> List.map (establish limits)
        |> ofParts limits.Solver scope.Covers

    /// A proof counts only beside a real case in which the claim's conditions are met, and none in which it is false.
    let witnessed (verdict: Verdict) (proof: Proof) : Proof =
        if verdict.Counterexample.IsSome then
            blocked "it is false" proof
        elif proof.Proved && not verdict.Holds then
            blocked "no prior was found at which it says anything" proof
        else
            proof
