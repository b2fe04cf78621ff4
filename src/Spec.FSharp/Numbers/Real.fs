namespace R2Bandit.Spec

open System
open System.Globalization
open Fractions

/// The spec's one number type: an exact fraction, a float, or a symbol to print or to prove with.
/// Fractions stay exact until they meet a float, an irrational function or a division by zero.
[<CustomEquality; CustomComparison>]
type Real =
    internal
    | Exact of Fraction
    | Float of float
    | Symbolic of Term
    | Indeterminate of IIndeterminate

    /// The nearest float. A symbol has none.
    static member op_Explicit(number: Real) : float =
        match number with
        | Exact x when x.Numerator.GetBitLength() < 1000L && x.Denominator.GetBitLength() < 1000L -> x.ToDouble()
        | Exact x ->
            // Fraction.ToDouble gives 0 or NaN once either part passes 1e308, which exact values soon do.
            let shift = 64 + int (x.Denominator.GetBitLength() - x.Numerator.GetBitLength())
            Math.ScaleB(float ((x.Numerator <<< shift) / x.Denominator), -shift)
        | Float value -> value
        | Symbolic term -> invalidOp $"The symbol '%s{Printing.text term}' has no numerical value."
        | Indeterminate _ -> invalidOp "An indeterminate has no numerical value."

    member internal this.Value: float = Real.op_Explicit this

    member internal this.Term: Term =
        match this with
        | Symbolic term -> term
        | Exact fraction when not fraction.Denominator.IsOne ->
            Term.Quotient(Exact(Fraction fraction.Numerator).Term, Exact(Fraction fraction.Denominator).Term)
        | Float value when value = infinity -> Term.Notation("∞", [])
        | _ -> Term.Notation(this.ToString(), [])

    member private this.Is(whole: int) : bool =
        match this with
        | Exact fraction -> fraction = Fraction whole
        | _ -> false

    static member Zero: Real = Exact Fraction.Zero

    static member One: Real = Exact Fraction.One

    static member (+)(left: Real, right: Real) : Real =
        match left, right with
        | Exact x, Exact y -> Exact(x + y)
        | Symbolic _, _ when right.Is 0 -> left
        | _, Symbolic _ when left.Is 0 -> right
        | Symbolic _, _
        | _, Symbolic _ -> Symbolic(Term.Sum(left.Term, right.Term))
        | Indeterminate x, _
        | _, Indeterminate x -> x.Apply(Operation.Add, [ left; right ])
        | _ -> Float(left.Value + right.Value)

    static member (-)(left: Real, right: Real) : Real =
        match left, right with
        | Exact x, Exact y -> Exact(x - y)
        | Symbolic _, _ when right.Is 0 -> left
        | Symbolic _, _
        | _, Symbolic _ -> Symbolic(Term.Difference(left.Term, right.Term))
        | Indeterminate x, _
        | _, Indeterminate x -> x.Apply(Operation.Add, [ left; -right ])
        | _ -> Float(left.Value - right.Value)

    static member (~-)(number: Real) : Real =
        match number with
        | Exact x -> Exact(-x)
        | Float x -> Float(-x)
        | Symbolic term -> Symbolic(Term.Negative term)
        | Indeterminate x -> x.Apply(Operation.Multiply, [ Exact Fraction.MinusOne; number ])

    static member (*)(left: Real, right: Real) : Real =
        match left, right with
        | Exact x, Exact y -> Exact(x * y)
        | Symbolic _, _ when right.Is 0 -> right
        | Symbolic _, _ when right.Is 1 -> left
        | _, Symbolic _ when left.Is 1 -> right
        | Symbolic _, _
        | _, Symbolic _ -> Symbolic(Term.Product(left.Term, right.Term))
        | Indeterminate x, _
        | _, Indeterminate x -> x.Apply(Operation.Multiply, [ left; right ])
        | _ -> Float(left.Value * right.Value)

    static member (/)(left: Real, right: Real) : Real =
        match left, right with
        | Exact x, Exact y when not y.IsZero -> Exact(x / y)
        | Symbolic _, _
        | _, Symbolic _ -> Symbolic(Term.Quotient(left.Term, right.Term))
        | Indeterminate x, _
        | _, Indeterminate x -> x.Apply(Operation.Divide, [ left; right ])
        | _ -> Float(left.Value / right.Value)

    /// Exact for a whole exponent, unless the result would run to more than a million bits.
    static member Pow(root: Real, exponent: Real) : Real =
        let staysExact (x: Fraction) (n: Fraction) =
            let bits = x.Numerator.GetBitLength() + x.Denominator.GetBitLength()

            n.Denominator.IsOne
            && float bits * abs exponent.Value <= 1e6
            && not (x.IsZero && n.IsNegative)

        match root, exponent with
        | Exact x, Exact n when staysExact x n -> Exact(Fraction.Pow(x, int n.Numerator))
        | Symbolic _, _
        | _, Symbolic _ -> Symbolic(Term.Power(root.Term, exponent.Term))
        | Indeterminate x, _
        | _, Indeterminate x -> x.Apply(Operation.Power, [ root; exponent ])
        | _ -> Float(root.Value ** exponent.Value)

    static member Abs(number: Real) : Real =
        match number with
        | Exact x -> Exact(x.Abs())
        | Float x -> Float(abs x)
        | Symbolic term -> Symbolic(Term.Absolute term)
        | Indeterminate x -> if x.Compare(number, Real.Zero) < 0 then -number else number

    static member Sqrt(number: Real) : Real =
        match number with
        | Symbolic term -> Symbolic(Term.Root term)
        | Indeterminate x -> x.Apply(Operation.Root, [ number ])
        | _ -> Float(sqrt number.Value)

    static member internal Apply
        (operation: Operation, template: string, onFloats: float -> float, number: Real)
        : Real =
        match number with
        | Symbolic term -> Symbolic(Term.Notation(template, [ term ]))
        | Indeterminate x -> x.Apply(operation, [ number ])
        | _ -> Float(onFloats number.Value)

    static member Log(number: Real) : Real =
        Real.Apply(Operation.Log, "log({0})", log, number)

    static member Exp(number: Real) : Real =
        Real.Apply(Operation.Exp, "exp({0})", exp, number)

    override this.ToString() : string =
        match this with
        | Exact fraction -> fraction.ToString("G", CultureInfo.InvariantCulture)
        | Float value -> value.ToString("R", CultureInfo.InvariantCulture)
        | Symbolic term -> Printing.text term
        | Indeterminate x -> string<IIndeterminate> x

    override this.Equals(other: obj) : bool =
        match this, other with
        | Exact x, (:? Real as Exact y) -> x = y
        | Symbolic x, (:? Real as Symbolic y) -> x = y
        | Symbolic _, _
        | _, (:? Real as Symbolic _) -> false
        | Indeterminate x, (:? Real as number)
        | _, (:? Real as (Indeterminate x as number)) -> x.AreEqual(this, number)
        | _, (:? Real as number) -> this.Value = number.Value
        | _ -> false

    override this.GetHashCode() : int =
        match this with
        | Symbolic term -> hash term
        | _ -> HashCode.Combine this.Value

    interface IComparable with
        member this.CompareTo(other: obj) : int =
            match this, other :?> Real with
            | Exact x, Exact y -> x.CompareTo y
            | Indeterminate x, number
            | _, (Indeterminate x as number) -> x.Compare(this, number)
            | _, number -> this.Value.CompareTo number.Value

