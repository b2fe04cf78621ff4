namespace R2Bandit.Spec

open R2Bandit.Spec.Beliefs

/// The paper's finite problem, for any number of Beta and known arms.
type Lattice =
    {
        /// M̄: a Beta arm is known once α + β reaches it.
        Truncation: int
        /// The power of each round's regret; the paper's is 2.
        Power: Real
    }

/// A policy with its value function. Both truncate the belief that they are given.
type Solved =
    { Policy: Policy; Value: ValueFunction }

/// Sections 5.2 and 6: optimising, evaluating and improving on the truncated lattice, by plain recursion.
[<RequireQualifiedAccess>]
module Truncated =
    /// The lattice for squared regret.
    let at (truncation: int) : Lattice = { Truncation = truncation; Power = 2R }

    /// Replaces each Beta arm that has reached the truncation by a point mass at its mean.
    let truncate (lattice: Lattice) (belief: Belief) : Belief =
        let settle (arm: Arm) =
            if isTrue (Arms.count arm >== Real.ofInt lattice.Truncation) then
                Known(Arms.mean arm)
            else
                arm

        match belief with
        | Independent arms when arms |> List.forall (fun arm -> arm.IsBeta || arm.IsKnown) ->
            Independent(List.map settle arms)
        | Unspecified _ -> belief
        | _ -> invalidArg (nameof belief) $"Only Beta and known arms can be truncated, not '{belief}'."

    let private isSettled (belief: Belief) : bool =
        eachArm belief (isKnown belief) |> List.forall id

    /// The value is zero once every arm is known, and follows from later values everywhere else.
    let private backward (lattice: Lattice) (step: ValueFunction -> Belief -> Real) : ValueFunction =
        let value (later: ValueFunction) (belief: Belief) =
            if isSettled belief then
                0R
            else
                step (truncate lattice >> later) belief

        truncate lattice >> memoised value

    /// The optimal value V, and the R²-optimal policy.
    let optimal (lattice: Lattice) : Solved =
        let solved = backward lattice (Bellman.solve lattice.Power)

        let value (belief: Belief) =
            computed belief $"V({belief})" (fun () -> solved belief)

        {
            Policy = truncate lattice >> Bellman.minimizer lattice.Power value
            Value = value
        }

    /// Policy evaluation. The value is infinite where the policy can stop learning while regret remains.
    let evaluate (lattice: Lattice) (policy: Policy) : Solved =
        let step (later: ValueFunction) (belief: Belief) =
            Bellman.evaluate lattice.Power later belief (policy belief)

        let solved = backward lattice step

        let value (belief: Belief) =
            if belief.IsUnspecified then
                Regret.writtenSum "∞" (Regret.regretToThe lattice.Power) belief
                |> written (PolicyNames.label "V" (PolicyNames.ofPolicy policy belief) $"({belief})")
            else
                solved belief

        {
            Policy = truncate lattice >> policy
            Value = value
        }

    /// Squared regret R²(Q; π): the expected sum of r² over all rounds, when arms are known at this truncation.
    let internal squaredRegret (truncation: int) (policy: Policy) (prior: Belief) : Real =
        (evaluate (at truncation) policy).Value prior
        |> written $"ℛ^2({PolicyNames.ofPolicy policy prior}; {prior})"

    /// One step of policy improvement, evaluated. Where every pull has an infinite future, the policy stays.
    let improve (lattice: Lattice) (solved: Solved) : Solved =
        let improved (belief: Belief) =
            if Bellman.futureValues solved.Value belief |> List.forall ((=) Real.infinity) then
                solved.Policy belief
            else
                Bellman.minimizer lattice.Power solved.Value belief

        evaluate lattice improved

    /// That many steps of policy improvement.
    let rec improveBy (steps: int) (lattice: Lattice) (solved: Solved) : Solved =
        if steps <= 0 then
            solved
        else
            improveBy (steps - 1) lattice (improve lattice solved)

    /// The untruncated squared regret, from its values at a few truncations. They fall short by a series in 1/√M̄,
    /// so this is the polynomial through them at 1/√M̄ = 0.
    let internal extrapolated (values: (int * Real) list) : Real =
        let step (truncation: int) = 1R / sqrt (Real.ofInt truncation)

        let weight (own: int) =
            List.fold
                (*)
                1R
                [
                    for other, _ in values do
                        if other <> own then
                            step other / (step other - step own)
                ]

        values |> List.sumBy (fun (truncation, value) -> weight truncation * value)
