namespace R2Bandit.Verification

open System.Collections.Generic

/// Ends a branch that no values can reach.
exception internal Unreachable

/// What a branch asks of the search that runs it.
type internal IExplorer =
    /// Which of this many ways to go now. The search comes back for the others.
    abstract Choose: ways: int * facts: Facts -> int
    /// The number of the unknown with this name.
    abstract Unknown: name: string -> int
    /// Ends the proof if it has run too long.
    abstract Checkpoint: unit -> unit
    /// Notes that the proof takes this as given.
    abstract Rely: given: string -> unit

/// One run of the spec on unknowns. Wherever a sign could be either, the run takes one and records it as a fact.
[<Sealed>]
type internal Branch(explorer: IExplorer) =
    let mutable facts: Facts = Map.empty

    /// Each square root's unknown with its square, the latest first.
    let mutable roots: (int * Rational) list = []

    /// Unknowns that an equation on this branch gives in terms of the others.
    let mutable solved: (int * Rational) list = []

    let applications = List<string * Rational list * Rational>()

    let signsOf (factor: Polynomial) : Signs =
        match Sign.ofFactor facts factor with
        | Signs.None -> raise Unreachable
        | signs -> signs

    let record (factor: Polynomial) (allowed: Signs) : unit =
        let known = signsOf factor

        match known &&& allowed with
        | Signs.None -> raise Unreachable
        | left when left <> known -> facts <- facts.Add(factor, left)
        | _ -> ()

    let isKnownNotZero (rational: Rational) : bool =
        rational.Factors
        |> Map.forall (fun factor _ -> not ((signsOf factor).HasFlag Signs.Zero))

    /// Solves "factor = 0" for an unknown in which it is linear, if there is one whose coefficient is not zero.
    let solve (factor: Polynomial) : (int * Rational) option =
        let coefficient (unknown: int) (wanted: int) =
            factor
            |> Rational.replacePowers unknown (fun power -> Rational.whole (if power = wanted then 1 else 0))

        Polynomial.powers (fst factor.Terms[0])
        |> List.map fst
        |> List.tryFindBack (fun unknown ->
            Polynomial.degreeIn unknown factor = 1 && isKnownNotZero (coefficient unknown 1))
        |> Option.map (fun unknown ->
            unknown,
            Rational.multiply (Rational.negate (coefficient unknown 0)) (Rational.power (coefficient unknown 1) -1))

    let rec vanishes (equations: (int * Rational) list) (factor: Polynomial) : bool =
        match equations with
        | [] -> signsOf factor = Signs.Zero
        | (unknown, _) :: rest when Polynomial.degreeIn unknown factor = 0 -> vanishes rest factor
        | (unknown, value) :: rest ->
            let replaced = Rational.replacePowers unknown (Rational.power value) factor

            signsOf factor = Signs.Zero
            || replaced.Scale.IsZero
            || replaced.Factors
               |> Map.exists (fun part power -> power > 0 && vanishes rest part)

    /// Settles which of the classes, that together hold every sign, the factor is in.
    let settle (classes: Signs list) (factor: Polynomial) : Signs =
        let known = signsOf factor

        match classes |> List.map ((&&&) known) |> List.filter ((<>) Signs.None) with
        | [ only ] -> only
        | ways ->
            let chosen = ways[explorer.Choose(ways.Length, facts)]
            record factor chosen

            if chosen = Signs.Zero then
                solved <- Option.toList (solve factor) @ solved

            chosen

    let signOfFactor (factor: Polynomial, power: int) : int =
        if power % 2 = 0 then
            if settle [ Signs.NotZero; Signs.Zero ] factor = Signs.Zero then
                0
            else
                1
        else
            settle [ Signs.Positive; Signs.Negative; Signs.Zero ] factor
            |> Sign.each
            |> List.exactlyOne

    let withoutSquares (rational: Rational) (root: int, square: Rational) : Rational =
        let lowered (power: int) =
            Rational.multiply (Rational.power square (power / 2)) (Rational.power (Rational.unknown root) (power % 2))

        rational
        |> Rational.mapFactors (fun factor ->
            if Polynomial.degreeIn root factor < 2 then
                Rational.ofFactor factor
            else
                match Rational.replacePowers root lowered factor with
                | zero when zero.Scale.IsZero && rational.Factors[factor] < 0 -> raise Unreachable
                | lower -> lower)

    /// The sign of the scale, and the factors, the best known first. A denominator was divided by, so is not zero.
    let parts (rational: Rational) : int * (Polynomial * int) list =
        explorer.Checkpoint()
        let factors = Map.toList rational.Factors

        for factor, power in factors do
            if power < 0 then
                record factor Signs.NotZero

        if
            factors
            |> List.exists (fun (factor, _) -> (signsOf factor).HasFlag Signs.Zero && vanishes solved factor)
        then
            0, []
        else
            rational.Scale.Numerator.Sign,
            factors |> List.sortBy (fun (factor, _) -> (Sign.each (signsOf factor)).Length)

    let reduced (rational: Rational) : Rational = List.fold withoutSquares rational roots

    let product (scale: int) (factors: (Polynomial * int) list) : int =
        factors
        |> List.fold (fun sign factor -> if sign = 0 then 0 else sign * signOfFactor factor) scale

    let assume (allowed: Signs) (rational: Rational) : unit =
        match parts rational with
        | scale, [] when allowed.HasFlag(Sign.ofInt scale) -> ()
        | _, [] -> raise Unreachable
        | scale, factors ->
            let last, power = List.last factors
            let others = product scale (List.take (factors.Length - 1) factors)

            Sign.each Signs.Any
            |> List.filter (fun sign -> allowed.HasFlag(Sign.ofInt (others * pown sign (abs power))))
            |> Sign.ofInts
            |> record last

    member _.Facts: Facts = facts

    member _.Rely(given: string) : unit = explorer.Rely given

    /// One of the ways, each of which gets a branch of its own.
    member _.Choose(ways: 'T list) : 'T =
        ways[explorer.Choose(ways.Length, facts)]

    member _.Unknown(name: string, signs: Signs) : Rational =
        let index = explorer.Unknown name
        record (Polynomial.unknown index) signs
        Rational.unknown index

    /// Keeps to the values at which the function has one of these signs.
    member _.Assume(allowed: Signs, rational: Rational) : unit = assume allowed (reduced rational)

    member _.Sign(rational: Rational) : int = parts (reduced rational) ||> product

    member _.IsZero(rational: Rational) : bool =
        let scale, factors = parts (reduced rational)
        product scale [ for factor, _ in factors -> factor, 2 ] = 0

    /// Whether the function has one of these signs.
    member this.Has(signs: Signs, rational: Rational) : bool =
        match signs with
        | Signs.Zero -> this.IsZero rational
        | Signs.NotZero -> not (this.IsZero rational)
        | _ ->
            let scale, factors = parts (reduced rational)

            let times (possible: int list) (factor: Polynomial, power: int) =
                List.allPairs possible (Sign.each (signsOf factor))
                |> List.map (fun (sign, other) -> sign * pown other (abs power))
                |> List.distinct

            signs.HasFlag(Sign.ofInts (List.fold times [ scale ] factors))
            || signs.HasFlag(Sign.ofInt (product scale factors))

    member _.Add(left: Rational, right: Rational) : Rational =
        explorer.Checkpoint()
        Rational.add (List.ofSeq facts.Keys) left right

    /// The value that the function was given at these arguments, if it has been applied to them.
    member _.Applied(name: string, arguments: Rational list) : Rational option =
        let same (one: Rational) (other: Rational) =
            (Rational.subtract one other).Scale.IsZero

        applications
        |> Seq.tryFind (fun (other, earlier, _) -> other = name && List.forall2 same arguments earlier)
        |> Option.map (fun (_, _, value) -> value)

    /// Each argument that a function of one number has been applied to, with its value.
    member _.Applications(name: string) : (Rational * Rational) list =
        [
            for other, arguments, value in applications do
                if other = name then
                    List.exactlyOne arguments, value
        ]

    /// A function's value as a new unknown, of which only `describe` says anything more.
    member this.Opaque(name: string, arguments: Rational list, signs: Signs, describe: Rational -> unit) : Rational =
        this.Applied(name, arguments)
        |> Option.defaultWith (fun () ->
            let value = this.Unknown($"%s{name}_%d{applications.Count + 1}", signs)
            applications.Add(name, arguments, value)
            describe value
            value)

    /// The square root of a function that is positive on this branch.
    member this.Root(square: Rational) : Rational =
        let describe (root: Rational) =
            assume Signs.Zero (Rational.subtract (Rational.power root 2) square)
            roots <- (explorer.Unknown $"sqrt_%d{applications.Count}", square) :: roots

        this.Opaque("sqrt", [ square ], Signs.Positive, describe)

    /// The mean of a function of a random variable with these moments. It must be one polynomial in the variable, for
    /// all of its values.
    member _.Average(moment: int -> Rational, body: Rational -> Rational option) : Rational option =
        let z = explorer.Unknown $"z_%d{applications.Count + 1}"
        applications.Add("z", [], Rational.unknown z)
        let result = body (Rational.unknown z)
        let involves (factor: Polynomial) = Polynomial.degreeIn z factor > 0

        if
            Seq.exists involves facts.Keys
            || applications
               |> Seq.exists (fun (_, arguments, _) -> List.exists (Rational.mentions z) arguments)
            || result
               |> Option.exists (_.Factors >> Map.exists (fun factor power -> power < 0 && involves factor))
        then
            raise (GivenUp "it needs the average of something that is no polynomial in the reward")

        result
        |> Option.map (fun value ->
            let varying, steady =
                value.Factors |> Map.partition (fun factor _ -> involves factor)

            Rational.expand 1I (Map.toSeq varying)
            |> Rational.replacePowers z moment
            |> Rational.multiply { value with Factors = steady })
