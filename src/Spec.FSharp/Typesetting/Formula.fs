namespace R2Bandit.Spec

open System.Text.RegularExpressions

/// One displayed line of mathematics, printed from a definition or a claim that was run on symbols.
[<Sealed>]
type Formula internal (term: Term) =
    member internal _.Term: Term = term

    /// The line as LaTeX.
    member _.Latex: string = Latex.ofTerm term

    /// The line as Unicode text, for a terminal.
    member _.Text: string =
        let lowered (found: Match) =
            found.Groups[1].Value
            |> String.map (fun digit -> char (int '₀' + int digit - int '0'))

        let text = Regex.Replace(Printing.text term, @"_(\d+)\b", lowered)
        Regex.Replace(text, @"\^2\b", "²").Replace("_+", "₊").Replace("⋆", "*")

    override this.ToString() : string = this.Text

/// Prints the spec's definitions and claims.
[<RequireQualifiedAccess>]
module Formula =
    let rec private definition (term: Term) : Term =
        match term with
        | Term.Entry(_, entry) -> definition entry
        | Term.Defined(name, body) -> Term.Relation(name, "=", Term.body body)
        | _ -> term

    /// "name = body" for a named quantity, and the bare expression for any other.
    let defining (quantity: Real) : Formula = Formula(definition quantity.Term)

    /// The same for a quantity with one entry for each arm.
    let definingVector (entries: Real list) : Formula =
        Formula(definition (vectorTerm entries))

    /// A line for each part of the claim.
    let rec stating (claim: Claim) : Formula list =
        match claim with
        | Claim.All claims -> List.collect stating claims
        | Claim.Provided(condition, Claim.All claims) -> List.collect (provided condition >> stating) claims
        | _ -> [ Formula claim.Term ]
