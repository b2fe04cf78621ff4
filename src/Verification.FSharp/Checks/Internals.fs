/// The library's inner parts that checks need, where its public calls would be too slow or too coarse.
[<RequireQualifiedAccess>]
module internal R2Bandit.Verification.Internals

open System
open R2Bandit.Methods
open R2Bandit.Runtime
open R2Bandit.Spec

/// The index alone. A solve would go on to look for the policy's value.
let gittinsIndex (discount: Real) (arm: Arm) : Real =
    Real.ofFloat (R2Bandit.Policies.GittinsPolicy(float discount).Index(Bridge.toLibrary arm))

/// The policy's value and its stated error by this method, whether or not the library would choose it.
let valueBy (method: ValueMethod) (options: R2Bandit.SolveOptions) (policy: string) (belief: Belief) : Real * Real =
    let prior = R2Bandit.Beliefs.IndependentBeliefs(Library.arms belief)

    let plan =
        R2Bandit.Solvers.ValuePlan(prior, R2Bandit.Policy.Parse policy, options, Nullable method)

    let found = R2Bandit.Solvers.Valuation.Of([| plan |], Library.oneThread).[0]
    Real.ofFloat found.Value, Real.ofFloat found.ValueError

/// The policy's value at the prior and at later beliefs, from one ladder.
let ladderValue (policy: string) (prior: Belief) : ValueFunction =
    let stages = Stages [ R2Bandit.Policy.Parse policy ]

    let values =
        Ladders.Ladder.Values(Library.arms prior, stages, Nullable(), Library.oneThread)

    fun belief ->
        let arms = Library.arms belief
        Real.ofFloat (values.At(&arms[0], &arms[1]).Value)

/// The policy's benefits at a pair of unknown arms.
let ladderBenefits (policy: string) (pair: Belief) : Real list =
    let stages = Stages [ R2Bandit.Policy.Parse policy ]

    let found =
        (Ladders.Ladder.Solve(Library.arms pair, stages, Nullable(), Library.oneThread)
         |> Array.last)
            .Found

    Library.reals [ found.Benefit1; found.Benefit2 ]

/// The benefits that the many-armed policy weighs at its prior.
let pairwiseBenefits (policy: string) (prior: Belief) : Real list =
    let arms = Library.arms prior
    let benefits = Array.zeroCreate arms.Length

    Pairwise
        .PairwisePolicy(arms, R2Bandit.Policy.Parse policy, R2Bandit.SolveOptions(), Library.oneThread)
        .WriteBenefits(ReadOnlySpan arms, Library.summary prior, Span benefits)

    Library.reals benefits

/// The summary that a simulated run holds after these pulls, each an arm and its reward.
let runningSummary (prior: Belief) (pulls: (int * Real) list) : R2Bandit.PosteriorSummary =
    let arms = Library.arms prior
    let running = R2Bandit.Beliefs.RunningPosterior arms.Length

    for k, reward in pulls do
        running.Summarize(ReadOnlySpan arms) |> ignore
        arms[k] <- arms[k].Observe(float reward)
        running.Update(k, &arms[k])

    running.Summarize(ReadOnlySpan arms)

/// R2's value for two Gaussian arms with large counts and unit noise, which its batch plan looks ahead to.
let limitValue: Lazy<ValueFunction> =
    lazy
        (let values = Ladders.GaussianLimit.OfR2(1.0, 1.0, Library.oneThread)

         fun belief ->
             let variances = Beliefs.variances belief
             Real.ofFloat (values.At(float (Beliefs.gap belief), float variances[0], float variances[1]).Value))

/// The value that both ladders' Bellman step gives at one belief. An improvement step is guided by the benefits.
let ladderStep
    (power: Real)
    (kind: R2Bandit.Policies.StageKind)
    (rates: Real list)
    (futures: Real list)
    (benefits: Real list)
    (belief: Belief)
    : Real =
    let pair (entries: Real list) =
        Ladders.Pair(Lanes128.op_Implicit (float entries[0]), Lanes128.op_Implicit (float entries[1]))

    let step =
        Ladders.LadderBellmanStep(
            pair (Beliefs.armRegrets belief),
            pair (Beliefs.probabilityBest belief),
            pair (Ids.information belief)
        )

    let rule = StageRule(kind, Guard = 0.0, Power = float power)
    let mutable guide = pair benefits
    Real.ofFloat (step.Step(&rule, pair rates, pair futures, &guide).[0])

/// R2's value on the two-armed lattice, with no state skipped.
let valueWithoutSkipping (lattice: Lattice) (belief: Belief) : Real =
    let arms =
        [
            for arm in Library.arms belief -> TwoArms.LatticeArm.Of(arm, lattice.Truncation)
        ]

    let problem =
        TwoArms.LatticeProblem(arms[0], arms[1], 1, float lattice.Power, 0, SkipsFarStates = false)

    Real.ofFloat (
        TwoArms.Wavefront.Sweep(problem, R2Bandit.Policies.StageKind.R2, null, Library.oneThread).Prior[0].Value
    )
