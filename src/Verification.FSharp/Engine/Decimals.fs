/// Between the numbers that people write and exact fractions.
[<RequireQualifiedAccess>]
module internal R2Bandit.Verification.Decimals

open System.Globalization
open R2Bandit.Spec

/// A decimal with no sign, as a regular expression.
[<Literal>]
let Pattern = @"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3}(?![0-9]))?"

/// The same with a sign, and over a whole number.
[<Literal>]
let FractionPattern = "[+-]?" + Pattern + "(?:/0*[1-9][0-9]*)?"

/// A decimal, exactly, so that 0.1 is one tenth.
let parse (text: string) : Real =
    let parts = text.Split([| 'e'; 'E' |])
    let exponent = if parts.Length > 1 then int parts[1] else 0
    let point = parts[0].IndexOf '.'
    let decimals = if point < 0 then 0 else parts[0].Length - point - 1

    Real.ofBigInt (bigint.Parse(parts[0].Replace(".", "")))
    * 10R ** Real.ofInt (exponent - decimals)

let parseFraction (text: string) : Real =
    text.Split '/' |> Array.map parse |> Array.reduce (/)

/// The decimal with this many significant digits, exactly.
let rounded (digits: int) (value: float) : Real =
    parse (value.ToString($"e%d{digits - 1}", CultureInfo.InvariantCulture))

/// The number that a float was meant to be: a short decimal or a fraction of small terms, if one is so close.
let meantWithin (share: float) (value: float) : Real =
    let isClose (number: Real) =
        abs (float number - value) <= share * abs value

    let exact = parse (value.ToString("R", CultureInfo.InvariantCulture))

    // The convergents of its continued fraction, while their terms are too short to match by chance.
    let rec convergents (rest: Real) (earlier: bigint * bigint) (last: bigint * bigint) =
        seq {
            let whole =
                match rest with
                | Exact x -> x.Numerator / x.Denominator
                | _ -> 0I

            let next = whole * fst last + fst earlier, whole * snd last + snd earlier

            if abs (fst next * snd next) < 1_000_000_000_000I then
                yield Real.ofBigInt (fst next) / Real.ofBigInt (snd next)

                if rest <> Real.ofBigInt whole then
                    yield! convergents (1R / (rest - Real.ofBigInt whole)) last next
        }

    Seq.append [ rounded 12 value ] (convergents exact (0I, 1I) (1I, 0I))
    |> Seq.tryFind isClose
    |> Option.defaultValue exact

/// The same for a float that has been rounded only once or twice.
let meant (value: float) : Real = meantWithin 8e-16 value
