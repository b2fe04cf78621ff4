namespace R2Bandit.Verification

open R2Bandit.Spec

/// Expressions and claims about two arms, in the language of docs/verify.md. `Verifier` has more arms, and proofs.
/// Text that cannot be read raises a BanditInputException that points at the place.
[<RequireQualifiedAccess>]
module Expression =
    /// An expression such as "0.5*nu_ts" as a function of a two-armed belief. It is NaN where it is undefined.
    let quantity (text: string) : Belief -> Real =
        let node = Syntax.readExpression (Syntax.forArms 2) text

        let limit = Subject.Of(Statement.Compare(node, Signs.Zero, node), Family.All).Limit

        fun belief ->
            let meter = Meter System.Threading.CancellationToken.None
            let evaluator = Evaluator(limit, 6_000_000L, meter, R2Bandit.RunControl.Default)
            (evaluator.At Care.Confirming { Belief = belief; Joint = None } node).Value

    /// Refuses a claim that cannot be read, without checking it.
    let requireClaim (text: string) : unit =
        Syntax.readClaim (Syntax.forArms 2) text |> ignore

    /// Looks for a counterexample, in up to 3000 cases unless the search says otherwise.
    let check (text: string) (family: Family) (search: Search) (run: R2Bandit.RunControl) : Verdict =
        let hunt =
            Hunt(text, Subject.Of(Syntax.readClaim (Syntax.forArms 2) text, family), search, run)

        hunt.Search()
        fst (hunt.Conclude())
