/// Averages over a reward that can take endlessly many values, each with an estimate of its error.
[<RequireQualifiedAccess>]
module internal R2Bandit.Verification.Averages

open System
open System.Collections.Generic
open R2Bandit.Spec

let private density (z: float) : float = float (Special.normalDensity (Float z))

let private above (z: float) : float = float (Special.normalCdf (Float -z))

let private total (weights: float array) (part: Estimate -> float) (samples: Estimate array) : float =
    Array.fold2 (fun sum weight sample -> sum + weight * part sample) 0.0 weights samples

let private valueOf (sample: Estimate) : float = float sample.Value

let private summed (value: float) (error: float) (size: float) : Estimate =
    { Estimate.within (error + 1e-13 * size) (Float value) with
        Size = size
    }

/// Where there is no sample, the expression is taken to be at most a thousand times its largest one, or 1000.
let private unseen (samples: Estimate seq) : float =
    1e3
    * (samples |> Seq.filter Estimate.isDefined |> Seq.map _.Size |> Seq.fold max 1.0)

/// The average has no value if what was left out could be a good part of it.
let private leavingOut (allowance: float) (average: Estimate) : Estimate =
    if allowance <= 0.01 * average.Size + 1e-280 then
        Estimate.widen allowance average
    else
        Estimate.undefined

/// A sum over the likely counts of a Poisson reward. The chances have the given relative error.
let overCounts (accuracy: float) (isCutBelow: bool) (chances: float array) (samples: Estimate array) : Estimate =
    let size = total chances _.Size samples
    let term (index: int) = chances[index] * samples[index].Size
    let ends = term (chances.Length - 1) + (if isCutBelow then term 0 else 0.0)

    // The chances fall at least geometrically beyond the ends, and about as slowly as they did on the way there.
    summed (total chances valueOf samples) (total chances _.Radius samples + accuracy * size) size
    |> leavingOut (float chances.Length * (1e9 * ends + 1e-30 * unseen samples))

/// The nodes of the trapezoid rule over a standard normal variable, out to so many standard deviations.
let evenNodes (reach: float) (step: float) : float array =
    [| for node in -int(reach / step) .. int (reach / step) -> float node * step |]

/// The trapezoid rule, for an expression that is smooth on the scale of the step.
let trapezoid (nodes: float array) (samples: Estimate array) : Estimate =
    let weights = nodes |> Array.map (fun z -> (nodes[1] - nodes[0]) * density z)
    let size = total weights _.Size samples

    // What lies beyond the last nodes is less than they hold, unless they hold a good part of the whole.
    let ends = weights[0] * (samples[0].Size + (Array.last samples).Size)

    // Every other node makes a rule with twice the step. Halving the step at least squares a smooth integrand's error.
    let alternating =
        weights
        |> Array.mapi (fun index weight -> if index % 2 = 0 then weight else -weight)

    let coarse = abs (total alternating valueOf samples)

    if size > 0.0 && ends <= 1e-9 * size then
        let error = 100.0 * ends + 10.0 * coarse * (coarse / size)
        summed (total weights valueOf samples) (error + total weights _.Radius samples) size
    else
        summed 0.0 (total weights _.Radius samples + 100.0 * size) 0.0
        |> leavingOut (weights[0] * unseen samples + size)

let private degree: int = Patch.Side - 1

/// The Chebyshev points of [−1, 1], from the left.
let private points: float array =
    Array.init Patch.Side (fun node -> -cos(Math.PI * float node / float degree))

/// For each Chebyshev coefficient, the weights that give it from the values at the points.
let private coefficients: float array array =
    let half (index: int) =
        if index = 0 || index = degree then 0.5 else 1.0

    Array.init Patch.Side (fun order ->
        Array.init Patch.Side (fun node ->
            half order * half node * 2.0 / float degree
            * cos (Math.PI * float (order * node) / float degree)))

let private clenshawCurtis: float array =
    Array.init Patch.Side (fun node ->
        List.sum
            [
                for order in 0..2..degree -> 2.0 / float (1 - order * order) * coefficients[order][node]
            ])

