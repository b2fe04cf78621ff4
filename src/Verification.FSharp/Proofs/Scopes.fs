namespace R2Bandit.Verification

open R2Bandit.Spec

/// What a proof ranges over, as unknowns. They cover every real case, and may cover more.
type internal Scope<'T> =
    {
        /// As in "proved for …".
        Covers: string
        Assumptions: string list
        Make: Algebra -> 'T
    }

[<RequireQualifiedAccess>]
module internal Scopes =
    let private scope (covers: string) (make: Algebra -> 'T) : Scope<'T> =
        {
            Covers = covers
            Assumptions = []
            Make = make
        }

    let map (change: 'T -> 'U) (inner: Scope<'T>) : Scope<'U> =
        {
            Covers = inner.Covers
            Assumptions = inner.Assumptions
            Make = inner.Make >> change
        }

    let both (first: Scope<'A>) (second: Scope<'B>) : Scope<'A * 'B> =
        {
            Covers = $"%s{first.Covers}; %s{second.Covers}"
            Assumptions = first.Assumptions @ second.Assumptions
            Make = fun algebra -> first.Make algebra, second.Make algebra
        }

    /// Only the cases in which the quantity is positive.
    let wherePositive (assumption: string) (quantity: 'T -> Real) (inner: Scope<'T>) : Scope<'T> =
        let make (algebra: Algebra) =
            let case = inner.Make algebra
            algebra.Assume(Signs.Positive, quantity case)
            case

        { inner with
            Assumptions = inner.Assumptions @ [ assumption ]
            Make = make
        }

    let number (covers: string) (name: string) : Scope<Real> = scope covers _.Unknown(name, Signs.Any)

    let numbers (covers: string) (name: string) (count: int) : Scope<Real list> =
        scope covers (fun algebra -> [ for k in 1..count -> algebra.Unknown($"%s{name}%d{k}", Signs.Any) ])

    /// Positive numbers that sum to one, for these arms.
    let private weights (algebra: Algebra) (name: string) (arms: int list) : Real list =
        let free =
            [
                for k in List.take (arms.Length - 1) arms -> algebra.Unknown($"%s{name}%d{k + 1}", Signs.Positive)
            ]

        let last = 1R - List.sum free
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

    let private spelt (count: int) : string =
        [ "one"; "two"; "three"; "four" ].[count - 1]

    /// Every prior has the chances P(A* = j) and the partial means E[θ_k; A* = j] of one of these. So this scope is
    /// for claims that see a prior through those alone: no variance of θ, and no belief after a pull.
    let anyPrior (count: int) : Scope<Belief> =
        { scope $"every prior on %s{spelt count} arms, ties included" (byBestArm count (subsets count) true) with
            Assumptions = [ "the prior has finite means" ]
        }

    /// The same for priors under which each arm can be the best and none tie, as Beta and Gaussian ones are.
    let anyContest (count: int) : Scope<Belief> =
        { anyPrior count with
            Covers =
                $"every prior on %s{spelt count} arms that can each be the best and cannot tie, as Beta and Gaussian arms"
            Make = byBestArm count [ [ 0 .. count - 1 ] ] false
        }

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

    /// What is true of every Beta or Gaussian belief: each arm has a chance of being the best, and some regret.
    let assumeContest (algebra: Algebra) (belief: Belief) : unit =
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

        { scope $"every prior of %s{spelt count} Beta arms" make with
            Assumptions =
                [
                    if count = 2 then
                        "P(θ1 > θ2) moves with each shape as closed-forms/chance checks"
                ]
        }

    let gaussian (count: int) : Scope<Belief> =
        scope $"every prior of %s{spelt count} Gaussian arms with one noise" (fun algebra ->
            let noise = algebra.Unknown("noise", Signs.Positive)

            let arm (k: int) =
                Gaussian(algebra.Unknown($"mean%d{k}", Signs.Any), algebra.Unknown($"var%d{k}", Signs.Positive), noise)

            remembered algebra (Independent(List.map arm [ 1..count ])))

    /// Two Beta arms, with what `assumeContest` says of them.
    let betaPair: Scope<Belief> =
        let make (algebra: Algebra) =
            let prior = (beta 2).Make algebra
            assumeContest algebra prior
            prior

        { beta 2 with Make = make }
