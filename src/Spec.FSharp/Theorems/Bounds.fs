/// Section 3.1: squared regret bounds cumulative regret at every horizon.
module R2Bandit.Spec.Bounds

open R2Bandit.Spec.Beliefs
open R2Bandit.Spec.Regret

let private rounds (horizon: int) (prior: Belief) : Real =
    computed prior $"T" (fun () -> Real.ofInt horizon)

/// What a policy's first T rounds are expected to add up to.
type internal Totals =
    {
        Rounds: Real
        Regret: Real
        Squared: Real
    }

let internal totals (policy: Policy) (horizon: int) (prior: Belief) : Totals =
    {
        Rounds = rounds horizon prior
        Regret = cumulativeRegret policy horizon prior
        Squared = poweredRegret 2R policy horizon prior
    }

let internal cauchySchwarz (totals: Totals) : Claim =
    totals.Regret ** 2R <== totals.Squared * totals.Rounds

/// The step from Cauchy's and Jensen's inequalities, free of roots so that it can be checked on fractions.
let cauchyStep (policy: Policy) (horizon: int) (prior: Belief) : Claim =
    cauchySchwarz (totals policy horizon prior)

/// R_T ≤ √(R²·T), given the policy's squared regret R².
let regretBound (squaredRegret: Real) (policy: Policy) (horizon: int) (prior: Belief) : Claim =
    cumulativeRegret policy horizon prior
    <== sqrt (squaredRegret * rounds horizon prior)

/// The Hölder form for a power p above 1, with the sum of r^p cut off at the horizon, which only sharpens it.
let holderBound (power: Real) (policy: Policy) (horizon: int) (prior: Belief) : Claim =
    cumulativeRegret policy horizon prior
    <== rounds horizon prior ** (1R - 1R / power)
        * poweredRegret power policy horizon prior ** (1R / power)

/// A policy's value is the squared regret of its first T rounds, plus its expected value after them.
let internal valueIsSumOverRounds (solved: Solved) (horizon: int) (prior: Belief) : Claim =
    let rec valueAfter (rounds: int) (belief: Belief) =
        if belief.IsUnspecified then
            symbol $"""E[{solved.Value(Unspecified("π_T", armCount belief))}]"""
        elif rounds = 0 then
            solved.Value belief
        else
            afterRound (valueAfter (rounds - 1)) belief (solved.Policy belief)

    solved.Value prior
    === poweredRegret 2R solved.Policy horizon prior + valueAfter horizon prior
