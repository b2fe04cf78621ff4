/// Section 3.1: the regret of one round, and of many.
module R2Bandit.Spec.Regret

open R2Bandit.Spec.Beliefs

/// Expected reward of the next round: x = q·Eθ.
let expectedReward (belief: Belief) (q: Allocation) : Real =
    dot q (means belief) |> written $"x({q})"

/// Expected regret of the next round: r(q) = E[max θ − θ_A].
let regret (belief: Belief) (q: Allocation) : Real =
    dot q (armRegrets belief) |> written $"r({q})"

/// The expected sum of a cost over the first rounds. The schedule is also told how many rounds remain.
let internal total
    (cost: Belief -> Allocation -> Real)
    (schedule: int -> Policy)
    (horizon: int)
    (prior: Belief)
    : Real =
    let toGo (later: int * Belief -> Real) (rounds: int, belief: Belief) =
        if rounds <= 0 then
            0R
        else
            let q = schedule rounds belief
            cost belief q + afterRound (fun next -> later (rounds - 1, next)) belief q

    memoised toGo (horizon, prior)

/// Cumulative regret R_T(Q; π): the expected sum of r over the first T rounds.
let cumulativeRegret (policy: Policy) (horizon: int) (prior: Belief) : Real =
    computed prior $"ℛ_T({prior})" (fun () -> total regret (fun _ -> policy) horizon prior)

/// The expected sum of r to a power over the first T rounds. For the power 2 it rises to the squared regret.
let poweredRegret (power: Real) (policy: Policy) (horizon: int) (prior: Belief) : Real =
    let cost (belief: Belief) (q: Allocation) = regret belief q ** power
    computed prior $"ℛ^{power}_T({prior})" (fun () -> total cost (fun _ -> policy) horizon prior)

/// Cumulative regret when the Bernoulli arms' true means are fixed, and the policy still starts from its prior.
let cumulativeRegretAt (truth: Real list) (policy: Policy) (horizon: int) (prior: Belief) : Real =
    let toGo (later: int * Belief -> Real) (rounds: int, belief: Belief) =
        let pull (k: int) =
            let after (reward: int) =
                later (rounds - 1, posterior belief k (Real.ofInt reward))

            List.max truth - truth[k] + average [ 1R - truth[k]; truth[k] ] after

        if rounds <= 0 then 0R else average (policy belief) pull

    computed prior $"ℛ_T({prior} | θ)" (fun () -> memoised toGo (horizon, prior))
