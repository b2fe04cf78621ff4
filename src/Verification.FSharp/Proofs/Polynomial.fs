namespace R2Bandit.Verification

open System.Collections.Generic

/// Ends a proof that cannot go on. The reason is for the user.
exception internal GivenUp of reason: string

/// Counts the work of this thread's proofs, so that their limit is the same on any machine and under any load.
/// A unit is one term of a polynomial, which takes roughly a microsecond.
[<RequireQualifiedAccess>]
module internal Work =
    /// Tuned: what one search of a claim's branches may spend. It is twice the catalogue's largest whole proof.
    [<Literal>]
    let OneSearch = 10_000_000L

    let private count = new System.Threading.ThreadLocal<int64>()

    let spent () : int64 = count.Value

    let charge (units: int64) : unit = count.Value <- count.Value + units

/// A polynomial with whole coefficients in numbered unknowns. Equal polynomials have equal terms.
type internal Polynomial =
    {
        Degree: int
        /// (monomial, coefficient), highest monomial first. Byte k of a monomial is the power of unknown k,
        /// so that adding two monomials multiplies them.
        Terms: (bigint * bigint) array
    }

[<RequireQualifiedAccess>]
module internal Polynomial =
    /// Far enough below 256 for a power never to spill out of its byte.
    [<Literal>]
    let HighestDegree = 64

    /// Tuned: they keep one product under a second, and a polynomial under a few megabytes.
    let private mostTerms, mostProducts = 20_000, 500_000L

    let tooLarge () : 'Result =
        raise (GivenUp "its normal form is too large")

    /// Each unknown in the monomial, with its power.
    let powers (monomial: bigint) : (int * int) list =
        [
            for unknown, power in Array.indexed (monomial.ToByteArray(isUnsigned = true)) do
                if power > 0uy then
                    unknown, int power
        ]

    let monomial (unknown: int) (power: int) : bigint = bigint power <<< 8 * unknown

    let powerIn (unknown: int) (monomial: bigint) : int =
        int ((monomial >>> 8 * unknown) &&& 255I)

    let ofTerms (terms: (bigint * bigint) seq) : Polynomial =
        let sums = Dictionary<bigint, bigint>()

        for monomial, coefficient in terms do
            Work.charge 1L
            sums[monomial] <- sums.GetValueOrDefault monomial + coefficient

            if sums.Count > mostTerms then
                tooLarge ()

        let kept =
            [|
                for sum in sums do
                    if not sum.Value.IsZero then
                        sum.Key, sum.Value
            |]

        kept |> Array.sortInPlaceWith (fun (one, _) (other, _) -> other.CompareTo one)

        let degree (monomial: bigint, _) =
            monomial.ToByteArray(isUnsigned = true) |> Array.sumBy int

        {
            Degree = kept |> Array.fold (fun highest term -> max highest (degree term)) 0
            Terms = kept
        }

    let constant (value: bigint) : Polynomial = ofTerms [ 0I, value ]

    let unknown (index: int) : Polynomial = ofTerms [ monomial index 1, 1I ]

    let add (left: Polynomial) (right: Polynomial) : Polynomial =
        ofTerms (Seq.append left.Terms right.Terms)

    let multiply (left: Polynomial) (right: Polynomial) : Polynomial =
        if
            left.Degree + right.Degree > HighestDegree
            || int64 left.Terms.Length * int64 right.Terms.Length > mostProducts
        then
            tooLarge ()

        ofTerms (
            seq {
                for one, x in left.Terms do
                    for other, y in right.Terms -> one + other, x * y
            }
        )

    /// The highest power of the unknown.
    let degreeIn (unknown: int) (polynomial: Polynomial) : int =
        polynomial.Terms
        |> Array.fold (fun highest (monomial, _) -> max highest (powerIn unknown monomial)) 0

    let private divides (divisor: bigint, by: bigint) (monomial: bigint, coefficient: bigint) : bool =
        (coefficient % by).IsZero
        && powers divisor
           |> List.forall (fun (unknown, power) -> powerIn unknown monomial >= power)

    /// The quotient, if long division leaves nothing over.
    let tryDivide (dividend: Polynomial) (divisor: Polynomial) : Polynomial option =
        let leading, by = divisor.Terms[0]

        let rec divide (rest: SortedDictionary<bigint, bigint>) (quotient: (bigint * bigint) list) (steps: int) =
            match Seq.tryHead rest with
            | None -> Some(ofTerms quotient)
            | Some top when
                steps > dividend.Terms.Length * 4
                || not (divides (leading, by) (top.Key, top.Value))
                ->
                None
            | Some top ->
                let shift, times = top.Key - leading, top.Value / by
                Work.charge divisor.Terms.Length

                for monomial, coefficient in divisor.Terms do
                    match rest.GetValueOrDefault(monomial + shift) - coefficient * times with
                    | left when left.IsZero -> rest.Remove(monomial + shift) |> ignore
                    | left -> rest[monomial + shift] <- left

                divide rest ((shift, times) :: quotient) (steps + 1)

        if
            divisor.Degree <= dividend.Degree
            && divides divisor.Terms[0] dividend.Terms[0]
            && divides (Array.last divisor.Terms) (Array.last dividend.Terms)
        then
            let highestFirst = Comparer<bigint>.Create(fun one other -> other.CompareTo one)
            divide (SortedDictionary(dict dividend.Terms, highestFirst)) [] 0
        else
            None
