/// Small changes to a case, by which a search climbs towards a violation.
module internal R2Bandit.Verification.Moves

open FsCheck
open FsCheck.FSharp
open R2Bandit.Spec

/// A prior in floats. A row is an arm's first two parameters, or a scenario's weight and means.
type private Table =
    {
        Rows: float list list
        /// The standard deviation of Gaussian rewards.
        Noise: float
    }

let private table (belief: Belief) : Table =
    {
        Rows =
            match belief with
            | Finite scenarios -> [ for each in scenarios -> List.map float (each.Probability :: each.Means) ]
            | _ ->
                [
                    for arm in Bridge.armsOf belief -> List.map float (Arms.parameters arm).[..1]
                ]
        Noise =
            match belief with
            | Independent(Gaussian(_, _, noise) :: _) -> sqrt (float noise)
            | _ -> 1.0
    }

/// There is no prior if a number has overflowed, or a weight is not positive.
let private ofTable (digits: int) (like: Belief) (table: Table) : Belief option =
    let exact (row: float list) = List.map (Decimals.rounded digits) row

    match like with
    | _ when not (List.forall System.Double.IsFinite (table.Noise :: List.concat table.Rows)) -> None
    | Independent(first :: _) ->
        let noise = Decimals.rounded digits table.Noise ** 2R
        Some(Independent [ for row in table.Rows -> (Arms.law first).With(exact row @ [ noise ]) ])
    | _ when table.Rows |> List.exists (fun row -> row.Head <= 0.0) -> None
    | _ ->
        let rows = List.map exact table.Rows
        Some(Priors.finiteOf (List.map List.head rows) (List.map List.tail rows))

/// The same case with its numbers rounded, or only its variables if the prior is fixed.
let rounded (subject: Subject) (digits: int) (case: Case) : Case option =
    let given =
        [ for name, value in case.Given -> name, Decimals.rounded digits (float value) ]

    if subject.At.IsSome then
        Some case.Prior
    else
        ofTable digits case.Prior (table case.Prior)
    |> Option.map (fun prior -> { Prior = prior; Given = given })

/// Ways to change row i, or all rows, by a step. Row j is another, and k a column.
let private moves (family: Family) (i: int, j: int, k: int) (step: float) (table: Table) : Table list =
    let rows = table.Rows
    let factor, row, other = exp step, rows[i], rows[j]
    let all (fresh: float list list) = { table with Rows = fresh }
    let changed (fresh: float list) = all (List.updateAt i fresh rows)

    let column (index: int) (change: float -> float) (each: float list) =
        List.updateAt index (change each[index]) each

    let scaled (index: int) = column index ((*) factor)

    // Narrows or widens the distance from a tie.
    let about (tie: float) (value: float) = tie + (value - tie) * factor

    [
        changed (scaled k row)
        all (List.map (scaled k) rows)

        match family with
        | Family.Beta
        | Family.Gamma ->
            changed (List.map ((*) factor) row)
            all (List.map (List.map ((*) factor)) rows)
            changed (column 0 (about (row[1] * other[0] / other[1])) row)
            changed (List.map2 about other row)
            changed [ row[0] * factor; row[1] + row[0] * (1.0 - factor) ]
        | Family.Gaussian ->
            let rescaled =
                [ for each in rows -> [ each[0] * factor; each[1] * factor * factor ] ]

            changed (column 0 ((+) (step * sqrt (row[1] + other[1]))) row)
            changed (column k (about other[k]) row)
            all rescaled
            all [ for each in rows -> [ each[0] - row[0] * (1.0 - factor); each[1] ] ]

            { table with
                Noise = table.Noise * factor
            }

            {
                Rows = rescaled
                Noise = table.Noise * factor
            }
        | _ ->
            let arm = max k 1
            changed (column arm ((+) (step * List.max (List.map abs row.Tail))) row)
            changed (column arm (about row[arm % row.Tail.Length + 1]) row)
            all [ for each in rows -> each.Head :: List.map ((*) factor) each.Tail ]
    ]

