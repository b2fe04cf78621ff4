namespace R2Bandit.Verification

open FsCheck
open FsCheck.FSharp
open R2Bandit.Spec

/// The priors of one family on which a claim is checked.
type internal Region =
    {
        Family: Family
        Draw: Gen<Belief>
        /// Whether a search can afford to climb to this prior.
        Admits: Belief -> bool
    }

[<RequireQualifiedAccess>]
module internal Regions =
    /// A value with no truncation takes a solver some tenths of a second, and an integral takes dozens of values.
    let private integratesValues (subject: Subject) : bool =
        subject.Uses
        |> List.exists (fun (quantity, pulls) -> Quantities.needsLattice quantity && not pulls.IsEmpty)

    let families (subject: Subject) : Family list =
        match subject.At, subject.Family with
        | Some prior, _ -> [ Quantities.familyOf prior ]
        | _, Family.All when not subject.NeedsLattice -> [ Family.Beta; Family.Gaussian; Family.Finite ]
        | _, Family.All when subject.Untruncated && not (integratesValues subject) -> [ Family.Beta; Family.Gaussian ]
        | _, Family.All -> [ Family.Beta ]
        | _, family -> [ family ]

    /// Whether every belief that the claim reaches from this one lies below the truncation, if it needs one.
    let staysOnLattice (subject: Subject) (belief: Belief) : bool =
        match subject.Limit, belief with
        | Some limit, Independent arms when subject.NeedsLattice ->
            Quantities.familyOf belief = Family.Beta
            && List.zip3 arms (LatticePrice.pullsLeft limit belief) subject.Pulls
               |> List.forall (fun (arm, left, pulls) -> arm.IsKnown || left > pulls)
        | _ -> true

    let hasRates (scenarios: Scenario list) : bool =
        scenarios
        |> List.forall (_.Means >> List.forall (fun mean -> 0R <= mean && mean <= 1R))

    /// Whether the claim is about this prior, however extreme it is.
    let covers (subject: Subject) (belief: Belief) : bool =
        match subject.At, belief with
        | Some prior, _ -> prior = belief
        | _ when not (List.contains (Quantities.familyOf belief) (families subject)) -> false
        | _, Finite scenarios ->
            scenarios |> List.forall (fun each -> each.Probability > 0R)
            && List.sumBy _.Probability scenarios = 1R
            && (subject.Depth = 0 || hasRates scenarios)
        | _ ->
            Bridge.armsOf belief
            |> List.forall (fun arm -> Arms.isValid arm && not arm.IsKnown)
            && staysOnLattice subject belief

    let private within (low: int, high: int) (number: Real) : bool =
        0.999 * 10.0 ** low <= float number && float number <= 1.001 * 10.0 ** high

    let private inRanges (range: Extremes.Ranges) (belief: Belief) : bool =
        let isMean (mean: Real) = abs (float mean) <= 10.0 ** range.Means

        let isInRange (arm: Arm) =
            match arm with
            | Gaussian(mean, variance, noise) -> isMean mean && List.forall (within range.Variances) [ variance; noise ]
            | _ -> Arms.parameters arm |> List.forall (within range.Shapes)

        match belief with
        | Finite scenarios ->
            scenarios
            |> List.forall (fun each -> within (-100, 0) each.Probability && List.forall isMean each.Means)
        | _ -> List.forall isInRange (Bridge.armsOf belief)

    let private region (family: Family) (admits: Belief -> bool) (draws: Gen<Belief> list) : Region =
        {
            Family = family
            Draw = Gen.oneof draws |> Gen.filter admits
            Admits = admits
        }

    /// Tuned, in the meter's units: the dearest lattice that a search may ask the library for.
    let private dearestLattice: float = 4e5

    let private onLattice (subject: Subject) (limit: int) : Region =
        let needed = subject.Pulls |> List.map ((+) 1)

        let fits (left: int list) =
            LatticePrice.fast subject.Players left <= dearestLattice

        if limit < 2 + List.max needed then
            Runner.refuse
                $"This claim needs a truncation of at least %d{2 + List.max needed}, not %d{limit}: \
                  every belief that it reaches must lie below it."
        elif not (fits needed) then
            Runner.refuse $"With %d{subject.Arms} arms, values after so many pulls need too large a lattice."

        let admits (belief: Belief) =
            covers subject belief
            && inRanges (Extremes.trusted Family.Beta subject.Arms) belief
            && fits (LatticePrice.pullsLeft limit belief)

        let each (arm: int -> Gen<Arm>) =
            needed |> List.map arm |> Gen.sequenceToList |> Gen.map Independent

        let anywhere = each (fun fewest -> Extremes.below (limit - fewest + 1))

        region
            Family.Beta
            admits
            [
                each (Extremes.nearTruncation limit)
                anywhere
                anywhere
                Extremes.tied anywhere
            ]

    /// The solvers' errors were measured on beliefs like these.
    let private untruncated (subject: Subject) (family: Family) : Region =
        let arms, range = subject.Arms, Extremes.ranges 3

        let usual, extreme =
            match family with
            | Family.Gaussian -> Priors.gaussian arms, Extremes.gaussian range arms
            | Family.Gamma -> Priors.gamma arms, Extremes.gamma range arms
            | _ -> Priors.beta arms, Extremes.beta range arms

        // Far from a tie every value is next to nothing, and only its order of magnitude is found.
        let admits (belief: Belief) =
            covers subject belief
            && inRanges range belief
            && List.max (Beliefs.probabilityBest belief) < Float(1.0 - 1e-6)

        region family admits [ usual.Draw; extreme; Extremes.tied usual.Draw ]

    /// An arm that is wide beside its rewards' noise needs many nodes for each `next`, and they multiply.
    let private isIntegrable (subject: Subject) : Belief -> bool =
        let depth =
            Tree.sides subject.Statement
            |> List.map (Smoothness.depth Smoothness.Smooth)
            |> List.max

        let isNarrow (arm: Arm) (pulls: int) =
            match arm with
            | _ when pulls = 0 -> true
            | Gaussian _ -> float (Arms.count arm) >= [ 0.0; 1e-8; 1.0; 4.0 ].[depth]
            | Gamma _ -> Extremes.narrowed subject.Depth arm = arm
            | _ -> true

        fun belief -> belief.IsFinite || List.forall2 isNarrow (Bridge.armsOf belief) subject.Pulls

    let private unbounded (subject: Subject) (family: Family) : Region =
        let arms, isIntegrable = subject.Arms, isIntegrable subject

        // A comparison that never asks which arm is the best is exact, and so is decided at any size.
        let isEverExact =
            Tree.comparisons subject.Statement
            |> List.exists (fun (left, _, right) ->
                Tree.uses left @ Tree.uses right |> List.forall (fst >> Quantities.isOfOneArm))

        let draws (usual: Cases<Belief> list) (extreme: Extremes.Ranges -> int -> Gen<Belief>) =
            let moderate = extreme (Extremes.ranges arms) arms
            let outer = extreme (Extremes.trusted family arms) arms

            [
                for each in usual do
                    each.Draw
                yield!
                    [
                        moderate
                        outer
                        Extremes.tied (Gen.oneof [ usual.Head.Draw; moderate; outer ])
                    ]
                if isEverExact then
                    extreme Extremes.far arms
            ]

        let narrowed (belief: Belief) =
            Independent(List.map (Extremes.narrowed subject.Depth) (Bridge.armsOf belief))

        match family with
        | Family.Beta -> draws [ Priors.beta arms; Priors.wholeBeta arms ] Extremes.beta
        | Family.Gaussian -> draws [ Priors.gaussian arms ] Extremes.gaussian
        | Family.Gamma ->
            draws [ Priors.gamma arms; Priors.wholeGamma arms ] Extremes.gamma
            |> List.map (Gen.map narrowed)
        | _ when subject.Depth > 0 -> [ (Priors.finiteRates arms).Draw; Extremes.finite arms true ]
        | _ -> [ (Priors.finite arms).Draw; Extremes.finite arms false ]
        |> region family (fun belief ->
            Quantities.familyOf belief = family
            && covers subject belief
            && inRanges Extremes.farthest belief
            && isIntegrable belief)

    let all (subject: Subject) : Region list =
        let ofFamily (family: Family) =
            match subject.At, subject.Limit with
            | Some prior, _ -> region family ((=) prior) [ Gen.constant prior ]
            | _ when not subject.NeedsLattice -> unbounded subject family
            | _ when family = Family.Finite ->
                Runner.refuse "Values, and what follows from them, need independent arms."
            | _, Some limit when family = Family.Beta -> onLattice subject limit
            | _, Some _ ->
                Runner.refuse
                    "With a truncation, V, V[POLICY], q_r2 and nu_r2 are defined for the Beta family only. \
                     Add --truncation none."
            | _ when family <> Family.Beta && integratesValues subject ->
                Runner.refuse "A search cannot afford next of a value on these arms. Check it at one belief, with --at."
            | _ -> untruncated subject family

        List.map ofFamily (families subject)

    let nameOf (family: Family) : string =
        if family = Family.Finite then
            "finite"
        else
            string<Family> family

    /// The priors in words.
    let describe (subject: Subject) : string =
        let kinds = families subject |> List.map nameOf |> String.concat ", "

        [
            match subject.At with
            | Some(Finite scenarios) -> $"the joint prior of %d{scenarios.Length} scenarios"
            | Some prior -> $"the belief %s{Display.belief prior}"
            | None -> $"%s{kinds} priors on %d{subject.Arms} arms"

            match subject.Limit with
            | _ when not subject.NeedsLattice -> ()
            | Some limit -> $"truncated at %d{limit}"
            | None -> "with no truncation"

            for each in subject.Variables do
                $"for %s{each.Name} from %s{Display.full each.Low} to %s{Display.full each.High}"
        ]
        |> String.concat ", "
