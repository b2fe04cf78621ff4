/// What can be concluded when a run ends: simple regret, declared winners and bias.
module Properties.ConclusionTests

open System
open Expecto
open FsCheck.FSharp
open R2Bandit
open R2Bandit.Beliefs
open Properties.Checks
open Properties.SampleArms
open Properties.SmallBandits

let private exact (arms: Belief list) (text: string) (horizon: int) (truth: float array) (level: float) =
    (curveOf arms (Policy.Parse text) (RegretOptions(horizon, Truth = truth, Declare = Nullable level))).Conclusions

/// Every way that a run of Bernoulli arms can go, with its chance and its last beliefs.
let rec private runs (policy: Policy) (truth: float array) (left: int) (chance: float, arms: Belief list) =
    if left = 0 then
        [ chance, arms ]
    else
        [
            for arm, share in List.indexed (sharesOf policy.Definition arms) do
                let rate = if isNull truth then arms[arm].Mean else truth[arm]

                for reward, likelihood in [ 0.0, 1.0 - rate; 1.0, rate ] do
                    if share * likelihood > 0.0 then
                        let later = List.updateAt arm (arms[arm].Observe reward) arms
                        yield! runs policy truth (left - 1) (chance * share * likelihood, later)
        ]
        |> List.groupBy snd
        |> List.map (fun (ending, ways) -> List.sumBy fst ways, ending)

let private expectEnumerated (arms: Belief list) (text: string) (horizon: int) (truth: float array) =
    let ends = runs (Policy.Parse text) truth horizon (1.0, arms)
    let found = exact arms text horizon truth 0.71

    let expected (quantity: Belief list -> float) =
        ends |> List.sumBy (fun (chance, last) -> chance * quantity last)

    let loss (last: Belief list) =
        List.zip (allocationOf Policy.Greedy last) (List.ofSeq (summarize last).Regret)
        |> List.mapi (fun arm (share, regret) ->
            share
            * (if isNull truth then
                   regret
               else
                   Array.max truth - truth[arm]))
        |> List.sum

    expectWithin 1e-9 found.SimpleRegret (expected loss) "simple regret"

    for arm in 0 .. arms.Length - 1 do
        let wins last =
            if (summarize last).ProbabilityBest[arm] >= 0.71 then
                1.0
            else
                0.0

        let ifPulled (quantity: Belief -> float) =
            expected (fun last -> if last[arm].Pulls > 0L then quantity last[arm] else 0.0)

        expectWithin 1e-12 found.Declared[arm] (expected wins) "declared"

        if isNull truth then
            Expect.isNull found.Bias "no truth, no bias"
        elif ifPulled (fun _ -> 1.0) = 0.0 then
            Expect.isTrue (Double.IsNaN found.Bias[arm]) "an arm that is never pulled has no average"
        elif not arms[arm].IsKnown || text = "ucb1" then
            let average = ifPulled (fun last -> last.TotalReward / float last.Pulls)
            expectWithin 1e-12 found.Bias[arm] (average / ifPulled (fun _ -> 1.0) - truth[arm]) "bias"

let private lateBeliefs =
    let near (family: float -> float -> Belief) =
        gen {
            let! count = Gen.choose (3, 12)
            let arm = Gen.map2 family (Gen.elements [ 3.0; 12.0; 40.0; 900.0 ])
            let! leader = arm (Gen.elements [ 0.7; 0.8; 0.95 ])

            let! others =
                Gen.listOfLength (count - 1) (arm (Gen.elements [ 0.1; 0.34; 0.5; 0.62 ]))

            return leader :: others
        }

    Gen.oneof
        [
            near (fun count mean -> beta (count * mean) (count * (1.0 - mean)))
            near (fun count mean -> normal mean (0.2 / count))
            near (fun count mean -> Belief.FromGamma(4.0 * count * mean, count))
        ]

