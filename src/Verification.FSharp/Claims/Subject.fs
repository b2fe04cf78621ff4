namespace R2Bandit.Verification

open R2Bandit.Spec

/// A claim that has been read, with what it is about.
type internal Subject =
    {
        Statement: Statement
        Arms: int
        Family: Family
        /// The one prior that the claim is about, if it is not about a family.
        At: Belief option
        /// If that is a prior of scenarios, what its pulls show and pay.
        Joint: Scenarios.Model option
        /// The variables that the claim mentions.
        Variables: Variable list
        /// The truncation that was chosen, if any.
        Truncation: int option
        /// Whether the values are those of the problem with no truncation.
        Untruncated: bool
    }

    /// A claim about every prior of the family on two arms.
    static member Of(statement: Statement, family: Family) : Subject =
        {
            Statement = statement
            Arms = 2
            Family = family
            At = None
            Joint = None
            Variables = []
            Truncation = None
            Untruncated = false
        }

    member this.Uses: (Quantity * int list) list =
        Tree.sides this.Statement |> List.collect Tree.uses

    member this.Depth: int = Tree.sides this.Statement |> List.map Tree.depth |> List.max

    member this.NeedsLattice: bool =
        this.Uses |> List.exists (fst >> Quantities.needsLattice)

    /// The policies whose values or shares it names.
    member this.Players: Player list =
        List.distinct
            [
                for quantity, _ in this.Uses do
                    match quantity with
                    | Quantity.Value player
                    | Quantity.Share player -> player
                    | _ -> ()
            ]

    /// For each arm, the most pulls that `next` gives it.
    member this.Pulls: int list =
        List.init this.Arms (fun k ->
            this.Uses
            |> List.map (snd >> List.filter ((=) k) >> List.length)
            |> List.fold max 0)

    /// The truncation of its values, or None if they have none. The usual one leaves a few thousand beliefs.
    member this.Limit: int option =
        let usual = [ 10; 5; 4 ] |> List.tryItem (this.Arms - 2) |> Option.defaultValue 3

        if this.Untruncated then
            None
        else
            Some(defaultArg this.Truncation (max usual (3 + List.max this.Pulls)))
