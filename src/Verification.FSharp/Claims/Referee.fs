namespace R2Bandit.Verification

open R2Bandit.Spec

/// Decides a claim in single cases.
[<Sealed>]
type internal Referee(subject: Subject, meter: Meter, run: R2Bandit.RunControl) =
    /// Tuned, in the meter's units: what one case may take. A belief that the user chose is worth waiting for.
    let dearest =
        if subject.At.IsSome && subject.Variables.IsEmpty then
            300_000_000L
        elif subject.Untruncated then
            20_000_000L
        else
            6_000_000L

    let evaluator = Evaluator(subject.Limit, dearest, meter, run)
    let needsLattice, depth = subject.NeedsLattice, subject.Depth

    /// Sides that cannot be told apart count as equal only if they are known to this share of their size.
    let coarsest = if subject.Untruncated && needsLattice then 0.1 else 1e-6

    let truthOf (signs: Signs) (lead: Real) : Truth =
        if signs.HasFlag(Sign.ofInt (compare lead 0R)) then
            Truth.True
        else
            Truth.False

    let margin (signs: Signs) (relative: float) : float =
        match signs with
        | Signs.Zero -> -abs relative
        | Signs.NotZero -> abs relative
        | _ -> if signs.HasFlag Signs.Positive then relative else -relative

    let compareSides
        (exactLead: unit -> Real option, leastTerm: float)
        (left: Estimate)
        (signs: Signs)
        (right: Estimate)
        : Outcome =
        let isFinite = Estimate.isDefined left && Estimate.isDefined right

        let lead =
            if left.Value = right.Value then
                0R
            else
                left.Value - right.Value

        let radius = left.Radius + right.Radius
        let isCertain = radius = 0.0 || abs (float lead) > radius
        let known = if isCertain then Some lead else exactLead ()

        // Against a bare zero there is no side to measure by, so the terms that cancel are.
        let size =
            if left.Size = 0.0 || right.Size = 0.0 then
                min 1.0 (left.Size + right.Size)
            else
                max (abs (float left.Value)) (abs (float right.Value))

        {
            Truth =
                match known with
                | Some difference -> truthOf signs difference
                | None when signs.HasFlag Signs.Zero && radius <= coarsest * size -> Truth.Nearly
                | None -> Truth.Undefined
            Margin =
                // An equality that is exact still shows by how much its floats missed.
                match (if signs = Signs.Zero then lead else defaultArg known lead) with
                | difference when difference = 0R -> 0.0
                | difference when isFinite -> margin signs (float difference / (left.Size + right.Size))
                | difference -> margin signs (float (Real.sign difference))
            Settled =
                Some
                    {
                        Left = left.Value
                        Signs = signs
                        Right = right.Value
                        Allowance = radius
                        LeastTerm = leastTerm
                        Lead = if isCertain then None else known
                    }
            Exact = radius = 0.0
        }

    let comparer (care: Care) (case: Case) : Node -> Signs -> Node -> Outcome =
        let evaluate =
            evaluator.At
                care
                {
                    Belief = case.Prior
                    Joint = subject.Joint
                }

        fun leftSide signs rightSide ->
            let bound = Players.bind case.Given
            let leftNode, rightNode = bound leftSide, bound rightSide

            let exactLead () =
                meter.Charge 50
                Identities.lead evaluate case.Prior leftNode rightNode

            match evaluate leftNode, evaluate rightNode with
            | left, right when Estimate.hasValue left && Estimate.hasValue right ->
                let terms = Tree.terms leftNode @ Tree.terms rightNode

                let sizes =
                    if terms.Length > 2 then
                        List.map evaluate terms
                    else
                        [ left; right ]

                let least =
                    sizes |> List.map _.Size |> List.filter ((<) 0.0) |> List.fold min infinity

                compareSides (exactLead, least) left signs right
            | _ -> Logic.plain Truth.Undefined

    let decide (care: Care) (case: Case) : Outcome =
        Logic.decide (comparer care case) subject.Statement

    let integrates (case: Case) : bool =
        depth > 0 && Quantities.familyOf case.Prior = Family.Gaussian

    /// The last reason that the library gave for having no answer.
    member _.Obstacle: string option = evaluator.Obstacle

    /// How the claim comes out, with more work only if a little leaves it open.
    member _.Decide(case: Case) : Outcome =
        match decide Care.Rough case with
        | { Truth = Truth.Undefined } when integrates case -> decide Care.Fine case
        | {
              Truth = Truth.Undefined
              Settled = Some _
          } when needsLattice && not subject.Untruncated -> decide Care.Fine case
        | outcome -> outcome

    /// How it comes out with the most work, and whether a value in it is from the library alone.
    member _.Confirm(case: Case) : Outcome * bool =
        let outcome = decide Care.Confirming case
        outcome, evaluator.IsUnconfirmed

    /// Each comparison in the claim, whether or not the claim's truth turns on it.
    member _.Each(case: Case) : Outcome list =
        let compare = comparer Care.Confirming case

        [
            for left, signs, right in Tree.comparisons subject.Statement -> compare left signs right
        ]
