/// Greedy, UCB1, the known-horizon optimum, and discounting.
module internal R2Bandit.Verification.BaselineChecks

open FsCheck.FSharp
open R2Bandit.Spec
open R2Bandit.Spec.Regret
open R2Bandit.Spec.Baselines
open R2Bandit.Spec.Discounted
open R2Bandit.Spec.BaselineTheorems
open R2Bandit.Verification.Judge

let private greedyChecks: Check list =
    [
        check
            ("greedy/exact", exactly, 150)
            (Cases.withAllocation (Priors.upTo 4 Priors.finite))
            (fun (belief, q) -> greedyHasLeastRegret belief q)
            [
                "swapped arms", fun (belief, q) -> regret belief (greedy (swapped belief)) <== regret belief q
            ]
        agreeByArm ("greedy/library", rounding, 150) (Priors.upTo 5 Priors.wholeBeta) (Library.allocate "greedy") greedy
    ]

/// Each arm's pulls and successes.
let private histories: Cases<(Real * Real) list> =
    let arm =
        gen {
            let! pulls = Gen.frequency [ 1, Gen.choose (0, 2); 3, Gen.choose (1, 40) ]
            let! successes = Numbers.whole 0 pulls
            return Real.ofInt pulls, successes
        }

    let describe (history: (Real * Real) list) =
        String.concat " " [ for pulls, successes in history -> $"{successes}/{pulls}" ]

    Cases(Gen.choose (2, 4) |> Gen.bind (fun count -> Gen.listOfLength count arm), (fun _ -> Seq.empty), describe)

let private ucbChecks: Check list =
    let withoutTwo (history: (Real * Real) list) =
        let rounds = List.sumBy fst history
        allEqual (ucb1 history) (Simplex.highest [ for pulls, total in history -> ucbIndex (sqrt rounds) pulls total ])

    let library (history: (Real * Real) list) =
        let prior = Array.replicate history.Length (R2Bandit.Belief.FromBeta(1.0, 1.0))

        Library.allocateAt
            "ucb1"
            prior
            [|
                for pulls, total in history -> prior[0].Observe(int64 (float pulls), float total)
            |]

    [
        check ("ucb1/floats", rounding, 300) histories ucb1FollowsIndex [ "a dropped factor of 2", withoutTwo ]
        agreeByArm ("ucb1/library", rounding, 200) histories library ucb1
    ]

let private horizonChecks: Check list =
    let agrees (reference: int -> Belief -> Real) (horizon: int, prior: Belief) =
        let result =
            Library.solveWith (R2Bandit.SolveOptions(Horizon = horizon)) "optimal" prior

        Real.ofFloat result.HorizonRegret.Value
        === reference horizon (Bridge.inFloats prior)

    [
        check
            ("known-horizon/exact", exactly, 40)
            (plays (Priors.bernoulli 2))
            (fun (((_, policy), horizon), prior) -> optimumBeatsEveryPolicy policy horizon prior)
            [
                "the optimum for one round more",
                fun (((_, policy), horizon), prior) ->
                    leastRegret (horizon + 1) prior <== cumulativeRegret policy horizon prior
            ]
        checkWith
            ("known-horizon/library", rounding, 30)
            (Cases.both (Cases.wholeBetween "T" 1 6) (Priors.wholeBeta 2))
            agrees
            leastRegret
            [ "greedy in place of the optimum", cumulativeRegret greedy ]
    ]

let private discounts (most: int) : Cases<Real> =
    Cases.numbers "γ" (fun _ -> false) (Gen.choose (1, most) |> Gen.map (fun tenths -> Real.fraction tenths 10))

/// With γ ≤ 0.6, what lies beyond the spec's 20 pulls moves an index by far less than this.
let private indexAccuracy: Tolerance =
    {
        Allowed = 2e-4
        Reason = "2e-4: the accuracy of a Gaussian index; both layers use grids"
    }

let private discountChecks: Check list =
    let mixingLoses ((discount: Real, (_, value: ValueFunction)), (belief: Belief, q: Allocation)) =
        dot q (pullValues discount value belief)
        <== List.min (pullValues discount value belief)

    let retires (claim: Real -> Arm -> Real -> Claim) ((discount: Real, premium: Real), belief: Belief) =
        let arm = List.head (Bridge.armsOf belief)
        claim discount arm (Arms.mean arm + premium)

    let meanIsIndex (discount: Real) (arm: Arm) (retirement: Real) =
        discountedValue discount 5 (Independent [ arm; Known retirement ])
        === retirement / (1R - discount)

    let agrees (index: Real -> Arm -> Real) (discount: Real, belief: Belief) =
        let policy = R2Bandit.Policies.GittinsAllocator(float discount)
        let arm = List.head (Bridge.armsOf belief)

        Real.ofFloat (policy.Index(Bridge.toLibrary arm))
        === index discount (Bridge.toSpec (Bridge.toLibrary arm))

    let premiums =
        Cases.numbers "λ − m" (fun _ -> false) (Numbers.magnitude -3 -1 |> Gen.map ((+) (Real.fraction 1 999983)))

    [
        check
            ("discounted-bellman/exact", exactly, 80)
            (Cases.both (Cases.both (discounts 9) anyValues) (Cases.withAllocation (Priors.upTo 3 Priors.finiteRates)))
            (fun ((discount, (_, value)), (belief, q)) -> maximiserIsDeterministic discount value belief q)
            [ "the worst arm in place of the best", mixingLoses ]
        checkWith
            ("gittins-index/retirement", rounding, 40)
            (Cases.both (Cases.both (discounts 9) premiums) (Priors.wholeBeta 1))
            retires
            (fun discount -> indexIsFairRetirement discount 5)
            [ "the mean in place of the index", meanIsIndex ]
        checkWith
            ("gittins-index/library", indexAccuracy, 8)
            (Cases.both (discounts 6) (Priors.anyOf [ Priors.wholeBeta 1; Priors.moderateGaussian 1 ]))
            agrees
            (fun discount -> gittinsIndex discount 20)
            [ "the mean in place of the index", fun _ -> Arms.mean ]
    ]

let all: Check list = greedyChecks @ ucbChecks @ horizonChecks @ discountChecks
