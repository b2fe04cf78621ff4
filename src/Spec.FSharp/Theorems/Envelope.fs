/// Section 6.1: with any number of arms, minimising (c − a·q)² + b·q is a problem in one variable.
/// In the Bellman equation c is E max θ, a holds the means and b the future values.
module R2Bandit.Spec.Envelope

/// The objective over allocations.
let objective (c: Real) (a: Real list) (b: Real list) (q: Allocation) : Real =
    (c - dot q a) ** 2R + dot q b |> written $"J({q})"

/// The height at x of the line through two points.
let chord (left: Real, low: Real) (right: Real, high: Real) (x: Real) : Real =
    low + (high - low) / (right - left) * (x - left) |> written $"chord({x})"

let private spans (a: Real list) (b: Real list) : ((Real * Real) * (Real * Real)) list =
    List.allPairs (List.zip a b) (List.zip a b)
    |> List.filter (fun (left, right) -> fst left < fst right)

/// The lower convex envelope h of the points (a_k, b_k): the lowest point or chord above x.
let lowerEnvelope (a: Real list) (b: Real list) (x: Real) : Real =
    if List.exists Real.isSymbolic a then
        symbol $"h({x})"
    else
        let points = List.zip a b |> List.filter (fst >> (=) x) |> List.map snd

        let chords =
            spans a b |> List.filter (fun (left, right) -> fst left < x && x < fst right)

        List.fold min Real.infinity (points @ [ for left, right in chords -> chord left right x ])

/// No allocation lies below the envelope.
let internal envelopeIsBelowMixes (a: Real list) (b: Real list) (q: Allocation) : Claim =
    lowerEnvelope a b (dot q a) <== dot q b

let private reduced (c: Real) (a: Real list) (b: Real list) (x: Real) : Real = (c - x) ** 2R + lowerEnvelope a b x

/// The x that minimises (c − x)² + h(x). It is at a point, or where the slope of a chord is 2(c − x).
let bestReward (c: Real) (a: Real list) (b: Real list) : Real =
    let stationary ((left, low), (right, high)) = c - (high - low) / (right - left) / 2R

    if List.exists Real.isSymbolic a then
        binder "argmin" "x" (reduced c a b (symbol $"x")) |> written $"x̄"
    else
        a @ List.map stationary (spans a b) |> List.minBy (reduced c a b)

let private problem (c: Real) (a: Real list) (b: Real list) : Simplex.Problem =
    {
        Means = a
        Regrets = [ for mean in a -> c - mean ]
        Objective = objective c a b
        Stationary = Simplex.balance 2R b
    }

/// The allocation that minimises the objective. Tied minimisers are averaged.
let bestMix (c: Real) (a: Real list) (b: Real list) : Allocation =
    Simplex.argmin (problem c a b) |> writtenEach $"q̄_#"

/// The two problems have the same minimum, at the same expected reward.
let envelopeGivesMinimum (c: Real) (a: Real list) (b: Real list) : Claim =
    let q, x = bestMix c a b, bestReward c a b
    Claim.All [ dot q a === x; objective c a b q === reduced c a b x ]

/// The paper's two pictures, with a = (1, 2, 3) and c = 4: a minimiser on an edge, and one at a corner.
let workedExamples () : Claim =
    let mix (b: Real list) = bestMix 4R [ 1R; 2R; 3R ] b

    Claim.All
        [
            allEqual (mix [ 1R; 2R; 5R ]) [ 0R; 1R / 2R; 1R / 2R ]
            allEqual (mix [ 1R; 5R; 2R ]) [ 0R; 0R; 1R ]
        ]

/// Some allocation of at most two arms is a minimiser: it is as good as any q, and the objective rises towards q.
let twoArmsSuffice (c: Real) (a: Real list) (b: Real list) (q: Allocation) : Claim =
    let whole = problem c a b

    let pair, armsUsed =
        if Simplex.isSymbolic whole then
            symbols a.Length $"q̄_#", symbol $"arms(q̄)"
        else
            let best = Simplex.candidates whole |> List.minBy whole.Objective
            best, best |> List.filter ((<>) 0R) |> List.length |> Real.ofInt

    let slope = dot q b - dot pair b - 2R * (c - dot pair a) * (dot q a - dot pair a)
    Claim.All [ armsUsed <== 2R; objective c a b pair <== objective c a b q; slope >== 0R ]

/// An allocation over three arms, slid along the line of equal expected reward, downhill in b, until an arm drops out.
let internal slidToEdge (a: Real list) (b: Real list) (q: Allocation) : Allocation =
    let level =
        if a[0] = a[1] then
            [ 1R; -1R; 0R ]
        else
            [ a[1] - a[2]; a[2] - a[0]; a[0] - a[1] ]

    let downhill = if dot level b > 0R then List.map (~-) level else level

    let distance =
        List.min
            [
                for share, slope in List.zip q downhill do
                    if slope < 0R then
                        share / -slope
            ]

    List.map2 (fun share slope -> share + distance * slope) q downhill

/// Any allocation over three arms, and so any minimiser, is matched by one that leaves an arm out.
let internal anArmCanBeDropped (c: Real) (a: Real list) (b: Real list) (q: Allocation) : Claim =
    let pair =
        if Real.isSymbolic c then
            symbols 3 $"q′_#"
        else
            slidToEdge a b q

    Claim.All
        [
            List.sum pair === 1R
            List.reduce Real.min pair === 0R
            objective c a b pair <== objective c a b q
        ]