[<Tests>]
let tests =
    testList
        "conclusions"
        [
            test "they have the values that were computed independently" {
                let found = exact (uniform 2) "ts" 20 [| 0.3; 0.5 |] 0.93
                expectWithin 1e-12 found.SimpleRegret 0.03800544984989528 "simple regret"
                expectAllWithin 1e-12 found.Declared [ 0.007358589778397964; 0.2035728249262407 ] "declared"
                expectAllWithin 1e-12 found.Bias [ -0.061230231824203535; -0.03380741430608181 ] "bias"
            }
            test "they are those of every run, one by one" {
                for arms, text, horizon in
                    [
                        [ beta 1.0 2.0; beta 0.5 0.5 ], "ts", 7
                        [ beta 1.0 1.0; beta 2.0 1.0; beta 1.0 1.0 ], "even", 6
                        [ known 0.5; beta 1.0 1.0; beta 2.0 3.0 ], "ucb1", 8
                        [ beta 1.0 1.0; known 0.2; beta 1.0 1.0 ], "greedy", 8
                    ] do
                    expectEnumerated arms text horizon null
                    expectEnumerated arms text horizon (Array.truncate arms.Length [| 0.5; 0.2; 0.65 |])
            }
            test "simulations agree with exact results within their errors" {
                let counts = [ Belief.FromGamma(1.0, 1.0); Belief.FromGamma(2.0, 1.0) ]

                for arms, text, horizon, truth in
                    [
                        uniform 3, "ts", 18, [| 0.2; 0.5; 0.8 |]
                        uniform 3, "epsilon:0.5", 18, null
                        counts, "kg", 5, [| 1.0; 1.5 |]
                        counts, "ts", 3, null
                    ] do
                    let options =
                        SimulationOptions(horizon, Truth = truth, Declare = Nullable 0.8, Trials = 20_000)

                    let run =
                        Simulator.Run(arms, [ Policy.Parse text ], options).Policies[0].Conclusions

                    let wanted = exact arms text horizon truth 0.8
                    expectWithin (4.0 * run.SimpleRegretError.Value) run.SimpleRegret wanted.SimpleRegret text

                    for arm in 0 .. arms.Length - 1 do
                        expectWithin (4.0 * run.DeclaredError[arm] + 2e-4) run.Declared[arm] wanted.Declared[arm] text

                        if not (isNull truth) then
                            expectWithin (4.0 * run.BiasError[arm]) run.Bias[arm] wanted.Bias[arm] text
            }
            forAll "the quick tests for a winner agree with quadrature, close to the level too" 300 lateBeliefs
            <| fun arms ->
                let chances = (summarize arms).ProbabilityBest
                let belief, highest = IndependentBeliefs(Array.ofList arms), Seq.max chances

                for level in
                    [
                        0.55
                        0.95
                        highest - 0.0031
                        highest + 0.0031
                        highest - 1e-5
                        highest + 1e-5
                    ] do
                    if level > 0.5 && level < 1.0 then
                        let expected = Seq.tryFindIndex (fun chance -> chance >= level) chances
                        let winner = Evaluators.WinnerTest(belief, level).Winner belief
                        Expect.equal winner (defaultArg expected -1) $"at {level}"

            test "a chance that equals the level is declared" {
                // Beta(3, 1) beats Beta(1, 3) with a chance of exactly 0.95.
                let found = exact (uniform 2) "index:-pulls" 4 [| 1.0; 0.0 |] 0.95
                expectAllWithin 1e-15 found.Declared [ 1.0; 0.0 ] "declared"
            }
            test "asking for them changes no other digit" {
                let options = SimulationOptions(30, Trials = 100)

                let regrets (level: Nullable<float>) =
                    let asked =
                        SimulationOptions(options.Horizon, Trials = options.Trials, Declare = level)

                    let run = Simulator.Run(uniform 3, [ Policy.Ids ], asked).Policies[0]
                    List.ofSeq run.CumulativeRegret, List.ofSeq run.MeanPulls, run.WrongArmRate

                Expect.equal (regrets (Nullable 0.9)) (regrets (Nullable())) "results"
            }
            test "a level that two arms could reach is refused" {
                for level in [ 0.5; 1.0; 95.0; nan ] do
                    expectRefused [ "above 0.5 and below 1" ] (fun () -> RegretOptions(5, Declare = Nullable level))
            }
        ]
