namespace R2Bandit.Verification

open Fractions

/// A rational function, as a number times whole powers of polynomials. A sum is multiplied out, so a function is
/// identically zero exactly when its scale is: that is the normal form that decides identities.
type internal Rational =
    {
        Scale: Fraction
        /// No factor is constant. Each has coprime coefficients, the first of them positive.
        Factors: Map<Polynomial, int>
    }

[<RequireQualifiedAccess>]
module internal Rational =
    let constant (value: Fraction) : Rational = { Scale = value; Factors = Map.empty }

    let whole (value: int) : Rational = constant (Fraction value)

    let ofFactor (factor: Polynomial) : Rational =
        {
            Scale = Fraction.One
            Factors = Map [ factor, 1 ]
        }

    let unknown (index: int) : Rational = ofFactor (Polynomial.unknown index)

    let private powerOf (factor: Polynomial) (rational: Rational) : int =
        rational.Factors.TryFind factor |> Option.defaultValue 0

    let multiply (left: Rational) (right: Rational) : Rational =
        let merge (factors: Map<Polynomial, int>) (factor: Polynomial) (power: int) =
            match power + powerOf factor left with
            | 0 -> factors.Remove factor
            | total -> factors.Add(factor, total)

        if left.Scale.IsZero || right.Scale.IsZero then
            whole 0
        else
            {
                Scale = left.Scale * right.Scale
                Factors = Map.fold merge left.Factors right.Factors
            }

    let negate (rational: Rational) : Rational = multiply (whole -1) rational

    /// Tuned: a longer constant is of no use to a solver.
    let private mostBits = 20_000L

    /// For a negative exponent the root must not be zero.
    let power (root: Rational) (exponent: int) : Rational =
        let bits =
            root.Scale.Numerator.GetBitLength() + root.Scale.Denominator.GetBitLength()

        if
            bits * int64 (abs exponent) > mostBits
            || root.Factors
               |> Map.exists (fun _ power -> abs (power * exponent) > Polynomial.HighestDegree)
        then
            Polynomial.tooLarge ()
        elif exponent = 0 then
            whole 1
        else
            {
                Scale = Fraction.Pow(root.Scale, exponent)
                Factors = root.Factors |> Map.map (fun _ power -> power * exponent)
            }

    /// A function whose square is this one, if its powers are all even and its scale is a small square.
    let tryRoot (square: Rational) : Rational option =
        let whole (number: bigint) =
            bigint (sqrt (float (min (abs number) (pown 10I 15))))

        let root =
            {
                Scale = Fraction(whole square.Scale.Numerator, max 1I (whole square.Scale.Denominator))
                Factors = square.Factors |> Map.map (fun _ power -> power / 2)
            }

        Some root
        |> Option.filter (fun root ->
            root.Scale * root.Scale = square.Scale
            && square.Factors |> Map.forall (fun _ power -> power % 2 = 0))

    /// Takes out the common number and unknowns, and any of the likely factors.
    let ofPolynomial (likely: Polynomial list) (polynomial: Polynomial) : Rational =
        let rec split (rest: Polynomial) (candidates: Polynomial list) =
            match candidates with
            | _ when rest.Degree = 0 -> whole 1
            | [] -> ofFactor rest
            | factor :: others ->
                match Polynomial.tryDivide rest factor with
                | Some quotient -> multiply (ofFactor factor) (split quotient candidates)
                | None -> split rest others

        match polynomial.Terms with
        | [||] -> whole 0
        | terms ->
            let content =
                bigint (snd terms[0]).Sign
                * Array.fold (fun common (_, each) -> bigint.GreatestCommonDivisor(common, each)) 0I terms

            let shared =
                [
                    for unknown, _ in Polynomial.powers (fst terms[0]) ->
                        unknown, terms |> Seq.map (fst >> Polynomial.powerIn unknown) |> Seq.min
                ]

            let common =
                shared |> List.sumBy (fun (unknown, power) -> Polynomial.monomial unknown power)

            let rest =
                Polynomial.ofTerms [ for monomial, each in terms -> monomial - common, each / content ]

            [ for index, times in shared -> power (unknown index) times ]
            |> List.fold multiply (constant (Fraction content))
            |> multiply (split rest (likely |> List.filter (fun factor -> factor.Terms.Length > 1)))

    /// Multiplies out factors whose powers are not negative.
    let expand (scale: bigint) (factors: (Polynomial * int) seq) : Polynomial =
        factors
        |> Seq.collect (fun (factor, power) -> Seq.replicate power factor)
        |> Seq.fold Polynomial.multiply (Polynomial.constant scale)

    /// The likely factors only shorten the result: they never change its value.
    let add (likely: Polynomial list) (left: Rational) (right: Rational) : Rational =
        let factors =
            Seq.append left.Factors.Keys right.Factors.Keys |> Set.ofSeq |> List.ofSeq

        let shared (factor: Polynomial) =
            min (powerOf factor left) (powerOf factor right)

        let rest (own: Rational) (other: Rational) =
            [ for factor in factors -> factor, powerOf factor own - shared factor ]
            |> expand (own.Scale.Numerator * other.Scale.Denominator)

        if left.Scale.IsZero then
            right
        elif right.Scale.IsZero then
            left
        else
            Polynomial.add (rest left right) (rest right left)
            |> ofPolynomial (factors @ likely)
            |> multiply
                {
                    Scale = Fraction(1I, left.Scale.Denominator * right.Scale.Denominator)
                    Factors =
                        Map [ for factor in factors -> factor, shared factor ]
                        |> Map.filter (fun _ -> (<>) 0)
                }

    let subtract (left: Rational) (right: Rational) : Rational = add [] left (negate right)

    let mentions (unknown: int) (rational: Rational) : bool =
        rational.Factors
        |> Map.exists (fun factor _ -> Polynomial.degreeIn unknown factor > 0)

    /// The polynomial with each power of one unknown replaced.
    let replacePowers (unknown: int) (replacement: int -> Rational) (polynomial: Polynomial) : Rational =
        let part (power: int, terms: (bigint * bigint) array) =
            Polynomial.ofTerms
                [
                    for monomial, each in terms -> monomial - Polynomial.monomial unknown power, each
                ]
            |> ofPolynomial []
            |> multiply (replacement power)

        polynomial.Terms
        |> Array.groupBy (fst >> Polynomial.powerIn unknown)
        |> Array.map part
        |> Array.fold (add []) (whole 0)

    /// The function with each factor replaced.
    let mapFactors (replacement: Polynomial -> Rational) (rational: Rational) : Rational =
        rational.Factors
        |> Map.fold
            (fun product factor times -> multiply product (power (replacement factor) times))
            (constant rational.Scale)

    /// The value at a point. It is not a number where a denominator is zero.
    let at (point: int -> Fraction) (rational: Rational) : Fraction =
        let term (monomial: bigint, coefficient: bigint) =
            Polynomial.powers monomial
            |> List.fold
                (fun product (unknown, power) -> product * Fraction.Pow(point unknown, power))
                (Fraction coefficient)

        let value (factor: Polynomial) =
            factor.Terms |> Array.map term |> Array.reduce (+)

        rational.Factors
        |> Map.fold (fun product factor power -> product * Fraction.Pow(value factor, power)) rational.Scale
