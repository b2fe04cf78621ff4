/// Changes how a term is shown, and not what it says.
module internal R2Bandit.Verification.Rewriting

open R2Bandit.Spec

let private mapParts (change: Term -> Term) (term: Term) : Term =
    match term with
    | Term.Policy _ -> term
    | Term.Notation(template, arguments) -> Term.Notation(template, List.map change arguments)
    | Term.Defined(name, body) -> Term.Defined(change name, change body)
    | Term.Entry(vector, entry) -> Term.Entry(change vector, change entry)
    | Term.Sum(left, right) -> Term.Sum(change left, change right)
    | Term.Difference(left, right) -> Term.Difference(change left, change right)
    | Term.Product(left, right) -> Term.Product(change left, change right)
    | Term.Dot(left, right) -> Term.Dot(change left, change right)
    | Term.Quotient(left, right) -> Term.Quotient(change left, change right)
    | Term.Power(root, exponent) -> Term.Power(change root, change exponent)
    | Term.Negative part -> Term.Negative(change part)
    | Term.Root part -> Term.Root(change part)
    | Term.Absolute part -> Term.Absolute(change part)
    | Term.Binder(operator, variable, body) -> Term.Binder(operator, variable, change body)
    | Term.Cases(condition, whenTrue, otherwise) -> Term.Cases(change condition, change whenTrue, change otherwise)
    | Term.Relation(left, sign, right) -> Term.Relation(change left, sign, change right)

/// Writes out each quantity whose name starts with one of these.
let rec spelledOut (names: string list) (term: Term) : Term =
    match term with
    | Term.Defined(name, inner) when
        names
        |> List.exists (fun start -> (Printing.text name).StartsWith(start, System.StringComparison.Ordinal))
        ->
        spelledOut names inner
    | _ -> mapParts (spelledOut names) term

/// Replaces a sign wherever it is written.
let rec renamed (sign: string) (replacement: string) (term: Term) : Term =
    match mapParts (renamed sign replacement) term with
    | Term.Notation(template, arguments) -> Term.Notation(template.Replace(sign, replacement), arguments)
    | other -> other
