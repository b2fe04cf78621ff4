/// Which of any number of independent arms is the best, by Gauss–Legendre quadrature.
module internal R2Bandit.Spec.Quadrature

open MathNet.Numerics
open MathNet.Numerics.Distributions

/// An arm's law at one point of the axis: θ for Gaussian arms, and log(θ/(1 − θ)) for Beta arms.
type private Point =
    {
        Theta: float
        Density: float
        Below: float
        /// E[θ | θ below this point].
        MeanBelow: float
    }

let private rule = Integration.GaussLegendreRule(0.0, 1.0, 16)

let private logLogistic (u: float) : float = min u 0.0 - log (1.0 + exp (-abs u))

let private betaAt (a: float) (b: float) (u: float) : Point =
    let density =
        exp (a * logLogistic u + b * logLogistic -u - SpecialFunctions.BetaLn(a, b))

    // Far out θ underflows, although a tiny shape still has mass there.
    let tail (near: float) (far: float) (distance: float) =
        if distance > 600.0 then
            density / near
        else
            SpecialFunctions.BetaRegularized(near, far, exp (logLogistic -distance))

    let below =
        if u < 0.0 || u < log (a / b) && u < 5.0 then
            tail a b -u
        else
            1.0 - tail b a u

    let meanBelow = if below > 0.0 then (a - density / below) / (a + b) else 0.0

    {
        Theta = exp (logLogistic u)
        Density = density
        Below = below
        MeanBelow = meanBelow
    }

let private gaussianAt (mean: float) (variance: float) (x: float) : Point =
    let density, below =
        Normal.PDF(mean, sqrt variance, x), Normal.CDF(mean, sqrt variance, x)

    let meanBelow =
        if below > 0.0 then
            mean - variance * density / below
        else
            0.0

    {
        Theta = x
        Density = density
        Below = below
        MeanBelow = meanBelow
    }

/// The axis starts at the best known arm, so every known arm is below every point.
let private lawAt (u: float) (arm: Arm) : Point =
    match arm with
    | Beta(alpha, beta) -> betaAt (float alpha) (float beta) u
    | Gaussian(mean, variance, _) -> gaussianAt (float mean) (float variance) u
    | Known value ->
        {
            Theta = float value
            Density = 0.0
            Below = 1.0
            MeanBelow = float value
        }

/// An unknown arm's centre on the axis, the width of its finest feature, and how far its tails reach.
let private extent (arm: Arm) : (float * float * float) option =
    match arm with
    | Beta(alpha, beta) ->
        let spread =
            sqrt (List.sum [ for shape in [ float alpha; float beta ] -> (1.0 + 1.0 / shape) / shape ])

        Some(log (float (alpha / beta)), min spread 1.0, 40.0 * spread)
    | Gaussian(mean, variance, _) -> Some(float mean, sqrt (float variance), 40.0 * sqrt (float variance))
    | Known _ -> None

let private floorOnAxis (arms: Arm list) : float =
    match Arms.bestKnown arms |> Option.map float with
    | None -> -infinity
    | Some value when arms |> List.exists _.IsGaussian -> value
    | Some value -> log (max value 0.0) - log (max (1.0 - value) 0.0)

/// Nodes and weights on pieces that are short near any arm's centre, and grow away from it.
let private nodes (arms: Arm list) : (float * float) list =
    let extents = List.choose extent arms

    let first =
        List.min [ for centre, _, reach in extents -> centre - reach ]
        |> max (floorOnAxis arms)

    let last = List.max [ for centre, _, reach in extents -> centre + reach ]

    let piece (start: float) =
        let width =
            List.min
                [
                    for centre, fine, _ in extents -> max (1.5 * fine) (abs (start - centre) / 2.0)
                ]

        if start < last && start + width > start then
            Some((start, width), start + width)
        else
            None

    [
        for start, width in List.unfold piece first do
            for node in 0 .. rule.Order - 1 do
                start + width * rule.GetAbscissa node, width * rule.GetWeight node
    ]

/// Arm k is at this point, with the given weight, and the others are below it: the chance, then the partial means.
let private contribution (k: int) (weight: float) (points: Point array) : float array =
    let chance =
        points
        |> Array.removeAt k
        |> Array.fold (fun product point -> product * point.Below) weight

    let means =
        points
        |> Array.mapi (fun j point -> if j = k then point.Theta else point.MeanBelow)

    Array.append [| chance |] (Array.map ((*) chance) means)

let bestCases (arms: Arm list) : BestCase list =
    let lawsAt (u: float) =
        arms |> List.map (lawAt u) |> Array.ofList

    let grid = [ for u, weight in nodes arms -> weight, lawsAt u ]

    let totals (k: int) (arm: Arm) =
        match arm with
        | Known value -> [ float (Arms.shareOfBestKnown arms value), lawsAt (floorOnAxis arms) ]
        | _ -> [ for weight, points in grid -> weight * points[k].Density, points ]
        |> List.map (fun (weight, points) -> contribution k weight points)
        |> List.fold (Array.map2 (+)) (Array.zeroCreate (arms.Length + 1))

    [
        for sums in List.mapi totals arms do
            {
                Chance = Real.ofFloat sums[0]
                PartialMeans = [ for sum in sums[1..] -> Real.ofFloat sum ]
            }
    ]
