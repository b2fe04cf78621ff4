/// Small changes to a prior, by which a search climbs towards a violation.
module internal R2Bandit.Verification.Moves

open FsCheck
open FsCheck.FSharp
open R2Bandit.Spec

/// A prior as a table of floats. A row is an arm's two shapes, its mean and variance, or a scenario's weight and means.
let private table (belief: Belief) : float list list =
    match belief with
    | Finite scenarios -> [ for each in scenarios -> List.map float (each.Probability :: each.Means) ]
    | _ ->
        [
            for arm in Bridge.armsOf belief -> List.map float (Arms.parameters arm).[..1]
        ]

let private ofTable (digits: int) (like: Belief) (rows: float list list) : Belief =
    let exact = rows |> List.map (List.map (Extremes.decimal digits))

    match like with
    | Independent(Gaussian(_, _, noise) :: _) -> Independent [ for row in exact -> Gaussian(row[0], row[1], noise) ]
    | Independent _ -> Independent [ for row in exact -> Beta(row[0], row[1]) ]
    | _ -> Priors.finiteOf (List.map List.head exact) (List.map List.tail exact)

/// The same prior with its numbers rounded.
let rounded (digits: int) (belief: Belief) : Belief = ofTable digits belief (table belief)

/// Ways to change row i, or all rows, by a step. Row j is another, and k a column.
let private moves
    (family: Family)
    (i: int, j: int, k: int)
    (step: float)
    (rows: float list list)
    : float list list list =
    let factor, row, other = exp step, rows[i], rows[j]
    let changed (fresh: float list) = List.updateAt i fresh rows

    let column (index: int) (change: float -> float) (each: float list) =
        List.updateAt index (change each[index]) each

    let scaled (index: int) = column index ((*) factor)

    // Narrows or widens the distance from a tie.
    let about (tie: float) (value: float) = tie + (value - tie) * factor

    [
        changed (scaled k row)
        List.map (scaled k) rows

        match family with
        | Family.Beta ->
            changed (List.map ((*) factor) row)
            List.map (List.map ((*) factor)) rows
            changed (column 0 (about (row[1] * other[0] / other[1])) row)
            changed (List.map2 about other row)
        | Family.Gaussian ->
            changed (column 0 ((+) (step * sqrt (row[1] + other[1]))) row)
            changed (column k (about other[k]) row)
            [ for each in rows -> [ each[0] * factor; each[1] * factor * factor ] ]
            [ for each in rows -> [ each[0] - row[0] * (1.0 - factor); each[1] ] ]
        | _ ->
            let arm = max k 1
            changed (column arm ((+) (step * List.max (List.map abs row.Tail))) row)
            changed (column arm (about row[arm % row.Tail.Length + 1]) row)
            [ for each in rows -> each.Head :: List.map ((*) factor) each.Tail ]
    ]

/// A prior near this one. Steps of every size are tried, from a ten-thousandth to a factor of twenty.
let near (belief: Belief) : Gen<Belief> =
    let rows = table belief

    gen {
        let! i = Gen.choose (0, rows.Length - 1)
        let! offset = Gen.choose (1, max 1 (rows.Length - 1))
        let! k = Gen.choose (0, rows.Head.Length - 1)
        let! size = Gen.oneof [ Gen.choose (-400, 48); Gen.choose (-120, 48) ]
        let! direction = Gen.elements [ -1.0; 1.0 ]
        let step = direction * 10.0 ** (float size / 100.0)

        let! moved =
            Gen.elements (moves (Quantities.familyOf belief) (i, (i + offset) % rows.Length, k) step rows)

        return ofTable Extremes.Digits belief moved
    }