/// A number that stands for every real that meets some assumptions. A prover supplies it, and runs the spec once for
/// each way in which its comparisons can come out.
and internal IIndeterminate =
    abstract Apply: operation: Operation * arguments: Real list -> Real
    abstract Compare: left: Real * right: Real -> int
    abstract AreEqual: left: Real * right: Real -> bool

/// Makes 2R the exact number two.
[<AutoOpen>]
module Literals =
    /// The compiler calls these, by these names, for the suffix R.
    module NumericLiteralR =
        // fsharplint:disable PublicValuesNames
        let FromZero () : Real = Real.Zero
        let FromOne () : Real = Real.One
        let FromInt32 (whole: int) : Real = Exact(Fraction whole)

// fsharplint:enable PublicValuesNames

/// Making and inspecting numbers. `float x` gives the nearest float.
[<RequireQualifiedAccess>]
module Real =
    /// An exact whole number.
    let ofInt (whole: int) : Real = Exact(Fraction whole)

    /// An exact whole number of any size.
    let ofBigInt (whole: bigint) : Real = Exact(Fraction whole)

    /// An exact fraction.
    let fraction (numerator: int) (denominator: int) : Real = ofInt numerator / ofInt denominator

    /// A float. Whatever is computed from it is a float too.
    let ofFloat (value: float) : Real = Float value

    /// A symbol, in Unicode with _ and ^ for scripts: "θ_1", "ν^TS", "W_(T−1)".
    let symbol (name: string) : Real = Symbolic(Term.Notation(name, []))

    /// Whether the number is an exact fraction.
    let isExact (number: Real) : bool = number.IsExact

    let internal isSymbolic (number: Real) : bool = number.IsSymbolic

    /// Whether it is a fraction or a float, and not a symbol.
    let internal isNumber (number: Real) : bool = number.IsExact || number.IsFloat

    let internal isNaN (number: Real) : bool =
        not number.IsIndeterminate && Double.IsNaN number.Value

    let internal isFinite (number: Real) : bool =
        not number.IsFloat || Double.IsFinite number.Value

    let internal infinity: Real = Float Double.PositiveInfinity

    let internal (|Whole|_|) (number: Real) : int option =
        match number with
        | Exact x when x.Denominator.IsOne && abs x.Numerator < 1000I -> Some(int x.Numerator)
        | _ -> None

    /// Equality that forgives rounding: exact for fractions, and to twelve digits for floats.
    let tied (left: Real) (right: Real) : bool =
        match left, right with
        | Exact _, Exact _
        | Indeterminate _, _
        | _, Indeterminate _ -> left = right
        | _ ->
            let x, y = left.Value, right.Value
            x = y || abs (x - y) <= 1e-12 * min (abs x) (abs y)

    let private choose (template: string) (pick: Real -> Real -> Real) (left: Real) (right: Real) : Real =
        if left.IsSymbolic || right.IsSymbolic then
            Symbolic(Term.Notation(template, [ left.Term; right.Term ]))
        elif isNaN left || isNaN right then
            Float nan
        else
            pick left right

    /// The smaller number. Unlike the built-in min, it also runs on symbols.
    let min (left: Real) (right: Real) : Real = choose "min({0}, {1})" min left right

    /// The larger number. Unlike the built-in max, it also runs on symbols.
    let max (left: Real) (right: Real) : Real = choose "max({0}, {1})" max left right

    /// The number if it is positive, and otherwise zero.
    let positivePart (number: Real) : Real = choose "[{0}]_+" max number 0R

    /// The paper's sign, for which sign 0 = −1.
    let internal sign (number: Real) : Real = if number > 0R then 1R else -1R

    /// For a quantity that only rounding can make negative.
    let internal notBelowZero (number: Real) : Real =
        if number.IsFloat then positivePart number else number
