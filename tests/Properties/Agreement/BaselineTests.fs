/// The baselines and the policies written as expressions, against the spec and against each other.
module Properties.BaselineTests

open System
open Expecto
open FsCheck.FSharp
open R2Bandit
open R2Bandit.Beliefs
open R2Bandit.Verification
open Properties.Checks
open Properties.SampleArms
open Properties.SmallBandits

let private gamma shape rate = Belief.FromGamma(shape, rate)
let private real = Spec.Real.ofFloat
let private joint (arms: Belief list) = IndependentBeliefs(Array.ofList arms)

let private gaussianArm =
    Gen.map2 normal (Gen.elements [ -0.7; 0.0; 0.4; 0.45 ]) (Gen.elements [ 0.1; 0.5; 1.0 ])

let private gammaArm =
    Gen.map2 gamma (Gen.elements [ 1.0; 2.0; 3.5 ]) (Gen.elements [ 1.0; 2.0; 4.0 ])

/// Two unknown arms of one family, and up to so many more, some of them known.
let private bandit (more: int) (families: FsCheck.Gen<Belief> list) =
    gen {
        let! arm = Gen.elements families
        let! count = Gen.choose (0, more)
        let! pair = Gen.listOfLength 2 arm
        let! others = Gen.listOfLength count (Gen.oneof [ arm; Gen.constant (known 0.55) ])
        return pair @ others
    }

let private anyFamily = bandit 2 [ betaArm; gaussianArm; gammaArm ]

/// The shares after some rounds of a run.
let private sharesAt (played: int) (horizon: int) (text: string) (arms: Belief list) =
    let now =
        Situation(joint arms, Played = Nullable(int64 played), Rounds = Nullable horizon, StartsAtPrior = true)

    let shares = Array.zeroCreate<float> arms.Length
    (Policy.Parse text).Definition.NewRule(arms.Length).Invoke(now, Span shares)
    shares

let private agree tolerance text played horizon arms (expected: Spec.Allocation) =
    expectAllWithin tolerance (sharesAt played horizon text arms) (floats expected) text

let private simulate (arms: Belief list) (horizon: int) (trials: int) (policies: Policy list) =
    Simulator.Run(arms, policies, SimulationOptions(horizon, Trials = trials)).Policies

/// The same rule with nothing known of it, so that it takes the general path, and starts afresh in every round.
let private general (text: string) =
    let policy = Policy.Parse text

    let rule =
        PolicyRule(fun now shares -> policy.Definition.NewRule(shares.Length).Invoke(now, shares))

    Policy.FromRule("general", rule, policy.Traits)

let private withTheSpec =
    [
        forAll "even, epsilon and top-two" 30 anyFamily
        <| fun arms ->
            agree 1e-15 "even" 0 9 arms (Spec.Even.even (toSpec arms))
            agree 1e-15 "epsilon:0.3" 0 9 arms (Spec.GreedyEpsilon.epsilon (real 0.3) (toSpec arms))
            agree 1e-7 "top-two:0.7" 0 9 arms (Spec.TopTwo.topTwo (real 0.7) (toSpec arms))

        forAll "bayes-ucb" 40 (Gen.zip anyFamily (Gen.elements [ 0; 2; 7; 500 ]))
        <| fun (arms, t) -> agree 1e-15 "bayes-ucb" t 1000 arms (Spec.UcbBayes.bayesUcb t (toSpec arms))

        forAll
            "kl-ucb"
            60
            (Gen.zip anyFamily (Gen.listOfLength 4 (Gen.elements [ 0, 0; 1, 0; 1, 1; 5, 2; 9, 6; 40, 27 ])))
        <| fun (prior, seen) ->
            let history = List.truncate prior.Length seen

            let arms =
                List.map2 (fun (arm: Belief) (pulls, total) -> arm.Observe(int64 pulls, float total)) prior history

            Spec.UcbKl.klUcb
                [ for _ in arms -> Spec.UcbKl.divergence (Bridge.toSpec prior.Head) ]
                [ for pulls, total in history -> Spec.Real.ofInt pulls, Spec.Real.ofInt total ]
            |> agree 1e-15 "kl-ucb" 0 9 arms

        forAll "kg" 40 (Gen.zip (bandit 2 [ betaArm; gammaArm ]) (Gen.elements [ 1; 2; 12; 300 ]))
        <| fun (arms, left) ->
            let rises = Array.zeroCreate<float> arms.Length
            (joint arms).WriteRisesOfBestMean(Span rises)
            let expected = List.init arms.Length (Spec.KnowledgeGradient.rise (toSpec arms))
            expectAllWithin 1e-13 rises (floats expected) "rises"
            agree 1e-15 "kg" 3 (3 + left) arms (Spec.KnowledgeGradient.knowledgeGradient left (toSpec arms))

        forAll "kg's rise on Gaussian arms is the integral, kink and all" 10 (bandit 1 [ gaussianArm ])
        <| fun arms ->
            let rises, step = Array.zeroCreate<float> arms.Length, 0.002
            (joint arms).WriteRisesOfBestMean(Span rises)
            let belief = toSpec arms
            let best = Spec.Beliefs.means >> List.max

            let weighed (reward: Spec.Real) =
                Spec.Arms.predictive (Bridge.toSpec arms.Head) reward
                * (best (Spec.Beliefs.posterior belief 0 reward) - best belief)

            let integral =
                step * List.sumBy (real >> weighed >> float) [ -12.0 .. step .. 12.0 ]

            expectWithin 1e-7 rises[0] integral "rise"

        forAll "ids:mutual" 20 (Gen.oneof [ bandit 1 [ betaArm ]; bandit 0 [ gaussianArm; gammaArm ] ])
        <| fun arms ->
            let information = Array.zeroCreate<float> arms.Length
            MutualInformation.Write(joint arms, Span information)
            expectAllWithin 1e-7 information (floats (Spec.MutualIds.information (toSpec arms))) "information"
            agree 1e-5 "ids:mutual" 0 9 arms (Spec.MutualIds.mutualIds (toSpec arms))
    ]

