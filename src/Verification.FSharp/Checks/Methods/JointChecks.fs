/// Joint priors: the library's beliefs and methods against the spec's Bayes' rule and Bellman equation.
module internal R2Bandit.Verification.JointChecks

open FsCheck.FSharp
open R2Bandit.Methods
open R2Bandit.Spec
open R2Bandit.Spec.Scenarios
open R2Bandit.Verification.Judge

let private floats (values: Real list) : float array =
    [| for value in values -> float value |]

let private rows (values: Real list list) : System.Collections.Generic.IReadOnlyList<float> array =
    [| for row in values -> floats row |]

let private toLibrary (model: Model) : R2Bandit.JointPrior =
    let kind, noise =
        match model.Shown with
        | Shown.Bernoulli -> R2Bandit.RewardKind.Bernoulli, 1R
        | Shown.Gaussian noise -> R2Bandit.RewardKind.Gaussian, noise
        | Shown.Poisson -> R2Bandit.RewardKind.Poisson, 1R
        | Shown.Exact -> R2Bandit.RewardKind.Exact, 1R

    let means, weights =
        List.unzip [ for each in model.Scenarios -> each.Means, each.Probability ]

    R2Bandit.JointPrior.FromScenarios(rows means, floats weights, kind, float noise, floats model.Payoffs)

let private solve (policies: string list) (prior: R2Bandit.JointPrior) : R2Bandit.Solution =
    R2Bandit.Solver.Solve(prior, List.map R2Bandit.Policy.Parse policies, null, Library.oneThread)

/// Means are few, so scenarios often share one. The payoffs keep arms from tying, where the spec favours the later arm.
let private models (shown: Shown list) (scenarios: int) (arms: int) : Cases<Model> =
    let draw =
        gen {
            let! law = Gen.elements shown
            let! weights = Gen.listOfLength scenarios (Numbers.whole 1 4)

            let! means =
                Gen.listOfLength scenarios (Gen.listOfLength arms (Gen.elements [ 1R / 5R; 1R / 2R; 7R / 10R ]))

            // Two scenarios differ on the best arm, so that there is something to learn.
            let favouring (arm: int) (row: Real list) =
                if arm < 2 then List.updateAt arm (9R / 10R) row else row

            let scenario (weight: Real) (row: Real list) = { Probability = weight; Means = row }

            return
                {
                    Shown = law
                    Payoffs = List.init arms (fun arm -> 1R + Real.fraction arm 23)
                    Scenarios = List.map2 scenario (Numbers.normalised weights) (List.mapi favouring means)
                }
        }

    Cases(
        draw,
        (fun _ -> Seq.empty),
        fun model -> $"%A{model.Shown}, payoffs %s{Display.vector Display.full model.Payoffs}; {Finite model.Scenarios}"
    )

/// The library's posterior after a pull has the spec's chances and IDS's shares.
let private updatesScenarios (pulled: int) (model: Model) : Claim =
    let shown =
        if model.Shown.IsExact then
            model.Scenarios.Head.Means[1]
        else
            1R

    let later = belief (posterior model 1 shown)
    let found = (toLibrary model).Observe(pulled, 1L, float shown)

    let sharesOf (policy: R2Bandit.Policy) =
        Library.reals (R2Bandit.Solver.Prepare(found, policy).AllocateAt found)

    Claim.All
        [
            allEqual (Library.reals (Seq.map (fun (arm: R2Bandit.Belief) -> arm.Mean) found)) (Beliefs.means later)
            allEqual (sharesOf R2Bandit.Policy.ThompsonSampling) (Thompson.thompson later)
            allEqual (sharesOf R2Bandit.Policy.Ids) (Ids.ids later)
        ]

/// Each later belief is solved afresh. R2's value is the least look-ahead, and another's is that of its own shares.
let private solvesBellman (policies: string list) (via: Via) (factor: Real) (model: Model) : Claim =
    let solved = memoised (fun _ -> toLibrary >> solve policies >> _.Policies)

    forEach policies (fun policy ->
        let result (at: Model) =
            (solved at)[List.findIndex ((=) policy) policies]

        let each (quantity: Model -> Real) =
            List.init model.Payoffs.Length (afterPull quantity model)

        via.Require (result model).Method
        let problem = Simplex.penalised 2R (each (result >> Library.valueOf)) (belief model)

        let expected =
            match policy with
            | "r2" -> Simplex.minimum problem
            | "ts" -> problem.Objective(Thompson.thompson (belief model))
            | _ -> problem.Objective(Ids.ids (belief model))

        let allowance =
            Library.errorOf (result model)
            + List.max (each (result >> Library.errorOf))
            + Float 1e-12

        areWithin allowance (factor * Library.valueOf (result model)) expected)

let private features: Cases<Real list> =
    Cases.vectors
        "features"
        (Gen.listOfLength 4 (Numbers.tenths 1 20)
         |> Gen.map (List.mapi (fun at x -> x + Real.fraction (at * at) 47)))

