/// The Bellman equation, its truncation, Proposition 6 and policy improvement.
module internal R2Bandit.Verification.BellmanChecks

open R2Bandit.Spec
open R2Bandit.Verification.Judge

let private libraryValue (policy: string) (lattice: Lattice) : ValueFunction = (Library.solved lattice policy).Value

/// The value solves the equation, and the minimum in it is no higher than the cost of any other allocation.
let private solvesEquation
    (valueOn: Lattice -> ValueFunction)
    ((lattice: Lattice, belief: Belief), q: Allocation)
    : Claim =
    let value = valueOn lattice

    Claim.All
        [
            Bellman.isSolvedBy lattice.Power value belief
            value belief <== Bellman.lookAhead lattice.Power value belief q
        ]

let private withAllocation (cases: Cases<Lattices.Case>) : Cases<Lattices.Case * Allocation> =
    Cases.withAllocationOver (snd >> Beliefs.armCount) cases

let private notOptimal (valueOn: Lattice -> 'T) : (string * (Lattice -> 'T)) list =
    [ "Thompson Sampling's value in place of the optimal one", valueOn ]

let private equation: Check list =
    let powered (valueOn: Lattice -> ValueFunction) (power: Real, ((lattice: Lattice, belief: Belief), q: Allocation)) =
        solvesEquation valueOn (({ lattice with Power = power }, belief), q)

    let squared (valueOn: Lattice -> ValueFunction) =
        [
            "the value for the power 2", fun lattice -> valueOn { lattice with Power = 2R }
        ]

    let poweredCases = Cases.both Lattices.powers (withAllocation Lattices.real)

    [
        checkWith
            ("bellman-equation/exact", exactly, 20)
            (withAllocation Lattices.exact)
            solvesEquation
            optimalValue
            (notOptimal thompsonValue)
        checkWith
            ("bellman-equation/library", rounding, 40)
            (withAllocation Lattices.real)
            solvesEquation
            (libraryValue "r2")
            (notOptimal (libraryValue "ts"))
        checkWith ("power/floats", rounding, 15) poweredCases powered optimalValue (squared optimalValue)
        checkWith ("power/library", rounding, 40) poweredCases powered (libraryValue "r2") (squared (libraryValue "r2"))
    ]

let private solvers: Cases<string * (Lattice -> Solved)> =
    let evaluated (policy: Policy) (lattice: Lattice) = Truncated.evaluate lattice policy

    Cases.oneOf
        "policy"
        [
            "r2", Truncated.optimal
            "ts", evaluated Thompson.thompson
            "ids", evaluated Ids.ids
            "ts+1", (fun lattice -> Truncated.improve lattice (evaluated Thompson.thompson lattice))
        ]

let private truncation: Check list =
    let symmetric (lattice: Lattice, belief: Belief) =
        let arms = Bridge.armsOf belief
        Benefit.isSymmetric (optimalValue lattice) arms[0] arms[1]

    let mirrored (lattice: Lattice, belief: Belief) =
        let mirror (arm: Arm) =
            match arm with
            | Beta(alpha, beta) -> Beta(beta, alpha)
            | _ -> arm

        optimalValue lattice belief
        === optimalValue lattice (Independent(List.map mirror (Bridge.armsOf belief)))

    let agrees (extra: int) ((name: string, solve: Lattice -> Solved), (lattice: Lattice, belief: Belief)) =
        let spec, library =
            solve lattice,
            Library.solved
                { lattice with
                    Truncation = lattice.Truncation + extra
                }
                name

        allEqual (library.Value belief :: library.Policy belief) (spec.Value belief :: spec.Policy belief)

    [
        check
            ("truncation/symmetry", exactly, 15)
            Lattices.exactTwo
            symmetric
            [ "α and β swapped, not the arms", mirrored ]
        checkWith
            ("truncation/library", amplified, 24)
            (Cases.both solvers Lattices.real)
            agrees
            0
            [ "a truncation one too high", 1 ]
    ]

