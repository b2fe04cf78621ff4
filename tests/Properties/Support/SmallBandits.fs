/// Bernoulli bandits that are small enough for the spec, and ways to put a policy to both layers.
module Properties.SmallBandits

open System
open Expecto
open FsCheck.FSharp
open R2Bandit
open R2Bandit.Verification
open Properties.SampleArms

/// Whole and half shapes make ties, and the others make none. Counts are at most 4.
let betaArm =
    let shape = Gen.elements [ 1.0; 1.0; 1.0; 2.0; 0.5; 1.5; 0.3; 1.7; 0.05 ]
    Gen.map2 beta shape shape

let knownArm = Gen.elements [ 0.5; 0.5; 0.2; 0.75; 0.93; 0.0; 1.0 ] |> Gen.map known

/// So many arms, at least one of them unknown, in any order.
let armsOf count =
    gen {
        let! first = betaArm

        let! others =
            Gen.listOfLength (count - 1) (Gen.frequency [ 3, betaArm; 1, knownArm ])

        return! Gen.shuffle (first :: others) |> Gen.map List.ofArray
    }

let toSpec (arms: Belief seq) =
    Spec.Independent [ for arm in arms -> Bridge.toSpec arm ]

let floats (reals: Spec.Real list) = List.map float reals

/// A user's policy, from a function of the beliefs.
let custom name (shares: Belief list -> float list) =
    let allocator =
        { new IAllocator with
            member _.Allocate(arms, allocation) =
                Array.ofList(shares (List.ofArray (arms.ToArray()))).CopyTo allocation
        }

    Policy.Custom(name, allocator)

/// Pulls each arm in proportion to its variance, so it learns until every arm is known.
let curious =
    custom "curious" (fun arms ->
        let weights = [ for arm in arms -> arm.Variance + 1e-3 * arm.Mean + 1e-6 ]
        [ for weight in weights -> weight / List.sum weights ])

/// The spec's counterpart of a policy that needs no solving. A user's policy and Gittins' are the library's own.
let counterpart (policy: Policy) : Spec.Policy =
    match policy.Name.Split(':', 2) with
    | [| "ts" |] -> Spec.Thompson.thompson
    | [| "ids" |] -> Spec.Ids.ids
    | [| "greedy" |] -> Spec.Baselines.greedy
    | [| "nu"; text |] -> Spec.OnlineForm.regularized (Expression.quantity text)
    | _ ->
        Bridge.armsOf
        >> List.map Bridge.toLibrary
        >> sharesOf policy.Definition
        >> List.map Spec.Real.ofFloat

/// The spec's solution of the truncated problem for a policy after some improvements.
let solvedBySpec truncation power (policy: Policy) steps =
    let lattice: Spec.Lattice =
        {
            Truncation = truncation
            Power = Spec.Real.ofFloat power
        }

    if policy.Name = "r2" then
        Spec.Truncated.optimal lattice
    else
        Spec.Truncated.evaluate lattice (counterpart policy)
        |> Spec.Truncated.improveBy steps lattice

let curveOf (arms: Belief list) (policy: Policy) (options: RegretOptions) =
    ExactRegret.Compute(arms, [ policy ], options).Policies[0]

let expectRefused (phrases: string list) (action: unit -> 'T) =
    let message =
        Expect.throwsC (action >> ignore) (fun error ->
            Expect.isTrue (error :? BanditInputException) $"a refusal, not {error}"
            error.Message)

    for phrase in phrases do
        Expect.stringContains message phrase "the message names the cause"