/// Two arms with two features each, after two pulls.
let private updatesGaussians (noise: Real) (entries: Real list) : Claim =
    let table = List.chunkBySize 2 entries
    let pulls = [ 0, 3R / 2R; 1, -1R ]

    let later =
        List.fold
            (fun model (k, y) -> JointGaussians.posterior model k y)
            (JointGaussians.linear 1R 4R noise table)
            pulls

    let prior =
        R2Bandit.JointPrior.FromFeatures(rows table, R2Bandit.Belief.FromGaussian(1, 4, 2))

    let found =
        List.fold (fun (at: R2Bandit.JointPrior) (k, y: Real) -> at.Observe(k, 1L, float y)) prior pulls

    let summary, gap =
        found.Joint.Copy().Summarize(), JointGaussians.gapAgainstZero later

    Claim.All
        [
            allEqual
                (Library.reals [ found[0].Variance; found[1].Variance ])
                [ later.Covariance[0][0]; later.Covariance[1][1] ]
            allEqual (Library.reals summary.ProbabilityBest) (Beliefs.probabilityBest gap)
            allEqual (Library.reals summary.Regret) (Beliefs.armRegrets gap)
        ]

/// At a correlation of −1 either pull teaches the same, so Thompson Sampling's value is a sum over the rounds. Its regret
/// is s·φ(z), whose square has a closed mean. The terms fall like n^(−3/2), which gives the tail.
let private sumsOpposedArms (via: Via) (factor: Real) (lead: Real) : Claim =
    let rounds, prior =
        2000, JointGaussians.correlated -1R 1R [ Float(float lead); Float 0.0 ] [ Float 1.0; Float 1.0 ]

    let term (model: JointGaussians.Model) =
        let now = float (JointGaussians.gapVariance model)
        let spread = 2.0 * float (JointGaussians.gapVariance prior) - now

        now * sqrt (now / spread) * exp (-(float lead ** 2.0) / spread)
        / (2.0 * System.Math.PI)

    let terms =
        List.scan (fun model _ -> JointGaussians.posterior model 0 0R) prior [ 1..rounds ]
        |> List.map term

    let arms =
        [
            R2Bandit.Belief.FromGaussian(float lead, 1)
            R2Bandit.Belief.FromGaussian(0, 1)
        ]

    let result =
        (solve [ "ts" ] (R2Bandit.JointPrior.FromCorrelation(arms, -1))).Policies[0]

    via.Require result.Method

    areWithin
        (Library.errorOf result)
        (factor * Library.valueOf result)
        (Float(List.sum terms + 2.0 * float rounds * List.last terms))

/// With equal deviations a positive correlation is a shift that all arms share, which changes no arm's chance.
let private drawsFindTheBest (correlation: Real) (lead: Real) : Claim =
    let means = [ lead; 0R; -1R / 2R ]
    let arms = [ for mean in means -> R2Bandit.Belief.FromGaussian(float mean, 1) ]
    let found = solve [ "ts" ] (R2Bandit.JointPrior.FromCorrelation(arms, 0.6))

    let alone =
        Independent [ for mean in means -> Gaussian(mean, 1R - correlation, 1R) ]

    let isClose = areWithin (Float found.ProbabilityBestError.Value)
    Claim.All(List.map2 isClose (Library.reals found.ProbabilityBest) (Beliefs.probabilityBest alone))

let private leads: Cases<Real> = Cases.between "lead" 0 1

let private digits: Tolerance =
    { relative 1e-9 "1e-9: rounding" with
        Floor = 1e-3
    }

let all: Check list =
    let ownError = stated "the library's own errors"
    let anyLaw = [ Shown.Bernoulli; Shown.Gaussian(1R / 4R); Shown.Poisson ]

    [
        checkWith ("ids/scenarios", digits, 20) (models anyLaw 4 3) updatesScenarios 1 [ "another arm pulled", 0 ]
        checkMethod
            (ValueMethod.Recursion, "bellman-equation/noise-free", ownError, 10)
            (models [ Shown.Exact ] 5 3)
            (solvesBellman [ "r2"; "ts"; "ids" ])
            1R
            (tooHigh 1)
        checkMethod
            (ValueMethod.LogOddsGrid, "bellman-equation/log-odds", ownError, 2)
            (models [ Shown.Bernoulli ] 2 2)
            (solvesBellman [ "r2"; "ts" ])
            1R
            (tooHigh 1)
        checkWith ("gaussian-bellman/features", digits, 20) features updatesGaussians 2R [ "half the noise", 1R ]
        checkMethod
            (ValueMethod.GaussianLadder, "gaussian-bellman/correlated", ownError, 1)
            leads
            sumsOpposedArms
            1R
            (tooHigh 1)
        checkSparingly
            ("thompson-many-arms/draws", ownError, 1)
            leads
            drawsFindTheBest
            (3R / 5R)
            [ "less correlation", 1R / 2R ]
    ]
