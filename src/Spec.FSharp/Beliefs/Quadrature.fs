/// Which of any number of independent arms is the best, by Gauss–Legendre quadrature.
module internal R2Bandit.Spec.Quadrature

open MathNet.Numerics

let private rule = Integration.GaussLegendreRule(0.0, 1.0, 16)

let private axes (arms: Arm list) : Axis list =
    arms |> List.choose (fun arm -> (Arms.law arm).Axis)

/// The axis starts at the best known arm, so every known arm is below every point.
let private lawAlong (arm: Arm) : float -> Point =
    match (Arms.law arm).Axis with
    | Some axis -> axis.At
    | None ->
        fun _ ->
            {
                Theta = float (Arms.mean arm)
                Density = 0.0
                Below = 1.0
                MeanBelow = float (Arms.mean arm)
            }

let private floorOnAxis (arms: Arm list) : float =
    match Arms.bestKnown arms with
    | None -> -infinity
    | Some value -> (axes arms).Head.Place(float value)

/// Nodes and weights on pieces that are short near any arm's centre, and grow away from it.
let private nodes (arms: Arm list) : (float * float) list =
    let axes = axes arms

    let first =
        List.min [ for axis in axes -> axis.Centre - axis.Reach ]
        |> max (floorOnAxis arms)

    let last = List.max [ for axis in axes -> axis.Centre + axis.Reach ]

    let piece (start: float) =
        let width =
            List.min
                [
                    for axis in axes -> max (1.5 * axis.Finest) (abs (start - axis.Centre) / 2.0)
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
    let laws = arms |> List.map lawAlong |> Array.ofList
    let lawsAt (u: float) = laws |> Array.map (fun law -> law u)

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
