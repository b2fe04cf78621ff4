namespace R2Bandit.Spec

/// How the left side of a comparison relates to the right.
[<RequireQualifiedAccess>]
type Relation =
    | Equal
    | Unequal
    | AtMost
    | AtLeast
    | Above

/// A statement about numbers. It is data: a checker decides it, and a printer shows it.
[<RequireQualifiedAccess>]
type Claim =
    | Compare of left: Real * relation: Relation * right: Real
    | All of claims: Claim list
    /// Says nothing where the condition fails.
    | Provided of condition: Claim * claim: Claim
    | Equivalent of left: Claim * right: Claim

    member internal this.Term: Term =
        match this with
        | Compare(left, relation, right) ->
            let sign =
                match relation with
                | Relation.Equal -> "="
                | Relation.Unequal -> "≠"
                | Relation.AtMost -> "≤"
                | Relation.AtLeast -> "≥"
                | Relation.Above -> ">"

            Term.Relation(left.Term, sign, right.Term)
        | All claims ->
            [ for claim in claims -> claim.Term ]
            |> List.reduce (fun x y -> Term.Relation(x, "and", y))
        | Provided(condition, claim) -> Term.Relation(condition.Term, " ⇒ ", claim.Term)
        | Equivalent(left, right) -> Term.Relation(left.Term, " ⇔ ", right.Term)

/// The words in which claims are stated.
[<AutoOpen>]
module Claims =
    /// The two sides are equal.
    let (===) (left: Real) (right: Real) : Claim =
        Claim.Compare(left, Relation.Equal, right)

    /// The two sides differ.
    let (=/=) (left: Real) (right: Real) : Claim =
        Claim.Compare(left, Relation.Unequal, right)

    /// The left side is at most the right.
    let (<==) (left: Real) (right: Real) : Claim =
        Claim.Compare(left, Relation.AtMost, right)

    /// The left side is at least the right.
    let (>==) (left: Real) (right: Real) : Claim =
        Claim.Compare(left, Relation.AtLeast, right)

    /// The left side is strictly above the right.
    let exceeds (left: Real) (right: Real) : Claim =
        Claim.Compare(left, Relation.Above, right)

    /// The number is above zero.
    let isPositive (number: Real) : Claim = exceeds number 0R

    /// The claim, wherever the condition holds.
    let provided (condition: Claim) (claim: Claim) : Claim = Claim.Provided(condition, claim)

    /// Two vectors are equal, entry by entry.
    let allEqual (left: Real list) (right: Real list) : Claim =
        if List.exists Real.isSymbolic (left @ right) then
            Symbolic(vectorTerm left) === Symbolic(vectorTerm right)
        else
            Claim.All(List.map2 (===) left right)

    /// Decides a claim about numbers. Floats that differ by rounding alone count as equal.
    let rec isTrue (claim: Claim) : bool =
        match claim with
        | Claim.Compare(left, _, right) when Real.isNaN left || Real.isNaN right -> false
        | Claim.Compare(left, Relation.Equal, right) -> Real.tied left right
        | Claim.Compare(left, Relation.Unequal, right) -> not (Real.tied left right)
        | Claim.Compare(left, Relation.AtMost, right) -> left < right || Real.tied left right
        | Claim.Compare(left, Relation.AtLeast, right) -> left > right || Real.tied left right
        | Claim.Compare(left, Relation.Above, right) -> left > right && not (Real.tied left right)
        | Claim.All claims -> List.forall isTrue claims
        | Claim.Provided(condition, conclusion) -> not (isTrue condition) || isTrue conclusion
        | Claim.Equivalent(left, right) -> isTrue left = isTrue right

    /// An `if` that also runs on symbols.
    let internal cases (condition: Claim) (whenTrue: Real) (otherwise: Real) : Real =
        match condition with
        | Claim.Compare(left, _, right) when left.IsSymbolic || right.IsSymbolic ->
            Symbolic(Term.Cases(condition.Term, whenTrue.Term, otherwise.Term))
        | _ -> if isTrue condition then whenTrue else otherwise
