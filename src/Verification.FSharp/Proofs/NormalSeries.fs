/// Exact bounds on the normal law's Φ and φ at a number that is not negative.
module internal R2Bandit.Verification.NormalSeries

open Fractions

/// Either side of φ(0) = 1/√(2π) = 0.39894228040143…
let peak: Fraction * Fraction =
    Fraction(398942280401I, pown 10I 12), Fraction(398942280402I, pown 10I 12)

/// The series lose their worth beyond this.
let reach: Fraction = Fraction 6

/// Taylor's remainder for exp(−u) has the sign of the next term, so its partial sums lie below and above it by turns.
/// Integrating keeps that, and only weights the terms. Both are rounded outwards, to keep them short.
let private enclose (weight: int -> Fraction) (z: Fraction) : Fraction * Fraction =
    let terms =
        [ 1..80 ]
        |> List.scan (fun term n -> -term * z * z / Fraction(2 * n)) Fraction.One
        |> List.mapi (fun n term -> term * weight n)

    let below, above = List.reduce (+) terms[..79], List.reduce (+) terms

    let rounded (step: bigint) (x: Fraction) =
        Fraction(x.Numerator * pown 10I 12 / x.Denominator + step, pown 10I 12)

    rounded -1I (below * fst peak), rounded 1I (above * snd peak)

let density (z: Fraction) : Fraction * Fraction = enclose (fun _ -> Fraction.One) z

let cdf (z: Fraction) : Fraction * Fraction =
    let below, above = enclose (fun n -> z / Fraction(2 * n + 1)) z
    below + Fraction(1, 2), above + Fraction(1, 2)