let private fastPaths =
    let priors =
        [
            uniform 4
            [ beta 0.5 0.5; beta 2.0 2.0; known 0.6; beta 30.0 20.0 ]
            [ normal 0.0 1.0; normal 0.0 1.0; known 0.2 ]
            [ gamma 1.0 1.0; gamma 2.0 2.0; gamma 9.0 5.0 ]
        ]

    let expectSame arms horizon (one: Policy) (other: Policy) =
        let results = simulate arms horizon 43 [ one; other ]
        Expect.sequenceEqual results[0].CumulativeRegret results[1].CumulativeRegret $"{one} on {arms}"

    [
        test "an index of one arm, and a bound that remembers, pull as the general path does" {
            for arms in priors do
                for text in [ "index:mean+sd"; "index:1/(1+pulls)"; "bayes-ucb"; "kl-ucb" ] do
                    expectSame arms 60 (Policy.Parse text) (general text)

                expectSame arms 30 (Policy.Parse "guard:0.3:index:mean") (Policy.Parse "guard:0.3:greedy")
                expectSame arms 30 (Policy.Parse "bayes-ucb") (Policy.Parse "index:quantile(1-1/(t+1))")
        }
        test "a drawn challenger has the law that quadrature gives, however sure the leader is" {
            let cases =
                [
                    [ beta 400.0 100.0; beta 30.0 60.0; beta 100.0 130.0; beta 8.0 30.0 ]
                    [ beta 2.0 1.0; beta 0.3 0.5; known 0.4; beta 5.0 1.0 ]
                    [ known 0.9; beta 10.0 10.0; beta 4.0 8.0 ]
                    [ normal 9.0 0.2; normal 0.0 1.0; normal 2.5 0.42; known 5.3 ]
                    [ gamma 200.0 40.0; gamma 20.0 15.0; gamma 6.0 9.0 ]
                ]

            for arms in cases do
                let belief, draws = joint arms, 20_000
                let sampler = Playing.ChallengerSampler(arms[1].Family, arms.Length)

                let counts, exact =
                    Array.zeroCreate<float> arms.Length, Array.zeroCreate<float> arms.Length

                let mutable random = Mathematics.RandomStream 7UL

                for _ in 1..draws do
                    let arm = sampler.Draw(belief, 0, &random)
                    counts[arm] <- counts[arm] + 1.0 / float draws

                Policies.TopTwoPolicy.WriteChallengers(belief, 0, Span exact)
                expectAllWithin (2.0 / sqrt (float draws)) counts exact $"{arms}"
        }
        test "simulated baselines agree with their exact curves" {
            for text in [ "top-two:0.6"; "ids:mutual"; "kg"; "index:p+sd"; "ids:var"; "kl-ucb" ] do
                let arms, policy = [ beta 1.0 1.0; beta 1.0 1.0; beta 2.0 3.0 ], Policy.Parse text
                let run = (simulate arms 8 4000 [ policy ])[0]
                let exact = (curveOf arms policy (RegretOptions 8)).CumulativeRegret[7]
                expectWithin (4.0 * run.StandardError[7]) run.CumulativeRegret[7] exact text
        }
        test "top-two has a challenger when the others' chances underflow" {
            let arms = [ normal 100.0 1.0; normal 0.0 1.0; normal 0.0 2.0 ]
            expectAllWithin 1e-15 (sharesAt 0 9 "top-two:0.7" arms) [ 0.7; 0.0; 0.3 ] "the wider rival"
        }
    ]

