/// Propositions 4 and 5.
module internal R2Bandit.Verification.OneArmedChecks

open FsCheck.FSharp
open R2Bandit.Spec
open R2Bandit.Verification.Judge

let private againstKnown: Cases<Belief> =
    Priors.lastKnown (Priors.anyOf [ Priors.gaussian 2; Priors.beta 2 ])

let private proposition4: Check list =
    let halfShareIsBetter (belief: Belief, q: Allocation) =
        let ratio (share: Real) =
            Regret.regret belief [ share; 1R - share ] ** 2R / share

        ratio (OneArmed.share belief / 2R) <== ratio q[0]
        |> provided (isPositive (q[0] * OneArmed.share belief))

    [
        checkWith
            ("proposition-4/exact", exactly, 50)
            Lattices.exactAgainstKnown
            (fun valueOn (lattice, belief) -> OneArmed.shareIsOptimal (valueOn lattice) belief)
            optimalValue
            [ "Thompson Sampling's value in place of the optimal one", thompsonValue ]
        theorem
            ("proposition-4/floats", rounding, 300)
            ((againstKnown,
              Scopes.anyPrior 2
              |> Scopes.wherePositive "θ1 and θ2 can differ" (Beliefs.armRegrets >> List.sum))
             <&> everyAllocation 2)
            (fun (belief, q) -> OneArmed.shareMinimisesRatio belief q)
            [ "half the share", halfShareIsBetter ]
        agreeByArm ("proposition-4/library", amplified, 200) againstKnown (Library.allocate "r2") (fun belief ->
            [ OneArmed.share belief; 1R - OneArmed.share belief ])
    ]

/// The distance of μ/σ from the threshold, down to 1e-9 on either side, and σ.
let aroundThreshold: Cases<Real * Real> =
    let distances = Gen.map2 (*) (Gen.elements [ -1R; 1R ]) (Numbers.magnitude -9 1)

    Cases.both
        (Cases.numbers "μ/σ − x̄" ((<>) 0R) distances)
        (Cases.numbers "σ" (fun deviation -> deviation > 0R) (Numbers.magnitude -2 2))

let private proposition5: Check list =
    let turnsAt (share: Belief -> Real) (root: Real) (distance: Real, deviation: Real) =
        let ratio = OneArmed.threshold + distance

        Claim.Equivalent(
            share (Independent [ Gaussian(ratio * deviation, deviation ** 2R, 1R); Known 0R ])
            === 1R,
            ratio >== root
        )

    let label, rounded = "the threshold rounded to −0.276", Real.fraction -276 1000

    [
        check
            ("proposition-5/floats", rounding, 300)
            aroundThreshold
            (fun (distance, deviation) ->
                OneArmed.phaseTransition ((OneArmed.threshold + distance) * deviation) deviation)
            [ label, turnsAt OneArmed.share rounded ]
        check
            ("proposition-5/uniqueness", rounding, 200)
            (Cases.both (Cases.between "x" -6 6) (Cases.between "y" -6 6))
            (fun (x, y) -> OneArmed.phaseFunctionRises x y)
            [
                "twice as fast",
                fun (x, y) ->
                    OneArmed.phaseFunction y - OneArmed.phaseFunction x >== 2R * (y - x)
                    |> provided (exceeds y x)
            ]
        checkWith
            ("proposition-5/library", rounding, 200)
            aroundThreshold
            (turnsAt (Library.allocate "r2" >> List.head))
            OneArmed.threshold
            [ label, rounded ]
    ]

let all: Check list = proposition4 @ proposition5
