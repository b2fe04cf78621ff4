/// The two lattices: against the spec while they are small, and against each other when they are large.
module internal R2Bandit.Verification.LatticeChecks

open FsCheck.FSharp
open R2Bandit.Methods
open R2Bandit.Spec
open R2Bandit.Verification.Judge

/// The two-armed lattice finds the leader's regret by a subtraction, so a value far below the floor has fewer digits.
let private digits: Tolerance =
    { relative 1e-9 "1e-9 of each value, and at least 1e-18: rounding" with
        Floor = 1e-9
    }

/// Shares are compared on the scale of 1, since a tiny one is a difference of values.
let private agreesWithSpec
    (names: string list)
    (via: Via)
    (extra: int)
    (power: Real, (squared: Lattice, belief: Belief))
    : Claim =
    let lattice = { squared with Power = power }

    let options =
        Library.truncated
            { lattice with
                Truncation = lattice.Truncation + extra
            }

    forEach names (fun policy ->
        let library, spec = via.Solved options policy, specSolved lattice policy

        Claim.All
            [
                library.Value belief === spec.Value belief
                yield! List.map2 (areWithin (Float 1e-7)) (library.Policy belief) (spec.Policy belief)
            ])

let powers: Cases<Real> =
    Cases.numbers "p" (fun _ -> false) (Gen.elements [ 2R; 2R; 3R / 2R; 3R ] |> Gen.map (float >> Float))

let private againstSpec
    (method: ValueMethod, name: string, count: int)
    (names: string list)
    (cases: Cases<Lattices.Case>)
    : Check =
    checkMethod
        (method, name, digits, count)
        (Cases.both powers cases)
        (agreesWithSpec names)
        0
        [ "a truncation one too high", 1 ]

let private young (least: int) (most: int) : Cases<Lattices.Case> =
    let arm =
        Priors.betaArm (Gen.choose (3, 40) |> Gen.map (fun tenths -> Real.fraction tenths 10))

    Lattices.ofDraw (
        gen {
            let! truncation = Gen.choose (least, most)
            let! first, second = Gen.two arm
            return Truncated.at truncation, Independent [ first; second ]
        }
    )

/// Tiles are at most 24 pulls wide. Twins use the mirror, and far states are skipped from a depth of about 30.
let private severalTiles: Cases<Lattices.Case> = young 40 44

/// Many states are skipped only in a lattice that is too large for the general one.
let private skipsLittleValue (via: Via) (factor: Real) (lattice: Lattice, belief: Belief) : Claim =
    let result = via.Solve (Library.truncated lattice) "r2" belief
    areWithin (Library.errorOf result) (factor * Library.valueOf result) (Internals.valueWithoutSkipping lattice belief)

/// A known 0 is never worth pulling. Beside two arms it sends them to the general lattice, which has no tiles.
let private agreesWithGeneral (via: Via) (factor: Real) (lattice: Lattice, belief: Belief) : Claim =
    let arms, options = Bridge.armsOf belief, Library.truncated lattice

    let agrees (policy: string, pair: Arm list) =
        let tiled = via.Solve options policy (Independent pair)

        let plain =
            Via(ValueMethod.GeneralLattice).Solve options policy (Independent(pair @ [ Known 0R ]))

        Claim.All
            [
                areWithin
                    (Library.errorOf tiled + Library.errorOf plain)
                    (factor * Library.valueOf tiled)
                    (Library.valueOf plain)
                areWithin (Float 1e-6) (Float tiled.Allocation[0]) (Float plain.Allocation[0])
            ]

    let twins = [ arms[0]; arms[0] ]
    Claim.All(List.map agrees [ "r2", arms; "r2", twins; "ids", arms; "ts+1", twins ])

/// The table that a simulation or a curve plays from holds the spec's allocation at a belief that it reaches.
let private playsAsSolved (via: Via) (order: Real list -> Real list) (lattice: Lattice, prior: Belief) : Claim =
    let later =
        [
            for k in 0..1 do
                for reward in [ 0R; 1R ] -> Beliefs.posterior prior k reward
        ]

    forEach [ "r2"; "ts+1" ] (fun policy ->
        let played, spec =
            via.Prepare (Library.truncated lattice) policy prior, specSolved lattice policy

        Claim.All
            [
                for belief in prior :: later -> allEqual (order (played belief)) (spec.Policy belief)
            ])

let all: Check list =
    [
        againstSpec (ValueMethod.TwoArmLattice, "truncation/two-arms", 8) Settings.unguarded Lattices.realPairs
        againstSpec (ValueMethod.TwoArmLattice, "truncation/known-arm", 30) Settings.unguarded Lattices.eitherKnown
        againstSpec
            (ValueMethod.GeneralLattice, "two-arms-suffice/ties", 8)
            [ "r2"; "ts"; "ids"; "ts+1" ]
            Lattices.tiedTriples
        checkMethod
            (ValueMethod.TwoArmLattice,
             "truncation/tiles",
             stated "the two lattices' own bounds on their errors, about 5e-11",
             1)
            severalTiles
            agreesWithGeneral
            1R
            [ "values a millionth too high", 1R + Real.fraction 1 1000000 ]
        checkMethod
            (ValueMethod.TwoArmLattice,
             "truncation/skipping",
             stated "the lattice's own bound on its error, about 5e-11",
             1)
            (young 150 160)
            skipsLittleValue
            1R
            [ "values a hundred-millionth too high", 1R + Real.fraction 1 100000000 ]
        checkMethod
            (ValueMethod.TwoArmLattice,
             "truncation/table",
             Judge.relative 1e-6 "1e-6 of each share: a table holds single-precision numbers",
             4)
            Lattices.roomy
            playsAsSolved
            id
            [ "swapped arms", List.rev ]
    ]