/// A range of the standard normal variable.
type private Cell =
    {
        Low: float
        High: float
        /// Its part of each belief's average. There is none unless every sample has a value.
        Parts: Estimate array option
        /// The worst part's error.
        Error: float
        Unseen: float
        HasAnyValue: bool
        /// Whether its error is the samples' own, which splitting does not lower.
        IsSettled: bool
    }

    member this.Mass: float =
        let near, far =
            min (abs this.Low) (abs this.High), max (abs this.Low) (abs this.High)

        min (above near) ((far - near) * density near)

/// Clenshaw–Curtis quadrature. Its error is put at the size of the last four Chebyshev coefficients.
let private cellOf (sample: float array -> Estimate array) (low: float, high: float) : Cell =
    let half = (high - low) / 2.0
    let nodes = points |> Array.map (fun point -> low + half * (1.0 + point))
    let samples, densities = sample nodes, Array.map density nodes

    let weighted (weights: float array) =
        Array.map2 (fun weight each -> half * weight * each) weights densities

    let rule, lastFour =
        weighted clenshawCurtis, Array.map weighted coefficients[degree - 3 ..]

    let part (own: Estimate array) =
        let missed =
            2.0 * (lastFour |> Array.sumBy (fun weights -> abs (total weights valueOf own)))

        summed (total rule valueOf own) (missed + total rule _.Radius own) (total rule _.Size own)

    let parts =
        Some(Array.chunkBySize Patch.Side samples |> Array.map part)
        |> Option.filter (Array.forall Estimate.isDefined)

    {
        Low = low
        High = high
        Parts = parts
        Error = parts |> Option.fold (fun _ -> Array.map _.Radius >> Array.max) 0.0
        Unseen = unseen samples
        HasAnyValue = Array.exists Estimate.isDefined samples
        IsSettled = false
    }

let private split (sample: float array -> Estimate array) (cell: Cell) : Cell list =
    let middle = (cell.Low + cell.High) / 2.0
    let halves = List.map (cellOf sample) [ cell.Low, middle; middle, cell.High ]
    let errors = halves |> List.map _.Error

    let isSettled =
        List.forall (fun (each: Cell) -> each.Parts.IsSome) (cell :: halves)
        && abs (List.sum errors - cell.Error) < 0.01 * cell.Error

    [
        for each in halves ->
            { each with
                IsSettled = isSettled || each.High - each.Low < 1e-12
            }
    ]

/// The share of the whole that may have no value, and the relative error at which splitting stops.
let private negligible: float = 1e-9

/// Adaptive quadrature over a standard normal variable, between the given cuts: the cell with the largest error is
/// split in two. For a cell's nodes, `sample` gives each belief's samples in turn. The result is each one's average.
let adaptive (beliefs: int) (cuts: float list) (splits: int) (sample: float array -> Estimate array) : Estimate array =
    let cells = List<Cell>(List.pairwise cuts |> List.map (cellOf sample))
    let largest () = cells |> Seq.map _.Unseen |> Seq.max

    let lacking () =
        cells |> Seq.filter _.Parts.IsNone |> Seq.sumBy _.Mass

    let rec refine (left: int) =
        let bound = largest ()

        let whole (part: Estimate -> float) =
            cells |> Seq.choose _.Parts |> Seq.sumBy (Array.map part >> Array.max)

        // Where terms cancel, the result's own size counts, down to a thousandth of theirs.
        let size = max (whole (valueOf >> abs)) (1e-3 * whole _.Size)

        let error (cell: Cell) =
            if cell.IsSettled then 0.0
            elif cell.Parts.IsSome then cell.Error
            else cell.Mass * bound

        let isHopeless =
            cells |> Seq.exists (fun cell -> not cell.HasAnyValue && cell.Mass > negligible)

        if
            left > 0
            && not isHopeless
            && Seq.sumBy error cells > 10.0 * negligible * size + 1e-280
        then
            let worst = Seq.maxBy error cells
            cells.RemoveAll(fun cell -> obj.ReferenceEquals(cell, worst)) |> ignore
            cells.AddRange(split sample worst)
            refine (left - 1)

    refine splits
    let allowance = (lacking () + 2.0 * above (List.last cuts)) * largest ()

    Array.init beliefs (fun index ->
        let parts = [| for each in cells |> Seq.choose _.Parts -> each[index] |]

        if lacking () > negligible then
            Estimate.undefined
        else
            summed (Array.sumBy valueOf parts) (Array.sumBy _.Radius parts) (Array.sumBy _.Size parts)
            |> leavingOut allowance)
