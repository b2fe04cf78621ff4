namespace R2Bandit.Verification

open FsCheck
open FsCheck.FSharp
open R2Bandit.Spec

/// The priors of one family on which a claim is checked.
type internal Region =
    {
        Family: Family
        Draw: Gen<Belief>
        /// Whether the spec can be trusted, and afforded, at a prior that a search or a solver came up with.
        Admits: Belief -> bool
    }

/// A claim that has been read, with what it is about.
type internal Subject =
    {
        Statement: Statement
        Arms: int
        Family: Family
        /// The variables that the claim mentions.
        Variables: Variable list
        /// The truncation that was chosen, if any.
        Truncation: int option
        /// Whether the values are those of the problem with no truncation.
        Untruncated: bool
    }

    member this.Uses: (Quantity * int list) list =
        Tree.sides this.Statement |> List.collect Tree.uses

    member this.Depth: int = Tree.sides this.Statement |> List.map Tree.depth |> List.max

    member this.NeedsLattice: bool =
        this.Uses |> List.exists (fst >> Quantities.needsLattice)

[<RequireQualifiedAccess>]
module internal Regions =
    let families (subject: Subject) : Family list =
        match subject.Family with
        | Family.All when subject.NeedsLattice -> [ Family.Beta ]
        | Family.All -> [ Family.Beta; Family.Gaussian; Family.Finite ]
        | family -> [ family ]

    /// For each arm, the most pulls that `next` gives it.
    let private pulls (subject: Subject) : int list =
        List.init subject.Arms (fun k ->
            List.max (
                0
                :: [
                    for _, pulled in subject.Uses -> pulled |> List.filter ((=) k) |> List.length
                ]
            ))

    /// The chosen truncation, or one that leaves a lattice of a few thousand beliefs.
    let truncation (subject: Subject) : int =
        let usual = [ 10; 5; 4 ].[subject.Arms - 2]

        subject.Truncation
        |> Option.defaultValue (max usual (3 + List.max (pulls subject)))

    /// Tuned: the spec solves a lattice of this many beliefs in a few seconds.
    let private largestLattice (arms: int) : int = if arms = 2 then 8500 else 2500

    /// The beliefs that arms with these pulls left can reach.
    let private latticeSize (left: int list) : float =
        left
        |> List.fold (fun size each -> size * float (each + 1) * float (each + 2) / 2.0) 1.0

    let private onLattice (subject: Subject) : Region =
        let limit, needed = truncation subject, pulls subject |> List.map ((+) 1)

        let fits (left: int list) =
            latticeSize left <= float (largestLattice subject.Arms)

        if limit < 2 + List.max needed then
            Runner.refuse
                $"This claim needs a truncation of at least %d{2 + List.max needed}, not %d{limit}: \
                  every belief that it reaches must lie below it."
        elif not (fits needed) then
            Runner.refuse $"With %d{subject.Arms} arms, values after so many pulls need too large a lattice."

        // Shapes in sixteenths are exact as floats, so that cases share the beliefs that they reach.
        let arm (fewest: int) =
            gen {
                let! parts =
                    Gen.elements (
                        if subject.Arms = 2 then
                            [ 1; 1; 1; 1; 1; 1; 2; 16 ]
                        else
                            [ 1 ]
                    )

                let! reach =
                    Gen.elements (
                        if parts = 1 then
                            [ 2; 4; 8; 11 ]
                        else
                            [ 2; limit ] |> List.map (min 9)
                    )

                let! count =
                    Gen.choose (max 2 ((limit - fewest - reach) * parts), (limit - fewest + 1) * parts - 1)

                let! alpha = Gen.choose (1, count - 1)
                return Beta(Real.fraction alpha parts, Real.fraction (count - alpha) parts)
            }

        let admits (belief: Belief) =
            let arms = Bridge.armsOf belief

            let left =
                [
                    for each in arms -> int (ceil (float limit - float (Arms.count each) - 1e-9))
                ]

            List.forall2 (>=) left needed
            && fits left
            && (subject.Arms = 2 || BetaChance.isPolynomial arms)

        {
            Family = Family.Beta
            Draw = needed |> List.map arm |> Gen.sequenceToList |> Gen.map Independent
            Admits = admits
        }

    let private within (low: int, high: int) (number: Real) : bool =
        10R ** Real.ofInt low <= number && number <= 10R ** Real.ofInt high

    /// A Gaussian arm that is wide beside the noise needs many nodes for each `next`, and they multiply.
    let private widest (depth: int) : Real =
        [ Real.infinity; 100R; 1R; 1R / 4R ].[depth]

    let private inRange (subject: Subject) (belief: Belief) : bool =
        let range = Extremes.ranges subject.Arms

        let isInRange (arm: Arm) =
            match arm with
            | Beta(alpha, beta) -> within range.Shapes alpha && within range.Shapes beta
            | Gaussian(mean, variance, noise) ->
                abs mean <= 10R ** Real.ofInt range.Means
                && within range.Variances variance
                && within (-12, 12) noise
                && variance / noise <= widest subject.Depth
            | Gamma _
            | Known _ -> false

        let isScenario (each: Scenario) =
            within (-100, 0) each.Probability
            && each.Means
               |> List.forall (fun mean ->
                   if subject.Depth > 0 then
                       0R <= mean && mean <= 1R
                   else
                       abs mean <= 10R ** 100R)

        match belief with
        | Finite scenarios -> List.forall isScenario scenarios && List.sumBy _.Probability scenarios = 1R
        | _ -> List.forall isInRange (Bridge.armsOf belief)

    let private region (subject: Subject) (family: Family) : Region =
        let arms = subject.Arms

        let ofDraws (draws: Gen<Belief> list) =
            {
                Family = family
                Draw = Gen.oneof draws
                Admits = fun _ -> true
            }

        let unbounded =
            match family with
            | Family.Beta when subject.NeedsLattice -> onLattice subject
            | Family.Beta ->
                ofDraws
                    [
                        (Priors.wholeBeta arms).Draw
                        (Priors.beta arms).Draw
                        Extremes.beta arms
                        Extremes.beta arms
                    ]
            | Family.Gaussian -> ofDraws [ (Priors.gaussian arms).Draw; Extremes.gaussian arms ]
            | _ when subject.Depth > 0 -> ofDraws [ (Priors.finiteRates arms).Draw; Extremes.finite arms true ]
            | _ -> ofDraws [ (Priors.finite arms).Draw; Extremes.finite arms false ]

        let admits (belief: Belief) =
            Quantities.familyOf belief = family
            && inRange subject belief
            && unbounded.Admits belief

        { unbounded with
            Draw = Gen.filter admits unbounded.Draw
            Admits = admits
        }

    let all (subject: Subject) : Region list =
        if subject.NeedsLattice && families subject <> [ Family.Beta ] then
            Runner.refuse "V, V_ts, V_ids, q_r2 and nu_r2 are defined for the Beta family only."

        List.map (region subject) (families subject)

    /// The priors in words.
    let describe (subject: Subject) : string =
        let name (family: Family) =
            if family = Family.Finite then
                "finite"
            else
                string<Family> family

        let kinds = families subject |> List.map name |> String.concat ", "

        let truncated =
            if subject.NeedsLattice then
                $", truncated at %d{truncation subject}"
            else
                ""

        $"%s{kinds} priors on %d{subject.Arms} arms%s{truncated}"
