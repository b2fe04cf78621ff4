/// Section 6.1: more than two arms.
module internal R2Bandit.Verification.EnvelopeChecks

open FsCheck.FSharp
open R2Bandit.Spec
open R2Bandit.Spec.Envelope
open R2Bandit.Verification.Judge

/// c, a and b. Small whole numbers make equal means and points in a line common.
let private pictures: Cases<Real * Real list * Real list> =
    let draw =
        gen {
            let! count = Gen.choose (2, 6)
            let! a = Gen.listOfLength count (Numbers.fractionBetween 0 4 [ 1; 1; 3 ])
            let! b = Gen.listOfLength count (Numbers.fractionBetween 0 6 [ 1; 1; 5 ])
            let! surplus = Numbers.fractionBetween 0 2 [ 1; 7 ]
            return List.max a + surplus, a, b
        }

    let describe (c: Real, a: Real list, b: Real list) =
        $"c = %s{Display.full c}; a = %s{Display.vector Display.full a}; b = %s{Display.vector Display.full b}"

    Cases(draw, (fun _ -> Seq.empty), describe)

let mixedPictures: Cases<(Real * Real list * Real list) * Allocation> =
    Cases.withAllocationOver (fun (_, a: Real list, _) -> a.Length) pictures

let private bestSingleArm (c: Real, a: Real list, b: Real list) : Real =
    List.init a.Length (Simplex.only a.Length >> objective c a b) |> List.min

let private libraryMix (c: Real, a: Real list, b: Real list) : Allocation =
    let floats (entries: Real list) =
        [| for entry in entries -> float entry |]

    Library.reals (R2Bandit.OnlineForm.Minimize(float c, floats a, floats b))

let private envelope: Check list =
    let reachesMinimum (order: Real list -> Real list) (c: Real, a: Real list, b: Real list as picture) =
        let x = bestReward c a b

        objective c a b (order (libraryMix picture))
        === (c - x) ** 2R + lowerEnvelope a b x

    let examplesSwapped _ =
        allEqual (bestMix 4R [ 1R; 2R; 3R ] [ 1R; 5R; 2R ]) [ 0R; 1R / 2R; 1R / 2R ]

    [
        check
            ("convex-envelope/exact", exactly, 200)
            pictures
            (fun (c, a, b) -> envelopeGivesMinimum c a b)
            [
                "the points without the chords",
                fun (c, a, b) -> objective c a b (bestMix c a b) === bestSingleArm (c, a, b)
            ]
        check
            ("convex-envelope/examples", exactly, 1)
            (Cases.oneOf "examples" [ "the paper's two", () ])
            (snd >> workedExamples)
            [ "the two examples swapped", examplesSwapped ]
        agreeByArm ("convex-envelope/ties", rounding, 200) pictures libraryMix (fun (c, a, b) -> bestMix c a b)
        checkWith ("convex-envelope/library", rounding, 200) pictures reachesMinimum id [ "swapped arms", List.rev ]
    ]

let private twoArms: Check list =
    let points (covers: string) (name: string) =
        Cases.vectors name (Gen.listOfLength 3 (Numbers.fractionBetween 0 4 [ 1; 3 ])), Scopes.numbers covers name 3

    let atMostTwo (policy: string) (belief: Belief) =
        let q = Library.allocate policy belief
        let ratio = (Ids.problem belief).Objective

        Claim.All
            [
                q |> List.filter (fun share -> share > 0R) |> List.length |> Real.ofInt <== 2R
                ratio q === Ids.informationRatio belief
            ]
        |> provided (
            Claim.All
                [
                    for one, other in List.pairwise (List.sort (Beliefs.means belief)) -> one =/= other
                ]
        )

    [
        check
            ("two-arms-suffice/exact", exactly, 300)
            mixedPictures
            (fun ((c, a, b), q) -> twoArmsSuffice c a b q)
            [
                "one arm suffices", fun ((c, a, b), q) -> bestSingleArm (c, a, b) <== objective c a b q
            ]
        theorem
            ("two-arms-suffice/three-arms", exactly, 200)
            ((Cases.between "c" 0 6, Scopes.number "any E max θ" "c")
             <&> points "any three means" "a"
             <&> points "any future values" "b"
             <&> everyAllocation 3)
            (fun (((c, a), b), q) -> anArmCanBeDropped c a b q)
            [
                "sliding uphill",
                fun (((c, a), b), q) -> objective c a b (slidToEdge a (List.map (~-) b) q) <== objective c a b q
            ]
        checkWith
            ("two-arms-suffice/library", amplified, 60)
            (Priors.upTo 6 Priors.moderateGaussian)
            atMostTwo
            "ids"
            [ "Thompson Sampling in place of IDS", "ts" ]
    ]

let all: Check list = envelope @ twoArms