let private ofPrior (step: float) (case: Case) : Gen<float -> Case option> =
    let start, family = table case.Prior, Quantities.familyOf case.Prior

    gen {
        let! i = Gen.choose (0, start.Rows.Length - 1)
        let! offset = Gen.choose (1, max 1 (start.Rows.Length - 1))
        let! k = Gen.choose (0, start.Rows.Head.Length - 1)
        let ways = moves family (i, (i + offset) % start.Rows.Length, k)
        let! way = Gen.choose (0, (ways step start).Length - 1)

        return
            fun times ->
                ofTable Extremes.Digits case.Prior (ways (step * times) start).[way]
                |> Option.map (fun prior -> { case with Prior = prior })
    }

let private ofVariable (step: float) (case: Case) (variable: Variable) : Gen<float -> Case option> =
    let index = case.Given |> List.findIndex (fst >> (=) variable.Name)

    let value, low, high =
        float (snd case.Given[index]), float variable.Low, float variable.High

    let ways =
        [
            fun (by: float) -> value + by * (high - low) / 3.0
            for centre in [ low; high; 0.0 ] do
                fun by -> centre + (value - centre) * exp (min by 100.0)
        ]

    let moved (way: float -> float) (times: float) =
        let inside =
            Decimals.rounded Extremes.Digits (way (step * times))
            |> max variable.Low
            |> min variable.High

        Some
            { case with
                Given = List.updateAt index (variable.Name, inside) case.Given
            }

    Gen.elements ways |> Gen.map moved

/// A direction from this case: given a multiple of its step, the case that far along it. Steps of every size are
/// tried, from a ten-thousandth to a factor of twenty.
let near (subject: Subject) (case: Case) : Gen<float -> Case option> =
    gen {
        let! size = Gen.oneof [ Gen.choose (-400, 48); Gen.choose (-120, 48) ]
        let! direction = Gen.elements [ -1.0; 1.0 ]
        let step = direction * 10.0 ** (float size / 100.0)

        return!
            Gen.frequency
                [
                    if subject.At.IsNone then
                        3, ofPrior step case
                    for variable in subject.Variables do
                        1, ofVariable step case variable
                ]
    }

/// The case with one of its numbers replaced by one that the claim is written with, or by one next to that.
let toConstant (constants: float list) (subject: Subject) (case: Case) : Gen<Case option> =
    gen {
        let! constant = Gen.elements constants
        let! factor = Gen.elements [ 1.0; 1.0; 1.0; -1.0; 0.999; 1.001 ]
        let! place = Gen.choose (0, 999)
        let chosen = constant * factor

        if subject.At.IsSome || place % 3 = 0 && not case.Given.IsEmpty then
            let index = place / 3 % case.Given.Length
            let entry = fst case.Given[index], Decimals.meant chosen

            return
                Some
                    { case with
                        Given = List.updateAt index entry case.Given
                    }
        else
            let start = table case.Prior

            let i, k =
                place % start.Rows.Length, place / start.Rows.Length % start.Rows.Head.Length

            let rows = List.updateAt i (List.updateAt k chosen start.Rows[i]) start.Rows

            return
                ofTable Extremes.Digits case.Prior { start with Rows = rows }
                |> Option.map (fun prior -> { case with Prior = prior })
    }

/// Twins may have to stay twins, so they are also changed together; and an arm may become another's twin.
let private simplerArms (arms: Arm list) : Arm list seq =
    let replaced (old: Arm) (fresh: Arm) =
        [ for arm in arms -> if arm = old then fresh else arm ]

    let length = Display.arm >> String.length

    seq {
        for arm, other in List.allPairs arms arms do
            if length other < length arm then
                replaced arm other

        for arm, copies in List.countBy id arms do
            if copies > 1 then
                yield! Priors.simplerArm arm |> Seq.map (replaced arm)
    }

/// Cases like this one that are simpler to write.
let simpler (subject: Subject) (case: Case) : Case seq =
    let simplerValue (name: string, value: Real) =
        seq { for other in Numbers.simpler (fun _ -> true) value -> name, other }

    seq {
        if subject.At.IsNone then
            for prior in Priors.simplerBelief case.Prior do
                { case with Prior = prior }

            if case.Prior.IsIndependent then
                for arms in simplerArms (Bridge.armsOf case.Prior) do
                    { case with Prior = Independent arms }

        for given in Numbers.eachSimpler simplerValue case.Given do
            { case with Given = given }
    }
