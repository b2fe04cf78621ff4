/// The symbols that formulas are printed with, and the ways to lay them out.
[<AutoOpen>]
module internal R2Bandit.Verification.Symbols

open R2Bandit.Spec

let named (name: string) : Real = Real.symbol name

let pi: Belief = Unspecified("π", 2)

let anyAllocation: Allocation = symbols 2 $"q_#"

let anyPolicy: Policy =
    fun belief -> symbols (Beliefs.armCount belief) $"q^{PolicyNames.any}_#"

/// On symbols a horizon and a truncation are only named, so these stand for any.
let anyHorizon: int = 1

let anyLattice: Lattice = Truncated.at 3

let anyValue: ValueFunction = (Truncated.optimal anyLattice).Value

let define (quantity: Real) : Formula list = [ Formula.defining quantity ]

let defineVector (entries: Real list) : Formula list = [ Formula.definingVector entries ]

let allocationOver (belief: Belief) : Allocation =
    symbols (Beliefs.armCount belief) $"q_#"

/// Of a line for each arm, that for any arm k. It is printed for the seventh of seven, since no formula has another 7.
let forEachArm (lines: Belief -> Formula list) : Formula list =
    [
        Formula(Rewriting.renamed "7" "k" (List.last (lines (Unspecified("π", 7)))).Term)
    ]

let defineForEachArm (quantity: Belief -> Real list) : Formula list =
    forEachArm (quantity >> List.map Formula.defining)

let state (claim: Claim) : Formula list = Formula.stating claim

/// The claim without its condition, for where the words give that.
let rec conclude (claim: Claim) : Formula list =
    match claim with
    | Claim.Provided(_, conclusion) -> conclude conclusion
    | Claim.All claims -> List.collect conclude claims
    | _ -> state claim

/// Writes out the quantities whose names start so.
let spelling (names: string list) (formulas: Formula list) : Formula list =
    [ for formula in formulas -> Formula(Rewriting.spelledOut names formula.Term) ]

/// The lines as one, side by side.
let abreast (formulas: Formula list) : Formula list =
    [
        formulas
        |> List.reduce (fun left right -> Formula(Term.Relation(left.Term, ",", right.Term)))
    ]

/// Comparisons that each start where the last one ended, as one chain.
let chained (formulas: Formula list) : Formula list =
    let link (sofar: Term) (next: Term) =
        match sofar, next with
        | Term.Relation(_, _, last), Term.Relation(first, sign, right) when Printing.text last = Printing.text first ->
            Term.Relation(sofar, sign, right)
        | _ -> invalidArg (nameof formulas) $"'%s{Printing.text next}' does not continue the chain."

    [ Formula(formulas |> List.map _.Term |> List.reduce link) ]

/// A definition, for the slot of this name in the page's text.
let slot (name: string) (formulas: Formula list) : Slot =
    {
        Name = name
        Formulas = formulas
        Check = None
    }

/// A claim, with the check that runs it.
let checkedSlot (name: string) (check: string) (formulas: Formula list) : Slot =
    { slot name formulas with
        Check = Some check
    }
