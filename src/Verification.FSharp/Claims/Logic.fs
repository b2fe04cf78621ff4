namespace R2Bandit.Verification

open R2Bandit.Spec

/// How a claim comes out at one belief, from the worst to the best.
[<RequireQualifiedAccess>]
type internal Truth =
    | False
    /// It has no value, or rounding hides the answer.
    | Undefined
    /// The sides are equal as far as rounding can tell.
    | Nearly
    /// Its condition is not met, so it says nothing.
    | Idle
    | True

/// Two sides at one belief, with the signs that their difference should have.
type internal Comparison =
    {
        Left: Real
        Signs: Signs
        Right: Real
        /// How far off the difference of the sides may be.
        Allowance: float
        /// The size of the smallest term that either side adds up, leaving out any that is zero.
        LeastTerm: float
        /// The exact difference, where the sides are too close to show it.
        Lead: Real option
    }

type internal Outcome =
    {
        Truth: Truth
        /// How far the claim is from being false, relative to the size of its terms. A search makes it smaller.
        Margin: float
        /// The comparison that settled it.
        Settled: Comparison option
        /// Whether that was between exact fractions.
        Exact: bool
    }

/// What "and", "or" and "=>" mean, for checks and proofs alike.
[<RequireQualifiedAccess>]
module internal Logic =
    let plain (truth: Truth) : Outcome =
        {
            Truth = truth
            Margin = infinity
            Settled = None
            Exact = false
        }

    /// The margin of a comparison is at most 1, so that a met condition always counts as closer.
    let private idleMargin = 2.0

    let rec decide (compare: Node -> Signs -> Node -> Outcome) (statement: Statement) : Outcome =
        match statement with
        | Statement.Compare(left, signs, right) -> compare left signs right
        | Statement.And(first, second) ->
            match decide compare first with
            | one when one.Truth = Truth.False -> one
            | one ->
                let both = [ one; decide compare second ]

                match both |> List.filter (fun part -> part.Truth <> Truth.Idle) with
                | [] -> List.minBy _.Margin both
                | said -> said |> List.minBy (fun part -> part.Truth, part.Margin)
        | Statement.Or(first, second) ->
            match decide compare first with
            | one when one.Truth = Truth.True -> one
            | one ->
                [ one; decide compare second ]
                |> List.maxBy (fun part -> part.Truth, part.Margin)
        | Statement.Implies(condition, conclusion) ->
            let given = decide compare condition

            match given.Truth with
            | Truth.False ->
                { plain Truth.Idle with
                    Margin = idleMargin + abs given.Margin
                }
            | _ ->
                match given.Truth, decide compare conclusion with
                | (Truth.True | Truth.Idle), outcome -> outcome
                | Truth.Nearly, outcome when outcome.Truth <> Truth.False -> outcome
                | _ -> plain Truth.Undefined
