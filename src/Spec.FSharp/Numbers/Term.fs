namespace R2Bandit.Spec

/// A policy, after some improvement steps.
type internal PolicyName =
    {
        Origin: string
        Steps: int
    }

    override this.ToString() : string =
        if this.Steps = 0 then
            this.Origin
        else
            $"%s{this.Origin}+%d{this.Steps}"

/// What a formula evaluates to when it is run on symbols.
[<RequireQualifiedAccess>]
type internal Term =
    /// Unicode notation, in which {0}, {1}, … stand for the arguments.
    | Notation of template: string * arguments: Term list
    | Policy of PolicyName
    /// Shown by its name, except in its own definition.
    | Defined of name: Term * body: Term
    /// One entry of a vector, which remembers how the whole vector is written.
    | Entry of vector: Term * entry: Term
    | Sum of Term * Term
    | Difference of Term * Term
    | Product of Term * Term
    | Dot of Term * Term
    | Quotient of Term * Term
    | Power of Term * Term
    | Negative of Term
    | Root of Term
    | Absolute of Term
    /// An operator such as min, with the variable that it binds.
    | Binder of operator: string * variable: string * body: Term
    | Cases of condition: Term * whenTrue: Term * otherwise: Term
    /// Two terms joined by a relation or a connective, in Unicode.
    | Relation of Term * string * Term

[<RequireQualifiedAccess>]
module internal Term =
    /// What a name stands for, through any names that it merely renames.
    let rec body (term: Term) : Term =
        match term with
        | Term.Entry(_, inner)
        | Term.Defined(_, inner) -> body inner
        | _ -> term
