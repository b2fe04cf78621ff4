namespace R2Bandit.Verification

open Fractions
open R2Bandit.Spec

/// The spec's arithmetic on rational functions. It does what the spec does on fractions, for all of them at once:
/// a division by zero is infinite or not a number here too. Other functions become unknowns with a few true facts.
[<Sealed>]
type internal Algebra(branch: Branch) =
    member _.Branch: Branch = branch

    /// The prior that the proof is about, once it has been made.
    member val Prior: Belief option = None with get, set

    /// The claim's variables that have been met, by name.
    member val Variables: (string * Real) list = [] with get, set

    /// Whether to bring in the facts that multiply the branches, such as that Φ, exp and log increase.
    member val IsThorough: bool = false with get, set

    /// B(a, b) and P(Beta(a, b) > Beta(c, d)), where the prior has Beta arms.
    member val BetaLaw: Operation -> Real list -> Real =
        (fun _ _ -> raise (GivenUp "it needs the Beta function")) with get, set

    member this.Number(rational: Rational) : Real =
        Indeterminate(Indefinite(this, rational))

    /// A float has been rounded, so nothing can be proved from it.
    static member Rational(number: Real) : Rational =
        match number with
        | Exact fraction -> Rational.constant fraction
        | Indeterminate(:? Indefinite as indefinite) -> indefinite.Rational
        | _ -> raise (GivenUp "it needs a number that the spec has only as a float")

    member this.Unknown(name: string, signs: Signs) : Real =
        this.Number(branch.Unknown(name, signs))

    member _.Assume(signs: Signs, number: Real) : unit =
        branch.Assume(signs, Algebra.Rational number)

    member this.Opaque(name: string, arguments: Real list, signs: Signs, describe: Real -> unit) : Real =
        this.Number(branch.Opaque(name, List.map Algebra.Rational arguments, signs, this.Number >> describe))

    /// An unknown that is like no other.
    member this.Fresh(name: string, signs: Signs) : Real =
        this.Opaque(name, [ Real.ofInt (branch.Applications name).Length ], signs, ignore)

    member this.Pi: Real =
        let describe (pi: Real) =
            this.Rely Given.piBounds
            this.Assume(Signs.Positive, pi - Real.fraction 314159265 100000000)
            this.Assume(Signs.Negative, pi - Real.fraction 314159266 100000000)

        this.Opaque("pi", [], Signs.Positive, describe)

    member _.Rely(given: string) : unit = branch.Rely given

    /// Keeps to the values at which the claim is true.
    member this.Suppose(claim: Claim) : unit =
        match claim with
        | Claim.All claims -> List.iter this.Suppose claims
        | Claim.Compare(left, (Relation.AtMost | Relation.AtLeast | Relation.Above as relation), right) ->
            this.Assume(Sign.ofRelation relation, left - right)
        | _ when this.Holds claim -> ()
        | _ -> raise Unreachable

    /// Decides a claim as the spec does, but does not branch on whether a side that is at most the other equals it.
    member this.Holds(claim: Claim) : bool =
        match claim with
        | Claim.Compare(left, relation, right) when Real.isFinite left && Real.isFinite right ->
            branch.Has(Sign.ofRelation relation, Algebra.Rational(left - right))
        | Claim.Compare _ -> isTrue claim
        | Claim.All claims -> List.forall this.Holds claims
        | Claim.Provided(condition, conclusion) -> not (this.Holds condition) || this.Holds conclusion
        | Claim.Equivalent(left, right) -> this.Holds left = this.Holds right

    member private _.Sign(number: Real) : int = branch.Sign(Algebra.Rational number)

    member this.AssumeSameSign(number: Real, other: Real) : unit =
        this.Assume(Sign.ofInt (this.Sign other), number)

    member private this.Root(square: Real) : Real =
        match this.Sign square, Rational.tryRoot (Algebra.Rational square) with
        | 1, Some root -> abs (this.Number root)
        | 1, None -> this.Number(branch.Root(Algebra.Rational square))
        | 0, _ -> this.Number(Rational.whole 0)
        | _ -> Float nan

    /// An unknown for the value of a function with a positive derivative, which keeps its arguments in order.
    member private this.Increasing(name: string, x: Real, signs: Signs, describe: Real -> unit) : Real =
        let earlier =
            [
                for argument, value in branch.Applications name do
                    this.Number argument, this.Number value

                    if name = "Phi" then
                        -this.Number argument, 1R - this.Number value
            ]

        let inOrder (value: Real) =
            describe value

            if this.IsThorough then
                for argument, other in earlier do
                    this.Rely Given.derivative
                    this.AssumeSameSign(value - other, x - argument)

        this.Opaque(name, [ x ], signs, inOrder)

    member private this.Power(root: Real, exponent: Real) : Real =
        let toThe = Algebra.Rational exponent

        if not toThe.Factors.IsEmpty || toThe.Scale.Denominator > 2I then
            raise (GivenUp "only whole powers and square roots can be proved")
        elif abs toThe.Scale.Numerator > bigint Polynomial.HighestDegree then
            Polynomial.tooLarge ()
        elif toThe.Scale.Denominator = 2I then
            this.Apply(Operation.Power, [ this.Root root; Exact(Fraction toThe.Scale.Numerator) ])
        elif toThe.Scale.IsNegative && branch.IsZero(Algebra.Rational root) then
            Real.infinity
        else
            this.Number(Rational.power (Algebra.Rational root) (int toThe.Scale.Numerator))

    /// Φ(z) and φ(z). The last two facts say that E[(Z + z)₊] and E[(Z − z)₊] are positive.
    member private this.Normal(z: Real) : Real * Real =
        let enclose (bounds: Fraction -> Fraction * Fraction) (value: Real) =
            match Algebra.Rational z with
            | at when at.Factors.IsEmpty && at.Scale <= NormalSeries.reach ->
                let below, above = bounds at.Scale
                this.Rely Given.normalSeries
                this.Suppose(Claim.All [ value >== Exact below; value <== Exact above ])
            | _ -> ()

        let describeDensity (density: Real) =
            this.Rely Given.normalBounds
            this.Assume(Signs.Positive, Exact(snd NormalSeries.peak) - density)
            enclose NormalSeries.density density

        let density = this.Opaque("phi", [ z ], Signs.Positive, describeDensity)

        let describe (cdf: Real) =
            this.Assume(Signs.Positive, 1R - cdf)
            this.AssumeSameSign(2R * cdf - 1R, z)
            this.Assume(Signs.Positive, density + z * cdf)
            this.Assume(Signs.Positive, density - z * (1R - cdf))
            enclose NormalSeries.cdf cdf

        this.Increasing("Phi", z, Signs.Positive, describe), density

    member private this.Special(operation: Operation, x: Real) : Real =
        let isMirrored = (Algebra.Rational x).Scale.IsNegative

        match operation with
        | Operation.Root -> this.Root x
        | Operation.NormalCdf when isMirrored -> 1R - fst (this.Normal -x)
        | Operation.NormalCdf -> fst (this.Normal x)
        | Operation.NormalDensity -> snd (this.Normal(if isMirrored then -x else x))
        | Operation.Exp ->
            let describe (value: Real) =
                this.Rely Given.expBounds
                this.AssumeSameSign(value - 1R, x)
                this.Assume(Signs.NotNegative, value - 1R - x)

            this.Increasing("exponential", x, Signs.Positive, describe)
        | Operation.Log when this.Sign x > 0 ->
            let describe (value: Real) =
                this.Rely Given.logBounds
                this.Assume(Signs.NotNegative, x - 1R - value)
                this.Assume(Signs.NotNegative, value - 1R + 1R / x)

            this.Increasing("logarithm", x, Signs.Any, describe)
        | Operation.Log -> Float(log (float (this.Sign x)))
        | _ -> invalidArg (nameof operation) $"{operation} does not take one argument."

    /// Beside an infinity or a zero divisor, only a number's sign matters.
    member private this.BySigns(operate: float -> float -> float, left: Real, right: Real) : Real =
        let coarse (number: Real) =
            if Real.isFinite number then
                float (this.Sign number)
            else
                float number

        match operate (coarse left) (coarse right) with
        | 0.0 -> this.Number(Rational.whole 0)
        | value -> Float value

    member this.Apply(operation: Operation, arguments: Real list) : Real =
        let isFinite = List.forall Real.isFinite arguments
        let rational = Algebra.Rational

        match operation, arguments with
        | _ when List.exists Real.isNaN arguments -> Float nan
        | Operation.Add, [ x; y ] when isFinite -> this.Number(branch.Add(rational x, rational y))
        | Operation.Add, _ -> Float(arguments |> List.filter (Real.isFinite >> not) |> List.sumBy float)
        | Operation.Multiply, [ x; y ] when isFinite -> this.Number(Rational.multiply (rational x) (rational y))
        | Operation.Multiply, [ x; y ] -> this.BySigns((*), x, y)
        | Operation.Divide, [ x; y ] when isFinite && not (branch.IsZero(rational y)) ->
            this.Number(Rational.multiply (rational x) (Rational.power (rational y) -1))
        | Operation.Divide, [ x; y ] -> this.BySigns((/), x, y)
        | Operation.Power, [ x; y ] -> this.Power(x, y)
        | (Operation.BetaFunction | Operation.BetaChance), _ -> this.BetaLaw operation arguments
        | _ -> this.Special(operation, List.exactlyOne arguments)

    member this.Compare(left: Real, right: Real) : int =
        let coarse (number: Real) =
            if Real.isFinite number then 0.0 else float number

        if Real.isFinite left && Real.isFinite right then
            this.Sign(left - right)
        else
            (coarse left).CompareTo(coarse right)

    member _.AreEqual(left: Real, right: Real) : bool =
        Real.isFinite left
        && Real.isFinite right
        && branch.IsZero(Algebra.Rational(left - right))

/// A rational function that the spec takes for a number.
and [<Sealed>] internal Indefinite(algebra: Algebra, rational: Rational) =
    member _.Rational: Rational = rational

    interface IIndeterminate with
        member _.Apply(operation: Operation, arguments: Real list) : Real = algebra.Apply(operation, arguments)
        member _.Compare(left: Real, right: Real) : int = algebra.Compare(left, right)
        member _.AreEqual(left: Real, right: Real) : bool = algebra.AreEqual(left, right)
