/// Numbers and beliefs as people read them, and as the command line takes them.
module internal R2Bandit.Verification.Display

open System.Globalization
open R2Bandit.Spec

let digits (count: int) (value: float) : string =
    if System.Double.IsNaN value then
        "undefined"
    elif System.Double.IsInfinity value then
        (if value > 0.0 then "∞" else "-∞")
    else
        (value + 0.0).ToString($"g%d{count}", CultureInfo.InvariantCulture)

let private isShortDecimal (fraction: Fractions.Fraction) : bool =
    let scaled = abs fraction.Numerator * pown 10I 100

    (scaled % fraction.Denominator).IsZero
    && (string<bigint>(scaled / fraction.Denominator)).TrimEnd('0').Length <= 15

/// In full: a decimal where one is exact and short, and otherwise a fraction or a float.
let full (number: Real) : string =
    match number with
    | Exact fraction when (1000000000I % fraction.Denominator).IsZero && abs (float number) < 1e6 ->
        digits 15 (float number)
    | Exact fraction when fraction.Denominator > 1000I && isShortDecimal fraction -> digits 15 (float number)
    | Exact _ when (string<Real> number).Length > 40 -> string<Real>(Real.ofFloat (float number))
    | _ -> string<Real> number

/// To six digits, after the exact fraction where that is short.
let brief (number: Real) : string =
    let exact, rounded = full number, digits 6 (float number)

    if not (Real.isExact number) || exact.Length > 24 || exact = rounded then
        rounded
    else
        $"%s{exact} ≈ %s{rounded}"

let vector (show: Real -> string) (entries: Real list) : string =
    "(" + String.concat ", " (List.map show entries) + ")"

let arm (arm: Arm) : string =
    match arm with
    | Beta(alpha, beta) -> $"beta:%s{full alpha},%s{full beta}"
    | Gaussian(mean, variance, _) -> $"normal:%s{full mean},var=%s{full variance}"
    | Gamma(shape, rate) -> $"gamma:%s{full shape},%s{full rate}"
    | Known value -> $"known:%s{full value}"

let private noiseOf (arms: Arm list) : string =
    match arms |> List.tryFind _.IsGaussian with
    | Some(Gaussian(_, _, noise)) when noise <> 1R -> $" --noise-sd %s{digits 12 (sqrt (float noise))}"
    | _ -> ""

let belief (belief: Belief) : string =
    match belief with
    | Independent arms -> String.concat " " (List.map arm arms) + noiseOf arms
    | _ -> string<Belief> belief
