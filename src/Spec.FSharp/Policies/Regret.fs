/// Section 3.1: the regret of one round, and of many.
module R2Bandit.Spec.Regret

open R2Bandit.Spec.Beliefs

/// Expected reward of the next round: x = q·Eθ.
let expectedReward (belief: Belief) (q: Allocation) : Real =
    dot q (means belief) |> written $"x({q})"

/// Expected regret of the next round: r(q) = E[max θ − θ_A].
let regret (belief: Belief) (q: Allocation) : Real =
    dot q (armRegrets belief)
    |> written $"""r({q}{PolicyNames.unlessPresent "; " belief ""})"""

/// The regret of playing q now, given the regret still to come from each later belief.
let regretToGo (later: ValueFunction) (belief: Belief) (q: Allocation) : Real =
    regret belief q + afterRound later belief q

/// Backward induction from nothing at the horizon. The step is told how many rounds remain.
let internal overRounds (step: int -> ValueFunction -> Belief -> Real) : int -> ValueFunction =
    let toGo =
        memoised (fun later (rounds: int, belief: Belief) ->
            if rounds <= 0 then
                0R
            else
                step rounds (fun next -> later (rounds - 1, next)) belief)

    fun horizon prior -> toGo (horizon, prior)

/// On symbols, the expected sum of a term up to the last round. Round t has the belief π_t and the allocation q_t.
let internal writtenSum (last: string) (term: Belief -> Allocation -> Real) (prior: Belief) : Real =
    let arms = armCount prior
    series last (term (Unspecified("π_t", arms)) (symbols arms $"q_t_#"))

/// The expected sum of a term over the first T rounds that the policy plays.
let private sumOverRounds (term: Belief -> Allocation -> Real) (policy: Policy) (horizon: int) (prior: Belief) : Real =
    let step _ (later: ValueFunction) (belief: Belief) =
        let q = policy belief
        term belief q + afterRound later belief q

    if isSymbolic prior then
        writtenSum "(T−1)" term prior
    else
        overRounds step horizon prior

/// Cumulative regret R_T(Q; π): the expected sum of r over the first T rounds.
let cumulativeRegret (policy: Policy) (horizon: int) (prior: Belief) : Real =
    sumOverRounds regret policy horizon prior
    |> written $"ℛ_T({PolicyNames.ofPolicy policy prior}; {prior})"

let internal regretToThe (power: Real) (belief: Belief) (q: Allocation) : Real = regret belief q ** power

/// The expected sum of r to a power over the first T rounds. For the power 2 it rises to the squared regret.
let poweredRegret (power: Real) (policy: Policy) (horizon: int) (prior: Belief) : Real =
    sumOverRounds (regretToThe power) policy horizon prior
    |> written $"ℛ^{power}_T({PolicyNames.ofPolicy policy prior}; {prior})"

/// Cumulative regret when the Bernoulli arms' true means are fixed, and the policy still starts from its prior.
let cumulativeRegretAt (truth: Real list) (policy: Policy) (horizon: int) (prior: Belief) : Real =
    let step _ (later: ValueFunction) (belief: Belief) =
        let pull (k: int) =
            List.max truth - truth[k]
            + average [ 1R - truth[k]; truth[k] ] (Real.ofInt >> posterior belief k >> later)

        average (policy belief) pull

    computed prior $"ℛ_T({prior} | θ)" (fun () -> overRounds step horizon prior)
