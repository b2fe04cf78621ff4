/// Sections 4.2 and 5.3: Information-Directed Sampling, with information measured by variance.
module R2Bandit.Spec.Ids

open R2Bandit.Spec.Beliefs
open R2Bandit.Spec.RandomVariables

/// For each arm, how much its mean depends on which arm is the best: Var E[θ_k | A*].
let information (belief: Belief) : Real list =
    eachArm belief (fun k -> variance belief (givenBest (theta k)))
    |> writtenEach $"I_#"

let internal problem (belief: Belief) : Simplex.Problem =
    Simplex.ratio 2R (information belief) belief

/// The least squared regret for each unit of information: Ψ = min_q r(q)² / q·I.
let informationRatio (belief: Belief) : Real =
    Simplex.minimum (problem belief) |> written $"Ψ"

/// Information-Directed Sampling plays the allocation with that least ratio.
let ids (belief: Belief) : Allocation =
    Simplex.argmin (problem belief) |> PolicyNames.allocationOf "IDS"

/// Its regularizer, for two arms with different means: ν = [(I2 − I1)/(m1 − m2)]₊ Ψ.
let idsRegularizer (belief: Belief) : Real =
    let gain = information belief

    Real.positivePart ((gain[1] - gain[0]) / gap belief) * informationRatio belief
    |> written $"ν^IDS"
