/// Truncated problems that are small enough for the spec's plain recursion.
[<RequireQualifiedAccess>]
module internal R2Bandit.Verification.Lattices

open FsCheck
open FsCheck.FSharp
open R2Bandit.Spec

type Case = Lattice * Belief

/// A Beta arm that is at most this many pulls from the truncation. Its shapes are multiples of 1/parts.
let private near (parts: int) (pulls: int) (truncation: int) : Gen<Arm> =
    gen {
        let! count =
            Gen.choose (max 2 ((truncation - pulls) * parts), truncation * parts - 1)

        let! alpha = Gen.choose (1, count - 1)
        return Beta(Real.fraction alpha parts, Real.fraction (count - alpha) parts)
    }

let private known (_: int) : Gen<Arm> =
    Numbers.fractionBetween 0 1 [ 4; 10 ] |> Gen.map Known

let ofDraw (draw: Gen<Case>) : Cases<Case> =
    let describe (lattice: Lattice, belief: Belief) =
        $"%s{Display.belief belief} --truncation %d{lattice.Truncation}"

    Cases(draw, (fun _ -> Seq.empty), describe)

let private ofArms (finish: Belief -> Belief) (arms: int -> Gen<Arm list>) : Cases<Case> =
    gen {
        let! truncation = Gen.choose (3, 9)
        let! chosen = arms truncation
        return Truncated.at truncation, finish (Independent chosen)
    }
    |> ofDraw

let private ofShapes (finish: Belief -> Belief) (shapes: (int -> Gen<Arm>) list list) : Cases<Case> =
    ofArms finish (fun truncation ->
        Gen.elements shapes
        |> Gen.bind (List.map (fun arm -> arm truncation) >> Gen.sequenceToList))

let exactPairs: Cases<Case> =
    ofShapes id [ [ near 1 2; near 1 2 ]; [ near 1 3; near 1 1 ] ]

let exactAgainstKnown: Cases<Case> = ofShapes id [ [ near 1 4; known ] ]

/// Two arms, either of which may be known.
let exactTwo: Cases<Case> =
    ofShapes
        id
        [
            [ near 1 2; near 1 2 ]
            [ near 1 1; near 1 3 ]
            [ near 1 4; known ]
            [ known; near 1 4 ]
        ]

/// Two or three arms, some known.
let exact: Cases<Case> =
    ofShapes
        id
        [
            [ near 1 2; near 1 2 ]
            [ known; near 1 4 ]
            [ near 1 2; near 1 1; known ]
            List.replicate 3 (near 1 1)
        ]

let realPairs: Cases<Case> =
    ofShapes Bridge.inFloats [ [ near 10 3; near 10 3 ]; [ near 1 3; near 1 3 ] ]

/// Two or three arms with real shapes, some known.
let real: Cases<Case> =
    ofShapes
        Bridge.inFloats
        [
            [ near 10 3; near 10 3 ]
            [ near 1 3; near 1 3 ]
            [ near 10 6; known ]
            [ near 10 2; near 10 1; near 10 1 ]
        ]

/// A Beta arm on either side of one that is known, or has reached the truncation.
let eitherKnown: Cases<Case> =
    let reached (truncation: int) = near 10 1 (truncation + 1)

    let inside (_: int) =
        Gen.choose (1, 99) |> Gen.map (fun percent -> Known(Real.fraction percent 100))

    ofShapes
        Bridge.inFloats
        [
            for settled in [ inside; reached ] do
                yield! [ [ near 10 6; settled ]; [ settled; near 10 6 ] ]
        ]

/// Three arms, of which two or all have the same mean. They are exact, so that the spec sees each tie.
let tiedTriples: Cases<Case> =
    ofArms id (fun truncation ->
        gen {
            let! twin = near 1 2 truncation

            let! third =
                Gen.oneof [ Gen.constant twin; Gen.constant (Known(Arms.mean twin)); near 1 1 truncation ]

            return! Gen.shuffle [ twin; twin; third ] |> Gen.map List.ofArray
        })

/// Two arms with the same mean, and the same count or not.
let equalMeans: Cases<Case> =
    let balanced (truncation: int) =
        Gen.choose (max 1 ((truncation - 3) / 2), (truncation - 1) / 2)
        |> Gen.map (fun half -> Beta(Real.ofInt half, Real.ofInt half))

    let half (_: int) = Gen.constant (Known(1R / 2R))

    ofShapes
        id
        [
            [ balanced; balanced ]
            [ balanced; balanced ]
            [ half; balanced ]
            [ balanced; half ]
        ]

/// The most rounds after which no arm has passed the truncation.
let covered (lattice: Lattice, belief: Belief) : int =
    let counts = Bridge.armsOf belief |> List.filter _.IsBeta |> List.map Arms.count
    int (float (Real.ofInt lattice.Truncation - List.max counts) + 1e-9)

/// Two arms with room for two or three rounds.
let roomy: Cases<Case> =
    let draw =
        gen {
            let! arms = Gen.listOfLength 2 (near 10 1 4)
            let! rounds = Gen.choose (2, 3)
            return Truncated.at (4 + rounds), Bridge.inFloats (Independent arms)
        }

    ofDraw draw

let powers: Cases<Real> =
    Numbers.fractionBetween 0 3 [ 10 ]
    |> Gen.map ((+) (Real.fraction 12 10))
    |> Cases.numbers "p" (fun power -> power > 1R)
