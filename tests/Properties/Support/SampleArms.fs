/// The library's beliefs, written briefly or generated.
module Properties.SampleArms

open System
open FsCheck.FSharp
open R2Bandit

let beta alpha beta = Belief.FromBeta(alpha, beta)
let normal mean variance = Belief.FromGaussian(mean, variance)
let known mean = Belief.FromKnown mean

let summarize (arms: Belief list) =
    Posterior.Summarize(ReadOnlySpan(Array.ofList arms))

let uniform count = List.replicate count (beta 1.0 1.0)

let sharesOf (allocator: IAllocator) (arms: Belief seq) =
    let arms = Array.ofSeq arms
    let shares = Array.zeroCreate<float> arms.Length
    allocator.Allocate(ReadOnlySpan arms, Span shares)
    List.ofArray shares

let allocationOf (policy: Policy) (arms: Belief list) =
    sharesOf (Solver.Prepare(arms, policy)) arms

/// Solves by the given method, whichever the library would choose.
let internal solveBy method run (options: SolveOptions) policy (arms: Belief seq) =
    Solvers.Valuation.Of(
        [|
            Solvers.ValuePlan(Beliefs.IndependentBeliefs(Array.ofSeq arms), policy, options, Nullable method)
        |],
        run
    )[0]

let private tenths low high =
    Gen.choose (low, high) |> Gen.map (fun count -> float count / 10.0)

let private powerOfTen low high =
    tenths (10 * low) (10 * high) |> Gen.map (fun exponent -> 10.0 ** exponent)

/// Two or more arms of one family, a quarter of them known. Known means are few, so they often tie.
let private bandit most families =
    gen {
        let! unknown = Gen.elements families
        let! count = Gen.choose (2, most)
        return! Gen.listOfLength count (Gen.frequency [ 3, unknown; 1, Gen.map known (tenths 4 6) ])
    }

/// Beliefs that the spec handles quickly.
let modestArms =
    let shape = Gen.choose (1, 9) |> Gen.map float
    bandit 4 [ Gen.map2 beta shape shape; Gen.map2 normal (tenths -10 10) (tenths 1 20) ]

/// The whole documented range, with narrow beliefs that overlap beside wide ones.
let extremeArms =
    let nearOneThird count offset =
        beta (count / 3.0 + offset * sqrt count) (2.0 * count / 3.0)

    bandit
        8
        [
            Gen.map2 beta (powerOfTen -3 12) (powerOfTen -3 12)
            Gen.map2 beta (powerOfTen -3 1) (powerOfTen -3 1)
            Gen.map2 nearOneThird (powerOfTen 0 12) (tenths 0 20)
            Gen.map2 (fun sd z -> normal (0.5 + z * sd) (sd * sd)) (powerOfTen -9 1) (tenths -20 20)
        ]
