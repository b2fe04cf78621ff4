namespace R2Bandit.Verification

open FsCheck
open FsCheck.FSharp
open R2Bandit.Spec

/// Where a check's inputs come from: how to draw one, how to simplify it, and how to show it.
[<Sealed>]
type Cases<'T> internal (draw: Gen<'T>, simplify: 'T -> 'T seq, describe: 'T -> string) =
    member internal _.Draw: Gen<'T> = draw
    member internal _.Simplify(case: 'T) : 'T seq = simplify case
    member internal _.Describe(case: 'T) : string = describe case

/// Exact numbers that are short to write, so that a counterexample can be typed back in.
module internal Numbers =
    let fractionBetween (low: int) (high: int) (denominators: int list) : Gen<Real> =
        gen {
            let! denominator = Gen.elements denominators
            let! numerator = Gen.choose (low * denominator, high * denominator)
            return Real.fraction numerator denominator
        }

    let whole (low: int) (high: int) : Gen<Real> = fractionBetween low high [ 1 ]

    let tenths (low: int) (high: int) : Gen<Real> =
        Gen.choose (low, high) |> Gen.map (fun count -> Real.fraction count 10)

    /// Two significant digits, from 10^low up to 10^high, each decade as likely as the next.
    let magnitude (low: int) (high: int) : Gen<Real> =
        gen {
            let! leading = Gen.choose (10, 99)
            let! exponent = Gen.choose (low, high - 1)
            return Real.ofInt leading * 10R ** Real.ofInt (exponent - 1)
        }

    /// Fewer significant digits are simpler, and then smaller terms.
    let private complexity (number: Real) : int * bigint =
        let digits (whole: bigint) =
            max 1 ((string<bigint>(abs whole)).TrimEnd('0').Length)

        match number with
        | Exact fraction when abs (float number) > 1e300 -> System.Int32.MaxValue, abs fraction.Numerator
        | Exact fraction ->
            let decimal =
                [ 1..12 ]
                |> List.tryFind (fun count -> Decimals.rounded count (float number) = number)

            let asFraction = max (digits fraction.Numerator) (digits fraction.Denominator)
            min asFraction (defaultArg decimal asFraction), abs fraction.Numerator + fraction.Denominator
        | _ -> 0, 0I

    let simpler (isAllowed: Real -> bool) (number: Real) : Real seq =
        let nearest (step: Real) (x: Real) =
            Real.ofBigInt (bigint (round (float (x / step)))) * step

        let rounded = [ for step in [ 1R; 1R / 10R; 1R / 100R ] -> nearest step number ]

        [ 0R; 1R; -1R; 2R; 1R / 2R; nearest 1R (number / 2R) ]
        @ rounded
        @ [ number * 10R; number / 10R ]
        @ [ for digits in 1..3 -> Decimals.rounded digits (float number) ]
        @ [
            if abs number <= 100R then
                number - 1R
        ]
        |> Seq.filter (fun other -> complexity other < complexity number && isAllowed other)

    /// Every way to simplify one item of a list.
    let eachSimpler (simplify: 'T -> 'T seq) (items: 'T list) : 'T list seq =
        List.indexed items
        |> Seq.collect (fun (index, item) -> simplify item |> Seq.map (fun other -> List.updateAt index other items))

    let normalised (weights: Real list) : Real list =
        [ for weight in weights -> weight / List.sum weights ]

/// Numbers and allocations to check a claim on, and ways to combine cases.
[<RequireQualifiedAccess>]
module Cases =
    /// Cases from any FsCheck generator and shrinker.
    let ofArbitrary (describe: 'T -> string) (arbitrary: Arbitrary<'T>) : Cases<'T> =
        Cases(arbitrary.Generator, arbitrary.Shrinker, describe)

    let internal numbers (name: string) (isAllowed: Real -> bool) (draw: Gen<Real>) : Cases<Real> =
        Cases(draw, Numbers.simpler isAllowed, fun number -> $"%s{name} = %s{Display.full number}")

    let internal vectors (name: string) (draw: Gen<Real list>) : Cases<Real list> =
        Cases(draw, (fun _ -> Seq.empty), fun entries -> $"%s{name} = %s{Display.vector Display.full entries}")

    /// Exact decimals from low to high, both included.
    let between (name: string) (low: int) (high: int) : Cases<Real> =
        Numbers.fractionBetween low high [ 1; 2; 10; 100 ]
        |> numbers name (fun number -> Real.ofInt low <= number && number <= Real.ofInt high)

    /// Whole numbers from low to high, both included.
    let wholeBetween (name: string) (low: int) (high: int) : Cases<int> =
        Cases(Gen.choose (low, high), (fun whole -> seq { low .. whole - 1 }), fun whole -> $"%s{name} = %d{whole}")

    /// One of the labelled items. Earlier ones count as simpler.
    let internal oneOf (name: string) (items: (string * 'T) list) : Cases<string * 'T> =
        let earlier (label: string, _) =
            items |> Seq.takeWhile (fst >> (<>) label)

        Cases(Gen.elements items, earlier, fun (label, _) -> $"%s{name} = %s{label}")

    /// For cases that are too costly to simplify.
    let internal unshrunk (cases: Cases<'T>) : Cases<'T> =
        Cases(cases.Draw, (fun _ -> Seq.empty), cases.Describe)

    /// A case of each kind.
    let both (first: Cases<'A>) (second: Cases<'B>) : Cases<'A * 'B> =
        let simplify (a: 'A, b: 'B) =
            Seq.append
                (seq { for other in first.Simplify a -> other, b })
                (seq { for other in second.Simplify b -> a, other })

        Cases(Gen.zip first.Draw second.Draw, simplify, fun (a, b) -> $"%s{first.Describe a}; %s{second.Describe b}")

    let internal allocation (count: int) : Gen<Allocation> =
        gen {
            let! weights = Gen.listOfLength count (Numbers.whole 0 6)
            let! favoured = Gen.choose (0, count - 1)
            return Numbers.normalised (List.updateAt favoured (weights[favoured] + 1R) weights)
        }

    let internal withAllocationOver (armCount: 'T -> int) (cases: Cases<'T>) : Cases<'T * Allocation> =
        let draw =
            cases.Draw
            |> Gen.bind (fun case -> allocation (armCount case) |> Gen.map (fun q -> case, q))

        let simplify (case: 'T, q: Allocation) =
            seq { for other in cases.Simplify case -> other, q }

        Cases(draw, simplify, fun (case, q) -> $"%s{cases.Describe case}; q = %s{Display.vector Display.full q}")

    /// Each belief with an exact allocation over its arms.
    let withAllocation (beliefs: Cases<Belief>) : Cases<Belief * Allocation> =
        withAllocationOver Beliefs.armCount beliefs
