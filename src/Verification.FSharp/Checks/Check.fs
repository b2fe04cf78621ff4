namespace R2Bandit.Verification

open R2Bandit.Spec
open R2Bandit.Verification.Judge

/// A check's claim on unknowns.
type internal Theorem =
    {
        /// As in "proved for …".
        Covers: string
        Prove: Explorer.Limits -> Proof
        /// The check's wrong variants on the same unknowns. The tests require that none is proved.
        Mistakes: (string * (Explorer.Limits -> Proof)) list
    }

/// One row of the catalogue.
type internal Check =
    {
        /// The topic, a slash, and the part of it that is checked.
        Name: string
        Tolerance: Tolerance
        Run: Search -> R2Bandit.RunControl -> Verdict
        /// Wrong variants of the claim on the same cases. The tests require each to be caught.
        Mistakes: (string * (Search -> R2Bandit.RunControl -> Verdict)) list
        Theorem: Theorem option
        /// The library's method that it holds to the spec, if it is about one.
        Method: string option
    }

[<AutoOpen>]
module internal Checking =
    let check
        (name: string, tolerance: Tolerance, count: int)
        (cases: Cases<'T>)
        (claim: 'T -> Claim)
        (mistakes: (string * ('T -> Claim)) list)
        : Check =
        let runner (variant: 'T -> Claim) =
            Runner.run (name, tolerance.Reason, count) cases (variant >> judge tolerance)

        {
            Name = name
            Tolerance = tolerance
            Run = runner claim
            Mistakes = [ for label, wrong in mistakes -> label, runner wrong ]
            Theorem = None
            Method = None
        }

    /// A check that can also be proved: the same claim runs on random cases, and on unknowns that cover them all.
    /// It has a part that can be got wrong. The view computes from a case what the scope gives as unknowns.
    let theoremOn
        (heading: string * Tolerance * int)
        (cases: Cases<'Case>, view: 'Part -> 'Case -> 'T)
        (scope: 'Part -> Scope<'T>)
        (claim: 'Part -> 'T -> Claim)
        (right: 'Part)
        (wrong: (string * 'Part) list)
        : Check =
        let onCases (part: 'Part) = view part >> claim part
        let prove (part: 'Part) = Proofs.prove (scope part) (claim part)

        { check heading cases (onCases right) [ for label, part in wrong -> label, onCases part ] with
            Theorem =
                Some
                    {
                        Covers = (scope right).Covers
                        Prove = prove right
                        Mistakes = [ for label, part in wrong -> label, prove part ]
                    }
        }

    /// The same where the cases are what the scope gives.
    let theoremWith
        (heading: string * Tolerance * int)
        (cases: Cases<'T>, scope: Scope<'T>)
        : ('Part -> 'T -> Claim) -> 'Part -> (string * 'Part) list -> Check =
        theoremOn heading (cases, fun _ -> id) (fun _ -> scope)

    /// The same for a claim and its wrong variants.
    let theorem
        (heading: string * Tolerance * int)
        (inputs: Cases<'T> * Scope<'T>)
        (claim: 'T -> Claim)
        (mistakes: (string * ('T -> Claim)) list)
        : Check =
        theoremWith heading inputs id claim mistakes

    /// Cases and unknowns for two inputs, from those for each.
    let (<&>)
        (cases: Cases<'A>, scope: Scope<'A>)
        (others: Cases<'B>, rest: Scope<'B>)
        : Cases<'A * 'B> * Scope<'A * 'B> =
        Cases.both cases others, Scopes.both scope rest

    /// For claims that see a prior only through its chances and partial means, as `Scopes.anyPrior` requires.
    let everyPair: Cases<Belief> * Scope<Belief> = Priors.rational 2, Scopes.anyPrior 2

    let everyBetaPair: Cases<Belief> * Scope<Belief> =
        Priors.wholeBeta 2, Scopes.betaPair

    let everyAllocation (arms: int) : Cases<Allocation> * Scope<Allocation> =
        Cases.vectors "q" (Cases.allocation arms), Scopes.allocation arms

    /// Any value function enters a round only through these.
    let everyFuture: Cases<Real list> * Scope<Real list> =
        Cases.vectors "F" (FsCheck.FSharp.Gen.listOfLength 2 (Numbers.fractionBetween 0 1 [ 2; 100; 1000 ])),
        Scopes.numbers "any future values" "F" 2

    /// For a claim with a part that can be got wrong: the right part, then labelled wrong ones.
    let checkWith
        (heading: string * Tolerance * int)
        (cases: Cases<'T>)
        (claim: 'Part -> 'T -> Claim)
        (right: 'Part)
        (wrong: (string * 'Part) list)
        : Check =
        check heading cases (claim right) [ for label, part in wrong -> label, claim part ]

    /// The library's numbers, one for each arm, equal the spec's.
    let agreeByArm
        (heading: string * Tolerance * int)
        (cases: Cases<'T>)
        (library: 'T -> Real list)
        (spec: 'T -> Real list)
        : Check =
        let claim (order: Real list -> Real list) (case: 'T) =
            allEqual (library case) (order (spec case))

        checkWith heading cases claim id [ "swapped arms", List.rev ]

    let optimalValue (lattice: Lattice) : ValueFunction = (Truncated.optimal lattice).Value

    let thompsonValue (lattice: Lattice) : ValueFunction =
        (Truncated.evaluate lattice Thompson.thompson).Value

    /// Some results hold whatever the value function is. These are rational, and cheap.
    let anyValues: Cases<string * ValueFunction> =
        Cases.oneOf
            "V"
            [
                "the total variance", Beliefs.variances >> List.sum
                "the least regret", Beliefs.armRegrets >> List.min
                "the second variance", Beliefs.variances >> List.item 1
            ]

    let anyPolicies: Cases<string * Policy> =
        Cases.oneOf "policy" [ "ts", Thompson.thompson; "greedy", Baselines.greedy; "ids", Ids.ids ]

    /// A policy, a short horizon, and a prior.
    let plays (priors: Cases<Belief>) : Cases<((string * Policy) * int) * Belief> =
        Cases.both (Cases.both anyPolicies (Cases.wholeBetween "T" 1 3)) priors
