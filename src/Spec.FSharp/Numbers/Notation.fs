/// How a definition says what it is called. On numbers these functions change nothing.
[<AutoOpen>]
module internal R2Bandit.Spec.Notation

open System

let private tuple (entries: Term list) : Term =
    let places = entries |> List.mapi (fun index _ -> $"{{%d{index}}}")
    Term.Notation("(" + String.concat ", " places + ")", entries)

/// Entries that together are one named vector.
let (|Vector|_|) (entries: Real list) : Term option =
    let whole (entry: Real) =
        match entry with
        | Symbolic(Term.Entry(vector, _)) -> Some vector
        | _ -> None

    match entries with
    | Symbolic(Term.Entry(vector, _)) :: rest when rest |> List.forall (whole >> (=) (Some vector)) -> Some vector
    | _ -> None

let vectorTerm (entries: Real list) : Term =
    match entries with
    | Vector term -> term
    | _ -> tuple [ for entry in entries -> entry.Term ]

let private notation (template: string) (name: FormattableString) : Term =
    let term (argument: obj) =
        match argument with
        | :? Real as number -> number.Term
        | :? list<Real> as entries -> vectorTerm entries
        | :? PolicyName as policy -> Term.Policy policy
        | other -> Term.Notation(string<obj> other, [])

    Term.Notation(template, [ for argument in name.GetArguments() -> term argument ])

/// In the name of a vector, # stands for the number of the arm.
let private entryName (name: FormattableString) (arm: int) : Term =
    notation (name.Format.Replace("#", string<int>(arm + 1))) name

let private vectorName (name: FormattableString) : Term =
    notation (name.Format.Replace("_#", "").Replace("#", "·")) name

let symbol (name: FormattableString) : Real = Symbolic(notation name.Format name)

let symbols (count: int) (name: FormattableString) : Real list =
    List.init count (fun arm -> Symbolic(Term.Entry(vectorName name, entryName name arm)))

let written (name: FormattableString) (body: Real) : Real =
    match body with
    | Symbolic term -> Symbolic(Term.Defined(notation name.Format name, term))
    | _ -> body

let writtenEach (name: FormattableString) (entries: Real list) : Real list =
    if List.exists Real.isSymbolic entries then
        let vector = Term.Defined(vectorName name, vectorTerm entries)

        entries
        |> List.mapi (fun arm entry -> Symbolic(Term.Entry(vector, Term.Defined(entryName name arm, entry.Term))))
    else
        entries

/// An operator such as min, applied to a body in which the variable is a symbol.
let binder (operator: string) (variable: string) (body: Real) : Real =
    Symbolic(Term.Binder(operator, variable, body.Term))

/// The expected sum of a term over the rounds t from 0 to the last.
let series (last: string) (term: Real) : Real =
    Symbolic(Term.Notation($"E[Σ_(t=0)^%s{last} {{0}}]", [ term.Term ]))

/// The entries of a vector that is known only as a whole, such as an argmin.
let entriesOf (count: int) (vector: Real) : Real list =
    List.init count (fun arm ->
        Symbolic(Term.Entry(vector.Term, Term.Notation($"[{{0}}]_%d{arm + 1}", [ vector.Term ]))))
