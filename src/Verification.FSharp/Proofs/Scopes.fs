namespace R2Bandit.Verification

open R2Bandit.Spec

/// A claim that must be proved too, for a scope's unknowns to cover what it says they do.
type internal Premise =
    {
        /// As in "for …, it does not follow".
        About: string
        Claim: Algebra -> Claim
    }

/// What a proof ranges over, as unknowns. They cover every real case, and may cover more.
type internal Scope<'T> =
    {
        /// As in "proved for …".
        Covers: string
        Premises: Premise list
        Make: Algebra -> 'T
    }

[<RequireQualifiedAccess>]
module internal Scopes =
    let scope (covers: string) (make: Algebra -> 'T) : Scope<'T> =
        {
            Covers = covers
            Premises = []
            Make = make
        }

    /// The same cases, each with more unknowns or facts.
    let extend (change: Algebra -> 'T -> 'U) (inner: Scope<'T>) : Scope<'U> =
        {
            Covers = inner.Covers
            Premises = inner.Premises
            Make = fun algebra -> change algebra (inner.Make algebra)
        }

    let map (change: 'T -> 'U) : Scope<'T> -> Scope<'U> = extend (fun _ -> change)

    let covering (covers: string) (inner: Scope<'T>) : Scope<'T> = { inner with Covers = covers }

    let resting (premises: Premise list) (inner: Scope<'T>) : Scope<'T> =
        { inner with
            Premises = inner.Premises @ premises
        }

    let given (fact: string) (inner: Scope<'T>) : Scope<'T> =
        { inner with
            Make =
                fun algebra ->
                    algebra.Rely fact
                    inner.Make algebra
        }

    /// What a rule asks to be proved of every case in a scope.
    let premise (about: string) (rule: string) (cases: Scope<'T>) (claim: 'T -> Claim) : Premise =
        if not cases.Premises.IsEmpty then
            invalidArg (nameof cases) "A premise cannot rest on others."

        {
            About = about
            Claim = (given rule cases).Make >> claim
        }

    let private listed (covers: string list) : string =
        covers |> List.filter ((<>) "") |> String.concat "; "

    let both (first: Scope<'A>) (second: Scope<'B>) : Scope<'A * 'B> =
        scope (listed [ first.Covers; second.Covers ]) (fun algebra -> first.Make algebra, second.Make algebra)
        |> resting (first.Premises @ second.Premises)

    /// The cases of all these scopes.
    let oneOf (scopes: Scope<'T> list) : Scope<'T> =
        scope (listed (List.map _.Covers scopes)) (fun algebra -> (algebra.Branch.Choose scopes).Make algebra)
        |> resting (List.collect _.Premises scopes)

    let either (first: Scope<'A>) (second: Scope<'B>) : Scope<Choice<'A, 'B>> =
        oneOf [ map Choice1Of2 first; map Choice2Of2 second ]

    /// Only the cases in which the quantity is positive.
    let wherePositive (assumption: string) (quantity: 'T -> Real) (inner: Scope<'T>) : Scope<'T> =
        given assumption inner
        |> extend (fun algebra case ->
            algebra.Assume(Signs.Positive, quantity case)
            case)

    /// These numbers, in a form of which no function is taken in floats.
    let constants (numbers: Real list) : Scope<Real list> =
        scope "" (fun algebra -> numbers |> List.map (Algebra.Rational >> algebra.Number))

    let number (covers: string) (name: string) : Scope<Real> = scope covers _.Unknown(name, Signs.Any)

    let numbers (covers: string) (name: string) (count: int) : Scope<Real list> =
        scope covers (fun algebra -> [ for k in 1..count -> algebra.Unknown($"%s{name}%d{k}", Signs.Any) ])

    /// Positive numbers that sum to one, for these arms.
    let private weights (algebra: Algebra) (name: string) (arms: int list) : Real list =
        let free =
            [
                for k in List.take (arms.Length - 1) arms -> algebra.Unknown($"%s{name}%d{k + 1}", Signs.Positive)
            ]

        let last = algebra.Number(Rational.whole 1) - List.sum free
        algebra.Assume(Signs.Positive, last)
        free @ [ last ]

    /// Every set of arms but the empty one, the full one first.
    let private subsets (count: int) : int list list =
        [
            for set in (1 <<< count) - 1 .. -1 .. 1 -> [ 0 .. count - 1 ] |> List.filter (fun k -> set >>> k &&& 1 = 1)
        ]

    let allocation (count: int) : Scope<Allocation> =
        scope "every allocation" (fun algebra ->
            let pulled = algebra.Branch.Choose(subsets count)
            let shares = Map(List.zip pulled (weights algebra "q" pulled))
            List.init count (shares.TryFind >> Option.defaultValue 0R))

    let private remembered (algebra: Algebra) (prior: Belief) : Belief =
        algebra.Prior <- Some prior
        prior

    /// One scenario for each arm that can be the best, at θ's mean given that it is. A tie goes to the later arm.
    let private byBestArm (count: int) (contenders: int list list) (canTie: bool) (algebra: Algebra) : Belief =
        let scenario (best: int) (chance: Real) =
            let top = algebra.Unknown($"top%d{best + 1}", Signs.Any)

            let mean (k: int) =
                if k = best || canTie && k < best && algebra.Branch.Choose [ false; true ] then
                    top
                else
                    top - algebra.Unknown($"lead%d{best + 1}over%d{k + 1}", Signs.Positive)

            {
                Probability = chance
                Means = List.init count mean
            }

        let arms = algebra.Branch.Choose contenders
        Finite(List.map2 scenario arms (weights algebra "p" arms)) |> remembered algebra

    let spelt (count: int) : string =
        [ "one"; "two"; "three"; "four" ].[count - 1]

    /// Every prior has the chances P(A* = j) and the partial means E[θ_k; A* = j] of one of these. So this scope is
    /// for claims that see a prior through those alone: no variance of θ, and no belief after a pull.
    let anyPrior (count: int) : Scope<Belief> =
        scope $"every prior on %s{spelt count} arms, ties included" (byBestArm count (subsets count) true)
        |> given Given.finiteMeans

    /// The same for priors under which each arm can be the best and none tie, as those of a family are.
    let anyContest (count: int) : Scope<Belief> =
        scope "" (byBestArm count [ [ 0 .. count - 1 ] ] false) |> given Given.contest

    /// The same for two arms of which the second is known.
    let againstKnown: Scope<Belief> =
        let settle (algebra: Algebra) (prior: Belief) =
            let known = algebra.Unknown("known", Signs.Any)

            let shifted (each: Scenario) =
                { each with
                    Means = [ each.Means[0] - each.Means[1] + known; known ]
                }

            match prior with
            | Finite scenarios -> Finite(List.map shifted scenarios) |> remembered algebra
            | _ -> prior

        anyPrior 2
        |> extend settle
        |> covering "every prior on one arm, against a known arm with another mean"

    /// How many pulls each number lies above its start.
    let private stepsFrom (start: Real list) (numbers: Real list) : int list option =
        let steps =
            List.map2 (fun number first -> Algebra.Rational(number - first)) numbers start

        if
            steps
            |> List.forall (fun step ->
                step.Factors.IsEmpty
                && step.Scale.Denominator.IsOne
                && not step.Scale.IsNegative)
        then
            Some [ for step in steps -> int step.Scale.Numerator ]
        else
            None

    /// The Beta function and P(θ1 > θ2) at shapes that are whole steps above the prior's, from their values there.
    let private betaLaw (algebra: Algebra) (shapes: Real list) (operation: Operation) (arguments: Real list) : Real =
        let unknown (name: string) = algebra.Unknown(name, Signs.Positive)
        algebra.Rely Given.betaChance

        let rising (x: Real) (steps: int) =
            List.fold (*) 1R [ for step in 0 .. steps - 1 -> x + Real.ofInt step ]

        let betaFrom (start: Real list, value: unit -> Real) =
            stepsFrom start arguments
            |> Option.map (fun steps ->
                value () * rising start[0] steps[0] * rising start[1] steps[1]
                / rising (List.sum start) (List.sum steps))

        let chanceAt (target: Real list) =
            let climb (chance: Real, at: Real list) (raised: int) =
                chance + BetaChance.rise at raised, List.updateAt raised (at[raised] + 1R) at

            stepsFrom shapes target
            |> Option.map (
                List.indexed
                >> List.collect (fun (raised, steps) -> List.replicate steps raised)
            )
            |> Option.map (List.fold climb (unknown "p", shapes) >> fst)

        match operation with
        | Operation.BetaFunction ->
            [
                shapes[..1], (fun () -> unknown "B1")
                shapes[2..], (fun () -> unknown "B2")
                List.map2 (+) shapes[..1] shapes[2..], (fun () -> unknown "h" * unknown "B1" * unknown "B2")
            ]
            |> List.tryPick betaFrom
        | _ ->
            chanceAt arguments
            |> Option.orElseWith (fun () -> chanceAt (arguments[2..] @ arguments[..1]) |> Option.map ((-) 1R))
        |> Option.defaultWith (fun () -> raise (GivenUp "it needs shapes that no pulls reach"))

    /// What is true of every belief of a family: each arm has a chance of being the best, and some regret.
    let assumeContest (algebra: Algebra) (belief: Belief) : unit =
        algebra.Rely Given.contest

        match belief with
        | Independent(Gaussian _ :: _) -> algebra.Rely Given.normalPair
        | _ -> ()

        for quantity in Beliefs.probabilityBest belief @ Beliefs.armRegrets belief do
            algebra.Assume(Signs.Positive, quantity)

    let beta (count: int) : Scope<Belief> =
        let make (algebra: Algebra) =
            let shape (name: string) (k: int) =
                algebra.Unknown($"%s{name}%d{k}", Signs.Positive)

            let arms = [ for k in 1..count -> Beta(shape "alpha" k, shape "beta" k) ]

            if count = 2 then
                algebra.BetaLaw <- betaLaw algebra (List.collect Arms.parameters arms)

            remembered algebra (Independent arms)

        scope $"every prior of %s{spelt count} Beta arms" make

    let knownAndBeta: Scope<Belief> =
        beta 1
        |> extend (fun algebra prior -> Independent(Known(algebra.Unknown("known", Signs.Any)) :: Bridge.armsOf prior))

    let gaussian (count: int) : Scope<Belief> =
        scope $"every prior of %s{spelt count} Gaussian arms with one noise" (fun algebra ->
            let noise = algebra.Unknown("noise", Signs.Positive)

            let arm (k: int) =
                Gaussian(algebra.Unknown($"mean%d{k}", Signs.Any), algebra.Unknown($"var%d{k}", Signs.Positive), noise)

            remembered algebra (Independent(List.map arm [ 1..count ])))

    let gamma (count: int) : Scope<Belief> =
        scope $"every prior of %s{spelt count} Gamma arms" (fun algebra ->
            let arm (k: int) =
                Gamma(algebra.Unknown($"shape%d{k}", Signs.Positive), algebra.Unknown($"rate%d{k}", Signs.Positive))

            remembered algebra (Independent(List.map arm [ 1..count ])))

    /// Two Beta arms, with what `assumeContest` says of them.
    let betaPair: Scope<Belief> =
        let make (algebra: Algebra) =
            let prior = (beta 2).Make algebra
            assumeContest algebra prior
            prior

        { beta 2 with Make = make }
