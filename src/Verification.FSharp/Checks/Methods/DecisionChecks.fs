/// Decisions from an experiment's data, for one pull and for a batch.
module internal R2Bandit.Verification.DecisionChecks

open FsCheck.FSharp
open R2Bandit.Methods
open R2Bandit.Spec
open R2Bandit.Verification.Judge

/// Each arm's successes and trials.
type private Counts = (int * int) list

let private experiments: Cases<Counts> =
    let arm =
        gen {
            let! trials = Gen.choose (10, 200)
            let! successes = Gen.choose (trials / 4, trials / 3)
            return successes, trials
        }

    let describe (counts: Counts) =
        String.concat " " [ for successes, trials in counts -> $"%d{successes}/%d{trials}" ]

    Cases(Gen.choose (2, 4) |> Gen.bind (fun count -> Gen.listOfLength count arm), (fun _ -> Seq.empty), describe)

let private data (counts: Counts) : R2Bandit.ArmData list =
    counts
    |> List.mapi (fun k (successes, trials) -> R2Bandit.ArmData.Binary($"arm %d{k}", successes, trials))

/// The belief after that many successes and failures, from flat priors.
let private posteriors (counts: Counts) : Belief =
    let observe (successes: int, trials: int) =
        List.init trials (fun trial -> if trial < successes then 1R else 0R)
        |> List.fold Arms.update (Beta(1R, 1R))

    Independent(List.map observe counts)

let private shares (arms: R2Bandit.ArmDecision list) : Allocation =
    [ for arm in arms -> Float arm.Allocation ]

let private batches (low: int) (high: int) : Cases<Real> =
    Cases.numbers "B" (fun _ -> false) (Numbers.magnitude low high)

/// With a floor, and with the lowest rate as the best: a failure is then the reward.
let private followsPosterior (via: Via) (order: Real list -> Real list) (counts: Counts) : Claim =
    let floor = 1R / 10R

    let options =
        R2Bandit.DecisionOptions(Policy = R2Bandit.Policy.ThompsonSampling, Floor = float floor, Minimize = true)

    let arms = via.Decide options (data counts)

    let failures =
        posteriors [ for successes, trials in counts -> trials - successes, trials ]

    let free = 1R - floor * Real.ofInt counts.Length

    let below (arm: Arm) (point: float) =
        (Thompson.thompson (Independent [ arm; Known(Float point) ])).[1]

    Claim.All
        [
            allEqual (order (shares arms)) [ for chance in Thompson.thompson failures -> floor + free * chance ]
            allEqual [ for arm in arms -> Float arm.ExpectedLoss ] (Beliefs.armRegrets failures)
            for arm, belief in List.zip arms (Bridge.armsOf (posteriors counts)) do
                let struct (low, high) = arm.Interval
                allEqual [ below belief low; below belief high ] [ 1R / 40R; 39R / 40R ]
        ]

/// The ratio is quasiconvex, so a plan that no shift between two arms improves is its minimiser.
let private minimisesInformationRatio (via: Via) (scale: Real) (batch: Real, counts: Counts) : Claim =
    let arms =
        via.Decide (R2Bandit.DecisionOptions(Policy = R2Bandit.Policy.Ids, Batch = int (float batch))) (data counts)

    let q, ratio =
        shares arms, Batches.informationRatio (scale * batch) (posteriors counts)

    Claim.All
        [
            Batches.roundsFairly batch q [ for arm in arms -> Real.ofInt arm.Next.Value ]
            for giver, taker in List.allPairs [ 0 .. q.Length - 1 ] [ 0 .. q.Length - 1 ] do
                for part in [ 1R / 2R; 1R / 500R ] do
                    let less = List.updateAt giver ((1R - part) * q[giver]) q
                    ratio q <== ratio (List.updateAt taker (less[taker] + part * q[giver]) less)
        ]

/// The second arm's distance behind in standard deviations, and the two counts in thousands.
let private duels: Cases<Real * (int * int)> =
    Cases.both
        (Cases.numbers "z" (fun _ -> false) (Gen.choose (1, 15) |> Gen.map (fun tenths -> Real.fraction tenths 10)))
        (Cases.both (Cases.wholeBetween "n1/1000" 10 50) (Cases.wholeBetween "n2/1000" 10 50))

let private minimisesLookAhead
    (via: Via)
    (order: Real list -> Real list)
    (batch: Real, (z: Real, (first: int, second: int)))
    : Claim =
    let counts = [ 1000 * first; 1000 * second ]

    let means =
        [ float z * sqrt (List.sumBy (fun count -> 1.0 / float count) counts); 0.0 ]

    let arms =
        List.mapi2 (fun k (count: int) mean -> R2Bandit.ArmData.Numeric($"arm %d{k}", count, mean, 1.0)) counts means

    let plan = via.Decide (R2Bandit.DecisionOptions(Batch = int (float batch))) arms

    let belief =
        Independent(
            List.map2 (fun (count: int) mean -> Gaussian(Float mean, Float(1.0 / float count), 1R)) counts means
        )

    let ratio = Batches.lookAheadRatio batch Internals.limitValue.Value belief

    let least =
        List.min
            [
                for step in 0..25 do
                    let share = Real.fraction step 25 ** 2R in ratio [ 1R - share; share ]
            ]

    ratio (order (shares plan)) <== least

let all: Check list =
    [
        checkMethod
            (PlayMethod.Direct, "batches/one-pull", amplified, 10)
            experiments
            followsPosterior
            id
            [ "swapped arms", List.rev ]
        checkMethod
            (PlayMethod.BatchIds,
             "batches/ids",
             relative 1e-7 "1e-7 of the ratio: the plan is found by a root search",
             12)
            (Cases.both (batches 1 5) experiments)
            minimisesInformationRatio
            1R
            [ "the plan for twice the batch", 2R ]
        checkMethod
            (PlayMethod.BatchR2, "batches/r2", relative 1e-2 "1% of the ratio: the plan integrates coarsely", 6)
            (Cases.both (batches 4 6) duels)
            minimisesLookAhead
            id
            [ "swapped arms", List.rev ]
    ]
