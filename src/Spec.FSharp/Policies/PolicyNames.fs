/// What a policy is called in a formula. Its allocation, q^TS, and its value, V^TS, carry the name.
module internal R2Bandit.Spec.PolicyNames

open System

let called (name: string) : PolicyName = { Origin = name; Steps = 0 }

/// Any policy.
let any: PolicyName = called "Q"

/// A letter with a policy's name as its superscript, and whatever follows.
let label (letter: string) (name: PolicyName) (rest: string) : FormattableString =
    let script = if name.Steps > 0 then "^({0})" else "^{0}"
    Runtime.CompilerServices.FormattableStringFactory.Create(letter + script + rest, name)

/// The shares of the policy with this name, written q^name.
let allocationOf (name: string) (shares: Allocation) : Allocation =
    writtenEach (label "q" (called name) "_#") shares

/// The first policy that a symbol names.
let rec private namedIn (term: Term) : PolicyName option =
    match term with
    | Term.Policy name -> Some name
    | Term.Notation(_, arguments) -> List.tryPick namedIn arguments
    | Term.Defined(shown, _)
    | Term.Entry(_, shown) -> namedIn shown
    | _ -> None

/// A policy that has no name, or cannot run on symbols, is any policy.
let ofPolicy (policy: Policy) (belief: Belief) : PolicyName =
    try
        if Beliefs.isSymbolic belief then
            namedIn (vectorTerm (policy belief))
        else
            None
    with
    | :? ArgumentException
    | :? InvalidOperationException -> None
    |> Option.defaultValue any

/// The minimiser for the optimal V is R2. For a policy's own value it is that policy with one more step.
let ofMinimizer (future: Real list) : PolicyName =
    let guide =
        if List.exists Real.isSymbolic future then
            namedIn (Term.body (vectorTerm future))
        else
            None

    match guide with
    | None -> called "R2"
    | Some name -> { name with Steps = name.Steps + 1 }

/// The belief as a last argument, in the given form. The present one, π, goes without saying.
let unlessPresent (before: string) (belief: Belief) (after: string) : string =
    match belief with
    | Unspecified(name, _) when name <> "π" -> before + name + after
    | _ -> ""
