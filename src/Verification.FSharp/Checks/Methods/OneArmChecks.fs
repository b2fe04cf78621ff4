/// The methods for at most one unknown arm, and for policies that stop learning.
module internal R2Bandit.Verification.OneArmChecks

open FsCheck.FSharp
open R2Bandit.Methods
open R2Bandit.Spec
open R2Bandit.Verification.Judge

let private squared: R2Bandit.SolveOptions = Library.untruncated 2R

/// A Beta arm and a known one, in either order. The known mean is chosen from the Beta arm's, and never ties with it.
let private betaAgainst (known: Real -> FsCheck.Gen<Real>) : Cases<Belief> =
    gen {
        let! unknown = Priors.betaArm (Numbers.fractionBetween 1 6 [ 1; 10 ])
        let! mean = known (Arms.mean unknown)
        return! Gen.shuffle [ unknown; Known(mean + Real.fraction 1 7919) ]
    }
    |> Gen.map (List.ofArray >> Independent)
    |> Priors.ofGen

let private percent (low: int) (high: int) : FsCheck.Gen<Real> =
    Gen.choose (low, high) |> Gen.map (fun count -> Real.fraction count 100)

let private betaAndKnown: Cases<Belief> = betaAgainst (fun _ -> percent 20 80)

/// Far from a tie an extrapolation's own estimate of its error is too wide to hold it to much.
let private closeToKnown: Cases<Belief> =
    betaAgainst (fun mean -> percent -8 8 |> Gen.map ((+) mean))

let private powers: Cases<Real> =
    Cases.numbers "p" (fun _ -> false) (Gen.elements [ 2R; 2R; 5R / 2R; 3R ])

/// The policy plays what the spec says, and its value solves that policy's equation.
let private solvesEquation (via: Via) (factor: Real) (belief: Belief, (policy: string, power: Real)) : Claim =
    let solved = memoised (fun _ -> via.Solved(Library.untruncated power))
    let valueOf (name: string) = (solved name).Value >> (*) factor
    let q = specPolicy power valueOf policy belief

    Claim.All
        [
            valueOf policy belief === Bellman.evaluate power (valueOf policy) belief q
            yield! List.map2 (areWithin (Float 1e-3)) ((solved policy).Policy belief) q
        ]

let private extrapolatesToSum (_: Via) (factor: Real) (belief: Belief, (policy: string, power: Real)) : Claim =
    let options = Library.untruncated power
    let value, error = Internals.valueBy ValueMethod.Extrapolation options policy belief
    let sum = Via(ValueMethod.OneArmedSum).Solve options policy belief
    let allowance = error + Library.errorOf sum

    Claim.All
        [
            areWithin allowance (factor * value) (Library.valueOf sum)
            allowance <== Library.valueOf sum / 50R
        ]

let private playsClosedForm (via: Via) (order: Real list -> Real list) (power: Real, belief: Belief) : Claim =
    let learns =
        Beliefs.eachArm belief (fun k -> if Beliefs.isKnown belief k then 0R else 1R)

    allEqual
        (order (via.Prepare (Library.untruncated power) "r2" belief belief))
        (Simplex.argmin (Simplex.ratio power learns belief))

let private allKnown: Cases<Belief> =
    Gen.choose (2, 4)
    |> Gen.bind (fun count -> Gen.listOfLength count (Gen.map Known Priors.rate))
    |> Gen.map Independent
    |> Priors.ofGen

let private hasNothingToLearn (via: Via) (order: Real list -> Real list) (belief: Belief) : Claim =
    forEach [ "r2"; "ts"; "ids"; "ts+1"; "greedy" ] (fun policy ->
        let solved = via.Solved squared policy
        allEqual (solved.Value belief :: order (solved.Policy belief)) (0R :: Baselines.greedy belief))

/// At the belief where the library says that greedy is stuck, the spec's greedy learns nothing and has regret.
let private isStuck (via: Via) (policy: Policy) (prior: Belief) : Claim =
    let result = via.Solve squared "greedy" prior
    let belief = Independent [ for arm in result.StuckAt -> Bridge.toSpec arm ]
    let q = policy belief

    Claim.All
        [
            Library.valueOf result === Real.infinity
            isPositive (Regret.regret belief q)
            dot q (Beliefs.variances belief) === 0R
        ]

let all: Check list =
    [
        checkMethod
            (ValueMethod.OneArmedSum,
             "proposition-4/sum",
             relative 2e-5 "2e-5 of the value: each sum is good to 1e-5",
             6)
            (Cases.both betaAndKnown (Settings.requests Settings.policies [ 2R; 2R; 5R / 2R; 3R ]))
            solvesEquation
            1R
            (tooHigh 1)
        checkMethod
            (PlayMethod.ClosedForm, "proposition-4/played", amplified, 60)
            (Cases.both
                powers
                (Priors.anyOf
                    [
                        betaAndKnown
                        Settings.oneKnown (Settings.gaussians 2)
                        Settings.oneKnown (Settings.gammas 2)
                    ]))
            playsClosedForm
            id
            [ "swapped arms", List.rev ]
        checkMethod
            (ValueMethod.Extrapolation,
             "truncation/extrapolation",
             stated "the library's own estimates of its errors, which must be under 2%",
             3)
            (Cases.both closeToKnown (Settings.requests Settings.policies [ 2R; 2R; 5R / 2R; 3R ]))
            extrapolatesToSum
            1R
            (tooHigh 1)
        checkMethod
            (ValueMethod.AllArmsKnown, "truncation/all-known", rounding, 30)
            allKnown
            hasNothingToLearn
            id
            [ "swapped arms", List.rev ]
        checkMethod
            (ValueMethod.StuckSearch, "proposition-2/stuck", rounding, 10)
            (Priors.anyOf
                [
                    Priors.lastKnown (Priors.moderateGaussian 2)
                    Settings.oneKnown (Settings.gaussians 2)
                ])
            isStuck
            Baselines.greedy
            [ "Thompson Sampling in place of greedy", Thompson.thompson ]
    ]
