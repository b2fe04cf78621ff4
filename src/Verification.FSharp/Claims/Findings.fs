namespace R2Bandit.Verification

open R2Bandit.Spec

/// What the search for a counterexample to a written claim found, besides its verdict.
type internal Findings =
    {
        Tightest: Counterexample option
        /// At a belief that the user chose, each comparison in the claim.
        Sides: Counterexample list
        /// How far the search looked, if it found nothing.
        Searched: string option
        /// Sentences that qualify the verdict.
        Cautions: string list
        /// A counterexample's joint prior, as a file of scenarios.
        Scenarios: string option
    }

[<RequireQualifiedAccess>]
module internal Findings =
    let none: Findings =
        {
            Tightest = None
            Sides = []
            Searched = None
            Cautions = []
            Scenarios = None
        }

    /// The prior as the command line takes it, with the truncation of the claim's values.
    let at (subject: Subject) (prior: Belief) : string =
        match subject.Limit with
        | Some limit when subject.NeedsLattice -> $"%s{Display.belief prior} --truncation %d{limit}"
        | _ -> Display.belief prior

    /// As in "c = 2, and ".
    let given (case: Case) : string =
        String.concat "" [ for name, value in case.Given -> $"%s{name} = %s{Display.full value}, and " ]

    let private relating (truth: Truth) (sides: Comparison) : string =
        let describe (holds: bool) (signs: Signs) =
            Judge.describe holds sides.Left signs sides.Right

        let allowance = Display.digits 2 sides.Allowance
        let isCoarse = sides.Allowance > 1e-6 * abs (float sides.Left - float sides.Right)

        match truth, sides.Lead with
        | Truth.Undefined, _ ->
            $"the left side, %s{Display.full sides.Left}, and the right side, %s{Display.full sides.Right}, differ by \
              less than their allowance of %s{allowance}"
        | Truth.Nearly, _ -> $"%s{describe true Signs.Zero}, to within %s{allowance}"
        | _, Some lead when lead = 0R -> $"%s{describe (truth.IsTrue) sides.Signs}: they are equal"
        | _, Some lead -> $"%s{describe (truth.IsTrue) sides.Signs}: the left less the right is %s{Display.full lead}"
        | _ when isCoarse -> $"%s{describe (truth.IsTrue) sides.Signs}, with an allowance of %s{allowance}"
        | _ -> describe truth.IsTrue sides.Signs

    let shown (subject: Subject) (case: Case) (outcome: Outcome) : Counterexample =
        let side (pick: Comparison -> Real) =
            outcome.Settled |> Option.fold (fun _ -> pick >> float) nan

        {
            At = at subject case.Prior
            Problem =
                given case
                + (outcome.Settled
                   |> Option.fold (fun _ -> relating outcome.Truth) "a side has no value")
            Left = side _.Left
            Right = side _.Right
        }

    /// By how much the sides miss their relation, as a share of the larger.
    let miss (outcome: Outcome) : float =
        match outcome.Settled with
        | Some sides when outcome.Margin < 0.0 && sides.Left <> sides.Right ->
            float (abs (sides.Left - sides.Right) / max (abs sides.Left) (abs sides.Right))
        | _ -> 0.0

    /// How loosely an inequality holds. Regrets vanish once the best arm is all but known, and 0 ≤ 0 says nothing
    /// of how tight it is; so such cases come last. Against a bare zero the difference decides.
    let slack (subject: Subject) (case: Case) (outcome: Outcome) : int * float * float =
        let sides = outcome.Settled.Value
        let size = max (abs (float sides.Left)) (abs (float sides.Right))

        let isCertain =
            subject.Uses |> List.exists (fst >> Quantities.isOfOneArm >> not)
            && Rounding.isTrusted case.Prior
            && float (List.max (Beliefs.probabilityBest case.Prior)) > 1.0 - 1e-6

        let rank =
            if size <= sides.Allowance then 2
            elif size < 1e-6 || size = infinity || isCertain then 1
            else 0

        if outcome.Margin >= 1.0 then
            rank, 1.0, abs (float (sides.Left - sides.Right))
        else
            rank, max outcome.Margin 0.0, 0.0
