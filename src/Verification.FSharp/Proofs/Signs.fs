namespace R2Bandit.Verification

open System
open R2Bandit.Spec

/// The signs that a number may have.
[<Flags>]
type internal Signs =
    | None = 0
    | Negative = 1
    | Zero = 2
    | NotPositive = 3
    | Positive = 4
    | NotZero = 5
    | NotNegative = 6
    | Any = 7

/// What is known on one branch of a proof: the signs that some polynomials may have.
type internal Facts = Map<Polynomial, Signs>

[<RequireQualifiedAccess>]
module internal Sign =
    let ofInt (sign: int) : Signs =
        if sign < 0 then Signs.Negative
        elif sign = 0 then Signs.Zero
        else Signs.Positive

    /// The signs that the left side less the right may have.
    let ofRelation (relation: Relation) : Signs =
        match relation with
        | Relation.Equal -> Signs.Zero
        | Relation.Unequal -> Signs.NotZero
        | Relation.AtMost -> Signs.NotPositive
        | Relation.AtLeast -> Signs.NotNegative
        | Relation.Above -> Signs.Positive

    /// The signs as −1, 0 and 1.
    let each (signs: Signs) : int list =
        [ 1; -1; 0 ] |> List.filter (ofInt >> signs.HasFlag)

    let ofInts (signs: int list) : Signs =
        signs |> List.map ofInt |> List.fold (|||) Signs.None

    let private recorded (facts: Facts) (polynomial: Polynomial) : Signs =
        facts.TryFind polynomial |> Option.defaultValue Signs.Any

    /// What the facts say of a factor outright, and what is plain from its being a sum of terms that are not negative.
    let ofFactor (facts: Facts) (factor: Polynomial) : Signs =
        let ofTerm (monomial: bigint, coefficient: bigint) =
            Work.charge 2L

            let times (signs: int list) (unknown: int, power: int) =
                List.allPairs signs (each (recorded facts (Polynomial.unknown unknown)))
                |> List.map (fun (sign, other) -> sign * pown other power)
                |> List.distinct

            Polynomial.powers monomial |> List.fold times [ coefficient.Sign ] |> ofInts

        let terms = Seq.map ofTerm factor.Terms

        let plain =
            if terms |> Seq.exists _.HasFlag(Signs.Negative) then
                Signs.Any
            elif Seq.contains Signs.Positive terms then
                Signs.Positive
            else
                Signs.NotNegative

        plain &&& recorded facts factor
