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
    | Exact fraction when isShortDecimal fraction -> digits 15 (float number)
    | Exact _ when (string<Real> number).Length > 40 -> string<Real>(Real.ofFloat (float number))
    | Float value when System.Double.IsInfinity value -> digits 1 value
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

/// However long it is, so that it can be typed back in.
let private whole (number: Real) : string =
    match number with
    | Exact fraction when not (isShortDecimal fraction) -> string<Real> number
    | _ -> full number

/// A standard deviation that has no short decimal is given to the last digit of a float.
let private deviation (variance: Real) : string =
    let root = Decimals.rounded 12 (sqrt (float variance))

    full (
        if Real.tied (root * root) variance then
            root
        else
            Float(sqrt (float variance))
    )

let arm (arm: Arm) : string =
    match arm with
    | Beta(alpha, beta) -> $"beta:%s{whole alpha},%s{whole beta}"
    | Gaussian(mean, variance, _) -> $"normal:%s{whole mean},var=%s{whole variance}"
    | Gamma(shape, rate) -> $"gamma:%s{whole shape},%s{whole rate}"
    | Known value -> $"known:%s{whole value}"

let private arms (arms: Arm list) : string =
    let noiseOf (each: Arm) =
        match each with
        | Gaussian(_, _, noise) -> Some noise
        | _ -> None

    let withNoise (each: Arm) =
        noiseOf each
        |> Option.fold (fun text noise -> $"%s{text},noise=%s{deviation noise}") (arm each)

    match List.distinct (List.choose noiseOf arms) with
    | [ noise ] when noise <> 1R -> List.map arm arms @ [ "--noise-sd"; deviation noise ]
    | _ :: _ :: _ -> List.map withNoise arms
    | _ -> List.map arm arms
    |> String.concat " "

let belief (belief: Belief) : string =
    match belief with
    | Independent each -> arms each
    | _ -> string<Belief> belief

/// A finite prior as the file that --scenarios reads.
let scenarioFile (belief: Belief) : string option =
    let row (cells: string list) = String.concat "," cells + "\n"
    let cell (number: Real) = string<Real>(Float(float number))

    match belief with
    | Finite scenarios ->
        row ("probability" :: [ for k in 1 .. Beliefs.armCount belief -> $"arm%d{k}" ])
        + String.concat
            ""
            [
                for each in scenarios -> row (List.map cell (each.Probability :: each.Means))
            ]
        |> Some
    | _ -> None
