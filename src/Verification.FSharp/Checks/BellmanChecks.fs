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

    let playingGreedily (solved: Solved) =
        { solved with
            Policy = Baselines.greedy
        }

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
            [ "another policy's allocation", playingGreedily ]
        theorem
            ("policy-improvement/one-step", exactly, 200)
            (everyPair <&> everyFuture <&> everyAllocation 2)
            (fun ((belief, future), q) -> Improvement.stepLowersCost future belief q)
            [
                "greedy as the step",
                fun ((belief, future), q) ->
                    let cost = (Simplex.penalised 2R future belief).Objective
                    cost (Baselines.greedy belief) <== cost q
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

let all: Check list = equation @ truncation @ benefit @ improvement
