namespace R2Bandit.Verification

open R2Bandit.Spec

/// A formula or theorem: the source of its page, and of what `explain` shows.
type internal Topic =
    {
        Name: string
        Aliases: string list
        Title: string
        /// Where the paper has it.
        Source: string
        /// Printed by running the spec on symbols.
        Formulas: unit -> Formula list
        Conditions: string
        Meaning: string
        /// The worked example's setting, then its labelled results.
        Example: string * (unit -> (string * string) list)
        Spec: string list
        Library: string list
    }

/// The symbols that formulas are printed with, and the beliefs that examples share.
[<AutoOpen>]
module internal Symbols =
    let named (name: string) : Real = Real.symbol name

    let pi: Belief = Unspecified("π", 2)

    let anyAllocation: Allocation = symbols 2 $"q_#"

    let anyValue: ValueFunction = fun belief -> named $"V({belief})"

    /// On symbols a policy and a horizon are only named, so these stand for any.
    let anyPolicy: Policy = fun _ -> anyAllocation

    let anyHorizon: int = 1

    let define (quantity: Real) : Formula list = [ Formula.defining quantity ]

    let defineVector (entries: Real list) : Formula list = [ Formula.definingVector entries ]

    let state (claim: Claim) : Formula list = Formula.stating claim

    let betas (shapes: (int * int) list) : Belief =
        Independent [ for alpha, beta in shapes -> Beta(Real.ofInt alpha, Real.ofInt beta) ]

    let uniform: Belief = betas [ 1, 1; 1, 1 ]

    let uneven: Belief = betas [ 5, 4; 2, 2 ]

    /// The leader is also the better known arm, so R2 mixes.
    let contested: Belief = Bridge.inFloats (betas [ 3, 2; 1, 1 ])

    let (=>) (label: string) (value: Real) : string * string = label, Display.brief value

    let (==>) (label: string) (entries: Real list) : string * string =
        let isShort (entry: Real) =
            entry.IsExact && (string<Real> entry).Length <= 9

        let show =
            if List.forall isShort entries then
                string<Real>
            else
                float >> Float >> Display.brief

        label, Display.vector show entries
