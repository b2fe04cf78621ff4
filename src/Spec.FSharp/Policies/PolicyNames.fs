/// What a policy is called in a formula. The name is read off its allocation, q^TS, or off the value that guides it.
module internal R2Bandit.Spec.PolicyNames

open System
open System.Text.RegularExpressions

let private superscript (letter: string) (term: Term) : string option =
    let found =
        Regex.Match(Printing.text term, letter + @"\^(\((?<name>[^)]*)\)|(?<name>[A-Za-z0-9]+))")

    if found.Success then
        Some found.Groups["name"].Value
    else
        None

/// A policy that has no name, or cannot run on symbols, is any policy Q.
let ofPolicy (policy: Policy) (belief: Belief) : string =
    try
        if Beliefs.isSymbolic belief then
            superscript "q" (vectorTerm (policy belief))
        else
            None
    with
    | :? ArgumentException
    | :? InvalidOperationException -> None
    |> Option.defaultValue "Q"

/// The minimiser for the optimal V is R2. For a policy's own value it is that policy with one more step.
let ofMinimizer (future: Real list) : string =
    let guide =
        if List.exists Real.isSymbolic future then
            superscript "V" (Term.body (vectorTerm future))
        else
            None

    match guide |> Option.map _.Split('+') with
    | None -> "R2"
    | Some [| origin; steps |] -> $"%s{origin}+%d{int steps + 1}"
    | Some parts -> $"%s{parts[0]}+1"

/// A letter with a policy's name as its superscript, and whatever follows.
let label (letter: string) (name: string) (rest: string) : FormattableString =
    let script = if name.Contains '+' then $"(%s{name})" else name
    Runtime.CompilerServices.FormattableStringFactory.Create(letter + "^" + script + rest)

/// The belief as a last argument, in the given form. The present one, π, goes without saying.
let unlessPresent (before: string) (belief: Belief) (after: string) : string =
    match belief with
    | Unspecified(name, _) when name <> "π" -> before + name + after
    | _ -> ""
