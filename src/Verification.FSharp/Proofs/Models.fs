namespace R2Bandit.Verification

open R2Bandit.Spec
open R2Bandit.Spec.Beliefs

/// A prior of unknowns, as a written claim sees it. Its parts are made when they are first asked for.
type internal Model =
    {
        /// The arms with their parameters, if the proof looks at those.
        Arms: Belief option
        IsIndependent: bool
        /// Whether the split is the arms' own, from the spec's closed forms.
        IsExact: bool
        /// A belief with the prior's chances of being the best, and its partial means.
        Split: unit -> Belief
        Variances: unit -> Real list
        /// The same for the arms after a pull.
        After: Belief -> Model
    }

    /// A function of the belief, of which it is only known that it is not negative.
    member this.AnyValue(algebra: Algebra, name: string) : Real =
        match this.Arms with
        | Some arms -> Lemmas.anyValue algebra name arms
        | None -> algebra.Opaque(name, [], Signs.NotNegative, ignore)

/// What proofs know of a family of independent arms.
type internal ArmKind =
    {
        Name: string
        /// Its priors on this many arms, by their parameters.
        Priors: int -> Scope<Belief>
        /// Whether the spec can split two such arms of unknowns by which is the best.
        HasClosedForm: bool
        /// Keeps a mean of θ, given anything, within the range of θ.
        Bound: Algebra -> Real -> unit
        /// Keeps a variance within what that range allows at a mean.
        BoundVariance: Algebra -> Real -> Real -> unit
    }

/// The priors for which a written claim is proved.
[<RequireQualifiedAccess>]
module internal Models =
    let private boundRate (signs: Signs) (algebra: Algebra) (mean: Real) : unit =
        algebra.Rely Given.rates
        algebra.Assume(signs, mean)
        algebra.Assume(signs, 1R - mean)

    /// θ² is at most θ.
    let private boundRateVariance (signs: Signs) (algebra: Algebra) (mean: Real) (variance: Real) : unit =
        algebra.Assume(signs, mean * (1R - mean) - variance)

    let gaussian: ArmKind =
        {
            Name = "Gaussian"
            Priors = Scopes.gaussian
            HasClosedForm = true
            Bound = fun _ _ -> ()
            BoundVariance = fun _ _ _ -> ()
        }

    let beta: ArmKind =
        {
            Name = "Beta"
            Priors = Scopes.beta
            HasClosedForm = true
            Bound = boundRate Signs.Positive
            BoundVariance = boundRateVariance Signs.Positive
        }

    let gamma: ArmKind =
        { gaussian with
            Name = "Gamma"
            Priors = Scopes.gamma
            HasClosedForm = false
            Bound =
                fun algebra mean ->
                    algebra.Rely Given.positiveMeans
                    algebra.Assume(Signs.Positive, mean)
        }

    let private once (make: unit -> 'T) : unit -> 'T =
        let made = Lazy<'T>(make, System.Threading.LazyThreadSafetyMode.None)
        fun () -> made.Value

    let private boundMeans (bound: Real -> unit) (split: Belief) : unit =
        for best, chance in List.indexed (probabilityBest split) do
            if chance <> 0R then
                partialMeans split best |> List.iter (fun part -> bound (part / chance))

    let private explained (split: Belief) (variable: RandomVariable) : Real =
        RandomVariables.variance split (RandomVariables.givenBest variable)

    /// For independent arms, the variance of a difference is the sum of two.
    let private supposeTotalVariance (algebra: Algebra) (split: Belief) (variances: Real list) : unit =
        algebra.Rely Given.totalVariance

        for j, k in List.allPairs (eachArm split id) (eachArm split id) do
            if j < k then
                let difference = RandomVariables.theta j - RandomVariables.theta k
                algebra.Suppose(explained split difference <== variances[j] + variances[k])

    /// A split stands for every prior that has it. Those also have the variance that the best arm leaves.
    let private ofSplit (left: Signs) (bound: Real -> Real -> unit) (algebra: Algebra) (split: Belief) : Model =
        let variance (k: int) =
            algebra.Rely Given.finiteVariances
            algebra.Rely Given.totalVariance
            let whole = (variances split).[k] + algebra.Unknown($"unexplained%d{k + 1}", left)
            bound (means split).[k] whole
            whole

        {
            Arms = None
            IsIndependent = false
            IsExact = false
            Split = fun () -> split
            Variances = once (fun () -> eachArm split variance)
            After = fun _ -> invalidOp "A split has no later beliefs."
        }

    let anyPrior (count: int) : Scope<Model> =
        Scopes.anyPrior count
        |> Scopes.extend (ofSplit Signs.NotNegative (fun _ _ -> ()))

    let anyRates (count: int) : Scope<Model> =
        Scopes.anyPrior count
        |> Scopes.extend (fun algebra split ->
            boundMeans (boundRate Signs.NotNegative algebra) split
            ofSplit Signs.NotNegative (boundRateVariance Signs.NotNegative algebra) algebra split)
        |> Scopes.covering $"every prior of rates from 0 to 1 on %s{Scopes.spelt count} arms, ties included"

    let private contest (kind: ArmKind) (count: int) (algebra: Algebra) : Belief =
        let split = (Scopes.anyContest count).Make algebra
        boundMeans (kind.Bound algebra) split
        split

    /// A family's priors, with no look at their parameters.
    let bySplit (kind: ArmKind) (count: int) : Scope<Model> =
        Scopes.scope $"every prior of %s{Scopes.spelt count} %s{kind.Name} arms" (fun algebra ->
            let split = contest kind count algebra
            let model = ofSplit Signs.Positive (kind.BoundVariance algebra) algebra split

            let variances () =
                supposeTotalVariance algebra split (model.Variances())
                model.Variances()

            { model with
                IsIndependent = true
                Variances = once variances
            })

    /// A split of unknowns that has these arms' means.
    let private linkedSplit (kind: ArmKind) (algebra: Algebra) (arms: Belief) : Belief =
        let split = contest kind (armCount arms) algebra
        algebra.Prior <- Some arms
        algebra.Suppose(allEqual (means split) (means arms))
        split

    /// A family's priors by their parameters.
    let byParameters (kind: ArmKind) (count: int) : Scope<Model> =
        let isExact = kind.HasClosedForm && count = 2

        let split (algebra: Algebra) (isPrior: bool) (arms: Belief) =
            let split =
                if isExact then
                    Scopes.assumeContest algebra arms
                    arms
                elif isPrior then
                    linkedSplit kind algebra arms
                else
                    raise (GivenUp "it needs the best arm after a pull")

            if isPrior && algebra.IsThorough then
                boundMeans (kind.Bound algebra) split
                supposeTotalVariance algebra split (variances arms)

                for k in eachArm arms id do
                    algebra.Suppose(explained split (RandomVariables.theta k) <== (variances arms).[k])

            split

        let rec model (isPrior: bool) (algebra: Algebra) (arms: Belief) : Model =
            {
                Arms = Some arms
                IsIndependent = true
                IsExact = isExact
                Split = once (fun () -> split algebra isPrior arms)
                Variances = fun () -> variances arms
                After = model false algebra
            }

        kind.Priors count |> Scopes.extend (model true)