let private expressions =
    [
        test "exact curves have the values that were computed independently" {
            for text, expected in
                [
                    "even", 3.3333333333333064
                    "epsilon:0.1", 1.172119700110815
                    "top-two:0.7", 2.5370062270766764
                    "bayes-ucb", 0.9569355552194051
                    "kl-ucb", 1.1022063637817712
                    "kg", 0.9337144201130334
                    "ids:mutual", 0.9294584838350417
                    "ids:var", 0.920090586356174
                    "index:mean+0.8*sd*sqrt(log(left))", 0.9045736873308858
                ] do
                let curve = curveOf (uniform 2) (Policy.Parse text) (RegretOptions 20)
                expectWithin 1e-10 curve.CumulativeRegret[19] expected text
        }
        test "built-in policies can be written as expressions" {
            let arms = [ beta 1.0 1.0; beta 2.0 3.0; known 0.45 ]

            for text, same in
                [
                    "index:mean", "greedy"
                    "index:emax-regret", "greedy"
                    "index:arms", "even"
                    "ids:info", "ids"
                    "index:total/max(pulls,1)+sqrt(2*log(max(t,2))/pulls)", "ucb1"
                ] do
                let regret (name: string) =
                    (curveOf arms (Policy.Parse name) (RegretOptions 9)).CumulativeRegret

                expectAllWithin 1e-10 (regret text) (regret same) text
        }
        test "an expression of the beliefs alone has a value and can be improved" {
            let values (texts: string list) =
                let options = SolveOptions(Truncation = Nullable 14)

                [
                    for result in Solver.Solve(uniform 2, List.map Policy.Parse texts, options).Policies ->
                        result.Value.Value
                ]

            expectAllWithin 1e-9 (values [ "ids:info"; "ids:info+1" ]) (values [ "ids"; "ids+1" ]) "values"

            for text in
                [
                    "index:mean+t"
                    "index:pulls"
                    "ids:total"
                    "index:left"
                    "kg"
                    "bayes-ucb"
                    "kl-ucb"
                ] do
                expectRefused [ "depends on the round" ] (fun () -> Policy.Parse $"({text})+1")
        }
        test "a decision counts the experiment's pulls as rounds" {
            let arms = [ (beta 1.0 1.0).Observe(100L, 12.0); (beta 1.0 1.0).Observe(10L, 1.0) ]
            Expect.equal (allocationOf (Policy.Parse "bayes-ucb") arms) [ 0.0; 1.0 ] "the wider arm"
            Expect.equal (sharesAt 0 9 "bayes-ucb" arms) [| 0.5; 0.5 |] "a new run starts at t = 0"
        }
        forAll
            "regularizers, indices and claims give a name one meaning"
            15
            (bandit 0 [ betaArm; gaussianArm; gammaArm ])
        <| fun arms ->
            let claimed text =
                float (Expression.quantity text (toSpec arms))

            let nu (text: string) =
                Policies.RegularizedPolicy(text).Regularizer(joint arms, nan).GetValueOrDefault nan

            let expectSame text (actual: float) (expected: float) = expectWithin 1e-7 actual expected text

            let shared =
                [
                    "pi"
                    "sign(0)"
                    "sign(p-0.2)"
                    "Phi(mean1)"
                    "phi(2*p)"
                    "-2^2^-1"
                    "min(3,p,emax)"
                    "q_ts"
                    "q_ids"
                ]

            for text in shared do
                expectSame text (nu text) (claimed text)

            let shapes =
                if arms.Head.Kind = BeliefKind.Beta then
                    [ "alpha"; "beta" ]
                else
                    []

            for stem in [ "mean"; "var"; "n"; "p"; "regret"; "info" ] @ shapes do
                let index = (Policy.Parse $"index:{stem}").Definition :?> Policies.IndexPolicy

                for arm in 0..1 do
                    let text = $"{stem}{arm + 1}"
                    expectSame text (index.Index(Situation(joint arms), arm)) (nu text)
                    expectSame text (nu text) (claimed text)

        test "a bad weight, name or information is refused" {
            expectRefused [ "from 0 to 1"; "1.5" ] (fun () -> Policy.Parse "epsilon:1.5")
            expectRefused [ "'maen'"; "Did you mean 'mean'?" ] (fun () -> Policy.Parse "index:maen")

            expectRefused [ "not a number"; "arm 2"; "beta:1,1 known:0.4" ] (fun () ->
                sharesAt 0 9 "index:n*var" [ beta 1.0 1.0; known 0.4 ])

            expectRefused [ "empty label" ] (fun () -> Policy.Parse "=ts")
            expectRefused [ "at least 0"; "beta:1,1" ] (fun () -> sharesAt 0 9 "ids:-var" (uniform 2))
        }
    ]

[<Tests>]
let tests =
    testList
        "baselines"
        [
            testList "agree with the spec" withTheSpec
            testList "fast paths" fastPaths
            testList "expressions" expressions
        ]
