namespace R2Bandit.Verification

open R2Bandit.Spec

/// What to verify a claim on, and how.
[<Sealed>]
type VerifyOptions() =
    /// The number of cases, and their seed.
    member val Search: Search = Search.Default with get, set

    /// Whether to try for a proof too.
    member val Prove: bool = false with get, set

    /// The priors for a written claim.
    member val Family: Family = Family.All with get, set

    /// The number of arms in a written claim, from 2 to 4.
    member val Arms: int = 2 with get, set

    /// M̄ for the values in a written claim, or None for a small one.
    member val Truncation: int option = None with get, set

    /// Whether the values in a written claim have no truncation. They are then estimates, from the fast solvers.
    member val Untruncated: bool = false with get, set

    /// Variables of a written claim, each with its range, as in "c=0..1".
    member val For: string seq = [] with get, set

    /// The one prior at which to check a written claim, in place of Family and Arms. See ExactPriors.
    member val At: Belief option = None with get, set

    /// The same for a prior of scenarios, with its kind of rewards and its payoffs.
    member val Scenarios: R2Bandit.JointPrior option = None with get, set

    /// The name of the solver's program.
    member val internal Solver: string = "z3" with get, set

/// Reads written claims under their options, and refuses those that cannot be checked.
[<RequireQualifiedAccess>]
module internal Subjects =
    let private mostArms: int = 4

    let private highestTruncation: int = 100

    let private chosenPrior (options: VerifyOptions) : Belief option * Scenarios.Model option =
        match options.At, Option.map Joint.toSpec options.Scenarios with
        | Some _, Some _ -> Runner.refuse "--at and --scenarios are two priors. Give one of them."
        | _, Some model -> Some(Scenarios.belief model), Some model
        | at, None -> at, None

    let private requireInRange (options: VerifyOptions) (at: Belief option) : unit =
        match at with
        | None when options.Arms < 2 || options.Arms > mostArms ->
            Runner.refuse $"A claim can be about 2 to %d{mostArms} arms, not %d{options.Arms}."
        | Some prior when prior.IsUnspecified || Beliefs.armCount prior < 2 ->
            Runner.refuse $"A claim needs a belief about two or more arms, not '{prior}'."
        | Some prior when options.Family <> Family.All && options.Family <> Quantities.familyOf prior ->
            Runner.refuse $"The belief is not of the %s{Regions.nameOf options.Family} family. Leave out --family."
        | Some prior when options.Arms <> 2 && options.Arms <> Beliefs.armCount prior ->
            Runner.refuse $"The belief has %d{Beliefs.armCount prior} arms, not %d{options.Arms}. Leave out --arms."
        | Some _ when options.Prove ->
            Runner.refuse "A proof is for a family of priors, not for one. Leave out --prove."
        | _ -> ()

        for truncation in Option.toList options.Truncation do
            if options.Untruncated then
                Runner.refuse $"The values cannot both be truncated at %d{truncation} and have no truncation."
            elif truncation < 3 || truncation > highestTruncation then
                Runner.refuse $"A claim's truncation must be from 3 to %d{highestTruncation}, not %d{truncation}."

    let vocabulary (options: VerifyOptions) : Syntax.Vocabulary =
        let at, _ = chosenPrior options
        requireInRange options at

        let declare (known: Syntax.Vocabulary) (range: string) =
            { known with
                Variables = known.Variables @ [ Syntax.readVariable known range ]
            }

        let arms = at |> Option.fold (fun _ -> Beliefs.armCount) options.Arms
        Seq.fold declare (Syntax.forArms arms) options.For

    let private isIn (statement: Statement) (variable: Variable) : bool =
        Tree.sides statement
        |> Seq.collect Tree.parts
        |> Seq.exists (fun part ->
            match part with
            | Node.Variable other -> other = variable
            | Node.Name(Quantity.Value(Player.Other text) | Quantity.Share(Player.Other text)) ->
                Players.mentions variable text
            | _ -> false)

    /// A policy that depends on the round has no value. After a pull, it and one that counts pulls depend on more than
    /// the belief. Preparing the policy makes the library say if it cannot take so many arms.
    let private requireStationary (subject: Subject) (quantity: Quantity, pulls: int list) : unit =
        match quantity with
        | Quantity.Value player
        | Quantity.Share player when not (Players.isInSpec player) ->
            let lowest = [ for each in subject.Variables -> each.Name, each.Low ]
            let name = Players.name player
            let policy = R2Bandit.Policy.Parse(Players.fill lowest name)
            let readsRound = policy.Traits.HasFlag R2Bandit.PolicyTraits.DependsOnRound

            if readsRound && quantity.IsValue then
                Runner.refuse $"'%s{name}' depends on the round, so it has no value."
            elif policy.Traits.HasFlag R2Bandit.PolicyTraits.NeedsHorizon then
                Runner.refuse $"'%s{name}' needs a horizon, and a claim has none."
            elif
                not pulls.IsEmpty
                && (readsRound || policy.Traits.HasFlag R2Bandit.PolicyTraits.ReadsPulls)
            then
                Runner.refuse $"'%s{name}' depends on the pulls so far, so it cannot stand inside next."

            let arms = Array.create (min subject.Arms 3) (R2Bandit.Belief.FromBeta(1.0, 1.0))

            R2Bandit.Solver.Prepare(arms, policy, R2Bandit.SolveOptions(Truncation = 3))
            |> ignore
        | _ -> ()

    /// A share or regularizer that a value guides is found from the values after each pull.
    let private needsPulls (subject: Subject) : bool =
        subject.Depth > 0
        || subject.Uses
           |> List.exists (fun (quantity, _) -> Quantities.needsLattice quantity && not quantity.IsValue)

    /// With no truncation chosen, a belief that is not on the usual lattice is solved with none.
    let private fitted (subject: Subject) (prior: Belief) : Subject =
        match prior, subject.Truncation with
        | Finite _, _ when subject.NeedsLattice && subject.Joint.IsNone ->
            Runner.refuse "Values on a joint prior need its kind of rewards. Give it as a file, with --scenarios."
        | Finite scenarios, _ when subject.Depth > 0 && subject.Joint.IsNone && not (Regions.hasRates scenarios) ->
            Runner.refuse "On a joint prior next needs rewards of 0 or 1, and so means from 0 to 1."
        | Finite _, _ when needsPulls subject && not (Option.forall Joint.canPull subject.Joint) ->
            Runner.refuse "On scenarios, next and what a value guides need bernoulli or exact rewards."
        | Finite _, Some limit when subject.NeedsLattice ->
            Runner.refuse $"Values on scenarios have no truncation. Leave out --truncation %d{limit}."
        | Finite _, _ ->
            { subject with
                Untruncated = subject.NeedsLattice || subject.Untruncated
                Truncation = None
            }
        | _ when Regions.staysOnLattice subject prior -> subject
        | _, None -> { subject with Untruncated = true }
        | _, Some limit ->
            Runner.refuse
                $"A truncation of %d{limit} needs Beta arms, and every belief that the claim reaches must lie below \
                  it. Raise it, or write --truncation none."

    let about (vocabulary: Syntax.Vocabulary) (options: VerifyOptions) (statement: Statement) : Subject =
        let at, joint = chosenPrior options

        let asked =
            {
                Statement = statement
                Arms = vocabulary.Arms
                Family = options.Family
                At = at
                Joint = joint
                Variables = vocabulary.Variables |> List.filter (isIn statement)
                Truncation = options.Truncation
                Untruncated = options.Untruncated
            }

        let subject = Option.fold fitted asked at
        List.distinct subject.Uses |> List.iter (requireStationary subject)
        Regions.all subject |> ignore
        subject