let private benefit: Check list =
    let benefitsOf (valueOn: Lattice -> ValueFunction) (lattice: Lattice) =
        Benefit.ofValue lattice (valueOn lattice)

    let recursion (benefitsOn: Lattice -> Belief -> Real list) (lattice: Lattice, belief: Belief) =
        let benefits = benefitsOn lattice

        Claim.All
            [
                Benefit.pullsCommute benefits belief
                Benefit.solvesRecursion benefits belief
            ]

    let boundary (benefitsOn: Lattice -> Belief -> Real list) (lattice: Lattice, belief: Belief) =
        Benefit.meetsBoundary (benefitsOn lattice) belief

    let samePolicy (order: Real list -> Real list) (lattice: Lattice, belief: Belief) =
        let benefits, value =
            Benefit.byRecursion lattice.Truncation >> order, optimalValue lattice

        Claim.All
            [
                Benefit.givesOptimalPolicy benefits value belief
                allEqual (benefits belief) (Bellman.benefits value belief)
            ]

    let right, wrong = benefitsOf optimalValue, notOptimal (benefitsOf thompsonValue)

    let library, wrongLibrary =
        benefitsOf (libraryValue "r2"), notOptimal (benefitsOf (libraryValue "ts"))

    [
        checkWith
            ("proposition-6/recursion", exactly, 20)
            Lattices.exactPairs
            recursion
            right
            (("swapped arms", fun lattice -> right lattice >> List.rev) :: wrong)
        checkWith ("proposition-6/boundary", exactly, 30) Lattices.exactAgainstKnown boundary right wrong
        checkWith ("proposition-6/policy", exactly, 20) Lattices.exactTwo samePolicy id [ "swapped arms", List.rev ]
        checkWith ("proposition-6/library", rounding, 30) Lattices.realPairs recursion library wrongLibrary
    ]

let private improvement: Check list =
    let evaluates (spoil: Solved -> Solved) ((_, solve: Lattice -> Solved), (lattice: Lattice, belief: Belief)) =
        Improvement.solvesEvaluationEquation 2R (spoil (solve lattice)) belief

    let oneStepIsEnough (_, (lattice: Lattice, belief: Belief)) =
        (Truncated.improve lattice (Truncated.evaluate lattice Thompson.thompson)).Value belief
        <== optimalValue lattice belief

    let descends (policies: string list) (lattice: Lattice, belief: Belief) =
        let values = [ for policy in policies -> libraryValue policy lattice belief ]
        Claim.All [ for before, after in List.pairwise values -> after <== before ]

    [
        checkWith
            ("policy-improvement/evaluation", exactly, 20)
            (Cases.both solvers Lattices.exactTwo)
            evaluates
            id
            [
                "another policy's allocation",
                fun solved ->
                    { solved with
                        Policy = Baselines.greedy
                    }
            ]
        check
            ("policy-improvement/monotone", exactly, 12)
            (Cases.both anyPolicies Lattices.exactTwo)
            (fun ((_, policy), (lattice, belief)) -> Improvement.improvementIsMonotone lattice policy belief)
            [ "one step reaches the optimum", oneStepIsEnough ]
        checkWith
            ("policy-improvement/library", rounding, 40)
            Lattices.real
            descends
            [ "ts"; "ts+1"; "ts+2"; "r2" ]
            [ "the steps in the wrong order", [ "ts+2"; "ts+1" ] ]
    ]

let private gaussian: Check list =
    let step (belief: Belief, z: Real) =
        match Bridge.armsOf belief with
        | [ Gaussian(mean, variance, noise) ] -> Learning.gaussianUpdateIsStep mean variance noise z
        | _ -> Claim.All []

    let posteriorSpread (belief: Belief, z: Real) =
        let arm = List.head (Bridge.armsOf belief)

        Arms.mean (Gaussians.stepped arm z)
        === Arms.mean arm + sqrt (Arms.variance arm) * z

    let value (belief: Belief) =
        Thompson.biserialCovariance belief ** 2R

    let changes =
        Cases.both (Cases.numbers "c" (fun scale -> scale > 0R) (Numbers.magnitude -1 1)) (Cases.between "d" -5 5)

    let linearly ((scale: Real, shift: Real), belief: Belief) =
        Bellman.update 2R value (Gaussians.rescaled scale shift belief)
        === scale * Bellman.update 2R value belief

    [
        check
            ("gaussian-bellman/step", rounding, 200)
            (Cases.both (Priors.gaussian 1) (Cases.between "z" -4 4))
            step
            [ "σ in place of the step", posteriorSpread ]
        check
            ("gaussian-bellman/scaling", rounding, 30)
            (Cases.both changes (Priors.moderateGaussian 2))
            (fun ((scale, shift), belief) -> Gaussians.updateScales value scale shift belief)
            [ "c in place of c²", linearly ]
    ]

let all: Check list = equation @ truncation @ benefit @ improvement @ gaussian
