/// Sections 3.2, 4.1 and 6: the Bellman equation for regret to a power p, which the paper takes to be 2.
/// These hold for any belief: with Gaussian arms, the average over next beliefs is an integral.
module R2Bandit.Spec.Bellman

open R2Bandit.Spec.Beliefs
open R2Bandit.Spec.Regret

/// For each arm, the expected value after pulling it: F_k = E[V(π′) | A = k].
let futureValues (value: ValueFunction) (belief: Belief) : Real list =
    if isSymbolic belief then
        symbols (armCount belief) $"""E[{value (posterior belief 0 (Real.symbol "R"))} | A = #]"""
    else
        eachArm belief (afterPull value belief)
    |> writtenEach $"F_#"

/// For each arm, how much pulling it lowers the value: B_k = V − F_k. The paper writes V′ for the first arm's.
let benefits (value: ValueFunction) (belief: Belief) : Real list =
    eachArm belief (fun k -> value belief - afterPull value belief k)
    |> writtenEach $"B_#({belief})"

let internal problem (power: Real) (value: ValueFunction) (belief: Belief) : Simplex.Problem =
    Simplex.penalised power (futureValues value belief) belief

/// The cost of playing q now and having the value V afterwards: r(q)^p + q·F.
let lookAhead (power: Real) (value: ValueFunction) (belief: Belief) (q: Allocation) : Real =
    (problem power value belief).Objective q

/// The right side of the Bellman equation: min_q r(q)^p + q·F.
let update (power: Real) (value: ValueFunction) (belief: Belief) : Real =
    Simplex.minimum (problem power value belief)

/// The Bellman equation itself.
let isSolvedBy (power: Real) (value: ValueFunction) (belief: Belief) : Claim =
    value belief === update power value belief

/// The minimiser of r(q)^p + q·F, which sees the value function through the future values F alone.
let internal minimizerGiven (power: Real) (future: Real list) (belief: Belief) : Allocation =
    Simplex.argmin (Simplex.penalised power future belief)
    |> writtenEach (PolicyNames.label "q" (PolicyNames.ofMinimizer future) "_#")

/// The minimiser of the Bellman equation's right side.
/// With the optimal V this is the R²-optimal policy; with a policy's V, that policy improved.
let minimizer (power: Real) (value: ValueFunction) (belief: Belief) : Allocation =
    minimizerGiven power (futureValues value belief) belief

let internal regularizerGiven (future: Real list) (belief: Belief) : Real =
    Real.positivePart ((future[0] - future[1]) / gap belief)
    |> written (PolicyNames.label "ν" (PolicyNames.ofMinimizer future) "")

/// The tension between exploring and exploiting, for two arms with different means: ν = [(F1 − F2)/(m1 − m2)]₊.
let regularizer (value: ValueFunction) (belief: Belief) : Real =
    regularizerGiven (futureValues value belief) belief

/// A known arm's F is V itself. Solving for V leaves the cost for each pull of an unknown arm.
let private withKnownArms (power: Real) (value: ValueFunction) (belief: Belief) : Simplex.Problem =
    let learns = eachArm belief (fun k -> if isKnown belief k then 0R else 1R)

    let future =
        eachArm belief (fun k -> if isKnown belief k then 0R else afterPull value belief k)

    let bothUnknown, oneKnown =
        Simplex.penalised power future belief, Simplex.ratio power learns belief

    { bothUnknown with
        Objective = fun q -> Simplex.perUnit (bothUnknown.Objective q) (dot q learns)
        Stationary =
            fun edge ->
                if isKnown belief edge.Leader || isKnown belief edge.Rival then
                    oneKnown.Stationary edge
                else
                    bothUnknown.Stationary edge
    }

/// The V that solves the Bellman equation at this belief, given V at every later one. Known arms are allowed.
let solve (power: Real) (later: ValueFunction) (belief: Belief) : Real =
    Simplex.minimum (withKnownArms power later belief)

/// The V of playing q at this belief, given V at every later one.
/// It is infinite if q pulls only known arms while regret remains.
let evaluate (power: Real) (later: ValueFunction) (belief: Belief) (q: Allocation) : Real =
    (withKnownArms power later belief).Objective q
