/// The fast library's answers, in the spec's types.
[<RequireQualifiedAccess>]
module internal R2Bandit.Verification.Library

open System
open R2Bandit.Spec

/// The checks already run side by side.
let oneThread = R2Bandit.RunControl(Threads = 1)

let arms (belief: Belief) : R2Bandit.Belief array =
    Bridge.armsOf belief |> List.map Bridge.toLibrary |> Array.ofList

let reals (values: float seq) : Real list =
    [ for value in values -> Real.ofFloat value ]

let private orElse (missing: float) (value: Nullable<float>) : Real =
    Real.ofFloat (value.GetValueOrDefault missing)

let summary (belief: Belief) : R2Bandit.PosteriorSummary =
    R2Bandit.Posterior.Summarize(ReadOnlySpan(arms belief))

let update (arm: Arm) (reward: Real) : Arm =
    Bridge.toSpec ((Bridge.toLibrary arm).Observe(float reward))

let allocateAt (policy: string) (prior: R2Bandit.Belief array) (now: R2Bandit.Belief array) : Allocation =
    let shares = Array.zeroCreate now.Length

    R2Bandit.Solver
        .Prepare(prior, R2Bandit.Policy.Parse policy, null, oneThread)
        .Allocate(ReadOnlySpan now, Span shares)

    reals shares

let allocate (policy: string) (belief: Belief) : Allocation =
    allocateAt policy (arms belief) (arms belief)

let solveWith (options: R2Bandit.SolveOptions) (policy: string) (belief: Belief) : R2Bandit.PolicyResult =
    R2Bandit.Solver.Solve(arms belief, [| R2Bandit.Policy.Parse policy |], options, oneThread).Policies[0]

let solve (lattice: Lattice) (policy: string) (belief: Belief) : R2Bandit.PolicyResult =
    solveWith (R2Bandit.SolveOptions(Truncation = lattice.Truncation, Power = float lattice.Power)) policy belief

let valueOf (result: R2Bandit.PolicyResult) : Real =
    orElse (if result.IncompleteLearning then infinity else nan) result.Value

let regularizerOf (result: R2Bandit.PolicyResult) : Real = orElse nan result.Regularizer

/// Each belief is solved afresh, so a recursion between them is evidence and not an echo.
let solved (lattice: Lattice) (policy: string) : Solved =
    let result = memoised (fun _ -> solve lattice policy)

    {
        Policy = (fun belief -> reals (result belief).Allocation)
        Value = result >> valueOf
    }

let cumulativeRegret (options: R2Bandit.RegretOptions) (policy: string) (prior: Belief) : Real =
    let result =
        R2Bandit.ExactRegret.Compute(arms prior, [| R2Bandit.Policy.Parse policy |], options, oneThread)

    Real.ofFloat (Seq.last result.Policies[0].CumulativeRegret)

let regretOver (horizon: int) (policy: string) (prior: Belief) : Real =
    cumulativeRegret (R2Bandit.RegretOptions(horizon)) policy prior

let errorOf (result: R2Bandit.PolicyResult) : Real = orElse nan result.ValueError

let untruncated (power: Real) : R2Bandit.SolveOptions =
    R2Bandit.SolveOptions(Power = float power)

let truncated (lattice: Lattice) : R2Bandit.SolveOptions =
    R2Bandit.SolveOptions(Truncation = lattice.Truncation, Power = float lattice.Power)
