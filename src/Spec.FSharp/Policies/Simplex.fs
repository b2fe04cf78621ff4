/// Minimising over allocations, and the tie rule.
/// Some minimiser mixes at most two arms, so it is enough to try each arm and the best mix of each pair.
module internal R2Bandit.Spec.Simplex

/// Two arms: the leader has the higher mean, and pulling the rival in its place costs the gap.
type Edge =
    {
        Leader: int
        Rival: int
        Gap: Real
        LeaderRegret: Real
    }

type Problem =
    {
        Means: Real list
        Regrets: Real list
        Objective: Allocation -> Real
        /// The rival's weight where the objective is stationary along an edge. Outside (0, 1) an end is best.
        Stationary: Edge -> Real
    }

let only (count: int) (arm: int) : Allocation =
    List.init count (fun k -> if k = arm then 1R else 0R)

/// The average of the options with the least score.
let private averageOfBest (score: Allocation -> Real) (options: Allocation list) : Allocation =
    let scores = List.map score options

    let best =
        [
            for q, each in List.zip options scores do
                if Real.tied each (List.min scores) then
                    q
        ]

    [
        for shares in List.transpose best -> List.sum shares / Real.ofInt best.Length
    ]

/// Splits evenly among the arms with the highest score.
let highest (scores: Real list) : Allocation =
    if List.exists Real.isSymbolic scores then
        entriesOf scores.Length (binder "argmax" "q" (dot (symbols scores.Length $"q_#") scores))
    else
        List.init scores.Length (only scores.Length)
        |> averageOfBest (fun q -> -dot q scores)

let private edges (problem: Problem) : Edge list =
    let arms = List.indexed problem.Means

    [
        for (leader, high), (rival, low) in List.allPairs arms arms do
            if high > low && not (Real.tied high low) then
                {
                    Leader = leader
                    Rival = rival
                    Gap = high - low
                    LeaderRegret = problem.Regrets[leader]
                }
    ]

/// The allocations, of at most two arms each, among which a minimiser lies.
let candidates (problem: Problem) : Allocation list =
    let count = problem.Means.Length

    let mixes =
        [ for edge in edges problem -> edge, problem.Stationary edge ]
        |> List.filter (fun (_, weight) -> weight > 0R && weight < 1R)

    let mix (edge: Edge, weight: Real) =
        List.replicate count 0R
        |> List.updateAt edge.Rival weight
        |> List.updateAt edge.Leader (1R - weight)

    // A mix beats its own ends, even where rounding hides by how much.
    let beaten = mixes |> List.collect (fun (edge, _) -> [ edge.Leader; edge.Rival ])

    List.map (only count) (List.except beaten [ 0 .. count - 1 ])
    @ List.map mix mixes

let isSymbolic (problem: Problem) : bool =
    List.exists Real.isSymbolic problem.Regrets

let private bind (operator: string) (problem: Problem) : Real =
    binder operator "q" (problem.Objective(symbols problem.Means.Length $"q_#"))

let minimum (problem: Problem) : Real =
    if isSymbolic problem then
        bind "min" problem
    else
        candidates problem |> List.map problem.Objective |> List.min

/// Tied minimisers are averaged.
let argmin (problem: Problem) : Allocation =
    if isSymbolic problem then
        entriesOf problem.Means.Length (bind "argmin" problem)
    else
        averageOfBest problem.Objective (candidates problem)

/// Where r(q)^p + q·costs is stationary.
let balance (power: Real) (costs: Real list) (edge: Edge) : Real =
    let leader, rival = costs[edge.Leader], costs[edge.Rival]

    if leader > rival && not (Real.tied leader rival) then
        let regret = ((leader - rival) / (power * edge.Gap)) ** (1R / (power - 1R))
        (regret - edge.LeaderRegret) / edge.Gap
    else
        0R

/// r(q)^p + q·costs.
let penalised (power: Real) (costs: Real list) (belief: Belief) : Problem =
    {
        Means = Beliefs.means belief
        Regrets = Beliefs.armRegrets belief
        Objective = fun q -> Regret.regret belief q ** power + dot q costs
        Stationary = balance power costs
    }

/// No cost for no gain is free: there is nothing left to learn.
let perUnit (cost: Real) (gain: Real) : Real = if cost = 0R then 0R else cost / gain

/// r(q)^p / q·gains.
let ratio (power: Real) (gains: Real list) (belief: Belief) : Problem =
    let stationary (edge: Edge) =
        let leader, rival = gains[edge.Leader], gains[edge.Rival]

        if rival > leader then
            (edge.LeaderRegret / edge.Gap - power * leader / (rival - leader))
            / (power - 1R)
        else
            0R

    {
        Means = Beliefs.means belief
        Regrets = Beliefs.armRegrets belief
        Objective = fun q -> perUnit (Regret.regret belief q ** power) (dot q gains)
        Stationary = stationary
    }
