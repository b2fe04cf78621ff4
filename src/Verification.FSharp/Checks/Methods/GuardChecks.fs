/// Guarded policies: what a guard promises, and the library's allocations and values under one.
module internal R2Bandit.Verification.GuardChecks

open FsCheck.FSharp
open R2Bandit.Methods
open R2Bandit.Spec
open R2Bandit.Verification.Judge

let private weights: Cases<Real> = Cases.between "G" 0 1

let private guardedName (weight: Real) (policy: string) : string =
    $"guard:{Float(float weight)}:%s{policy}"

let private theorems: Check list =
    let plays =
        (weights, Scopes.number "any G from 0 to 1" "G")
        <&> (everyPair <&> everyAllocation 2)

    let floorOf (change: Real -> Real) (weight: Real, (belief: Belief, q: Allocation)) =
        Guard.keepsEveryArmInPlay weight belief (Guard.guarded (change weight) belief q)
        |> provided (Claim.All [ 0R <== weight; weight <== 1R ])

    [
        theorem ("guard/floor", exactly, 100) plays (floorOf id) [ "G and 1 − G swapped", floorOf ((-) 1R) ]
        theorem
            ("guard/regret", exactly, 60)
            plays
            (fun (weight, (belief, q)) -> Guard.regretIsMixed weight belief q)
            [
                "a guard costs nothing",
                fun (weight, (belief, q)) ->
                    Regret.regret belief (Guard.guarded weight belief q) <== Regret.regret belief q
            ]
    ]

let private allocatesAsSpec (change: Real -> Real) (weight: Real, belief: Belief) : Claim =
    Claim.All
        [
            for name, policy in [ "greedy", Baselines.greedy; "ids", Ids.ids ] do
                let shares = Library.allocate (guardedName weight name) belief
                allEqual shares (Guard.guard (change weight) policy belief)
                Guard.keepsEveryArmInPlay weight belief shares
        ]

/// A guard outside an improvement step and one inside it are different policies.
let private valuesAsSpec
    (via: Via)
    (change: Real -> Real)
    ((weight: Real, power: Real), (squared: Lattice, belief: Belief))
    : Claim =
    let lattice = { squared with Power = power }

    let guarded (policy: string) =
        Truncated.evaluate lattice (Guard.guard (change weight) (specSolved lattice policy).Policy)

    Claim.All
        [
            for name, spec in
                [
                    guardedName weight "r2", guarded "r2"
                    guardedName weight "ts+1", guarded "ts+1"
                    $"""(%s{guardedName weight "ids"})+1""", Truncated.improve lattice (guarded "ids")
                ] do
                let library = via.Solved (Library.truncated lattice) name
                allEqual (library.Value belief :: library.Policy belief) (spec.Value belief :: spec.Policy belief)
        ]

let all: Check list =
    let swappedWeights = [ "G and 1 − G swapped", (-) 1R ]

    let inside =
        Cases.numbers "G" (fun _ -> false) (Gen.elements [ 1R / 10R; 1R / 4R; 4R / 5R ])

    theorems
    @ [
        checkWith
            ("guard/library", amplified, 30)
            (Cases.both
                weights
                (Priors.anyOf
                    [
                        Priors.upTo 4 Priors.wholeBeta
                        Priors.upTo 3 Settings.gaussians
                        Settings.gammas 2
                    ]))
            allocatesAsSpec
            id
            swappedWeights
        checkMethod
            (ValueMethod.GeneralLattice, "guard/values", amplified, 4)
            (Cases.both
                (Cases.both inside LatticeChecks.powers)
                (Lattices.ofDraw (Gen.oneof [ Lattices.real.Draw; Lattices.eitherKnown.Draw ])))
            valuesAsSpec
            id
            swappedWeights
    ]
