/// A batch's shares against a direct search of their objective, and its whole numbers against the shares.
module Properties.BatchPlanTests

open System
open Expecto
open FsCheck.FSharp
open R2Bandit
open R2Bandit.Mathematics
open Properties.Checks

let between low high =
    Gen.choose (0, 1_000_000)
    |> Gen.map (fun step -> low + (high - low) * float step / 1e6)

let logBetween low high =
    between (log low) (log high) |> Gen.map exp

/// Arms within a few standard deviations of each other, at any count.
let closeArms count =
    gen {
        let! rate = between 0.02 0.6
        let! scale = logBetween 30.0 1e7

        let arm =
            gen {
                let! trials = logBetween scale (10.0 * scale)
                let! z = between -2.0 2.0

                let successes =
                    Math.Clamp(rate * trials + z * sqrt (rate * trials), 0.5, trials - 0.5)

                return Belief.FromBeta(successes, trials - successes)
            }

        return! Gen.arrayOfLength count arm
    }

let problems fewest most =
    Gen.zip (Gen.choose (fewest, most) |> Gen.bind closeArms) (logBetween 2.0 1e8 |> Gen.map int)

let plan policy batch (arms: Belief array) =
    SampleArms.sharesOf (Solver.PrepareBatch(arms, policy, batch)) arms
    |> Array.ofList

let informationRatio (arms: Belief array) batch =
    let summary = Posterior.Summarize(ReadOnlySpan arms)

    fun (shares: float array) ->
        let sum term = Array.sum (Array.mapi term shares)

        let crowding arm share =
            1.0 + share * float (batch - 1) / (arms[arm].Count + 1.0)

        sum (fun arm share -> share * summary.Regret[arm]) ** 2.0
        / sum (fun arm share -> share * summary.Information[arm] / crowding arm share)

/// Gaussian arms whose second trails by z deviations, and a batch from a fifth to a hundred times their counts.
let posteriors =
    gen {
        let! z = Gen.oneof [ between 0.0 0.05; between 0.0 1.5 ]
        let! count1 = logBetween 1e4 5e4
        let! count2 = logBetween 1e4 5e4
        let! noise2 = Gen.elements [ 1.0; 4.0 ]
        let! batch = logBetween 1e4 1e6
        let gap = z * sqrt (1.0 / count1 + noise2 / count2)

        return
            [|
                Belief.FromGaussian(gap, 1.0 / count1)
                Belief.FromGaussian(0.0, noise2 / count2, noise2)
            |],
            int batch
    }

/// r² / (V − E V after the batch), by a plain sum over a fine grid of the gap's drift.
let lookAheadRatio (arms: Belief array) batch =
    let values =
        Methods.Ladders.GaussianLimit.OfR2(arms[0].NoiseVariance, arms[1].NoiseVariance, RunControl())

    let regrets = Posterior.Summarize(ReadOnlySpan arms).Regret
    let gap = arms[0].Mean - arms[1].Mean

    fun share ->
        let after arm part =
            arms[arm].NoiseVariance / (arms[arm].Count + part * float batch)

        let first, second = after 0 (1.0 - share), after 1 share
        let drift = sqrt (arms[0].Variance + arms[1].Variance - first - second)

        let term x =
            0.02 * Normal.Density x * values.At(gap + drift * x, first, second).Value

        let later = List.sumBy term [ -7.0 .. 0.02..7.0 ]

        (regrets[0] + share * gap) ** 2.0
        / (values.At(gap, arms[0].Variance, arms[1].Variance).Value - later)

let apportion (shares: float array) batch uniform floor =
    let pulls = Array.zeroCreate shares.Length

    Allocations.Apportion(
        ReadOnlySpan shares,
        batch,
        uniform,
        Span pulls,
        ReadOnlySpan(Array.create shares.Length floor)
    )

    pulls

let mixes =
    Gen.oneof [ Gen.constant 0.0; Gen.constant 1.0; logBetween 1e-6 1.0 ]
    |> Gen.nonEmptyListOf
    |> Gen.map (List.truncate 20)
    |> Gen.map (fun weights -> [| for weight in 1.0 :: weights -> weight / (1.0 + List.sum weights) |])

let batches = logBetween 1.0 2e9 |> Gen.map int

let uniforms =
    Gen.oneof [ Gen.elements [ 0.0; Math.BitDecrement 1.0 ]; between 0.0 0.999 ]

let shares =
    [
        forAll "no shift between two arms improves the IDS plan" 150 (problems 2 6) (fun (arms, batch) ->
            let planned = plan Policy.Ids batch arms
            let ratio = informationRatio arms batch
            expectWithin 1e-12 (Array.sum planned) 1.0 "total"

            for giver, taker in List.allPairs [ 0 .. arms.Length - 1 ] [ 0 .. arms.Length - 1 ] do
                for part in [ 1.0; 0.1; 1e-3 ] do
                    let shifted = Array.copy planned
                    shifted[giver] <- shifted[giver] - part * planned[giver]
                    shifted[taker] <- shifted[taker] + part * planned[giver]
                    Expect.isGreaterThan (ratio shifted) ((1.0 - 1e-7) * ratio planned) $"{giver} to {taker}")

        forAll "the R2 plan is within 1% of the best look-ahead" 60 posteriors (fun (arms, batch) ->
            let ratio = lookAheadRatio arms batch
            let least = List.min [ for step in 0..60 -> ratio ((float step / 60.0) ** 2.0) ]
            Expect.isLessThan (ratio (plan Policy.R2 batch arms).[1]) (1.01 * least) "the plan's ratio")

        test "a small batch has R2's mix for one pull, down to a tiny share" {
            for z, count in [ 0.5, 4e4; 2.0, 1e5; 4.0, 1e6 ] do
                let gap = z * sqrt (1.0 / count + 1e-4)

                let arms =
                    [| Belief.FromGaussian(gap, 1.0 / count); Belief.FromGaussian(0.0, 1e-4) |]

                expectRelative 0.02 (plan Policy.R2 2 arms).[1] (plan Policy.R2 1 arms).[1] $"at z = {z}"
        }

        test "a small batch has IDS's mix for one pull" {
            let arms =
                [|
                    for mean, sd in [ 0.0, 1.0; 0.9, 0.1; -1.0, 1.5 ] -> Belief.FromGaussian(mean, sd * sd, 1e9)
                |]

            expectAllWithin 1e-5 (plan Policy.Ids 2 arms) (SampleArms.sharesOf (Policies.IdsPolicy()) arms) "shares"
        }

        forAll "the order of the arms is no matter" 50 (problems 2 5) (fun (arms, batch) ->
            let policy = Decision.DefaultPolicy arms.Length
            expectAllWithin 1e-6 (plan policy batch (Array.rev arms)) (Array.rev (plan policy batch arms)) "shares")

        test "known, hopeless and settled arms leave a proper mix" {
            let beta = Belief.FromBeta

            for policy in [ Policy.Ids; Policy.R2 ] do
                Expect.equal (plan policy 100 [| beta (1.0, 1e6); beta (1e6, 1.0) |]) [| 0.0; 1.0 |] "a certain winner"
                Expect.equal (plan policy 100 [| Belief.FromKnown 0.4; Belief.FromKnown 0.4 |]) [| 0.5; 0.5 |] "a tie"
                let beside = plan policy 100 [| Belief.FromKnown 0.7; beta (5.0, 5.0) |]
                Expect.isTrue (beside[1] > 0.0 && beside[1] < 0.5) $"an unknown arm is tried a little: {beside[1]}"
        }

        test "planned batches lose less than Thompson Sampling's" {
            for count in [ 2; 4 ] do
                let arms = Array.create count (Belief.FromBeta(2.0, 30.0))
                let options = SimulationOptions(3000, Batch = 300, Trials = 600)

                let result =
                    Simulator.Run(arms, [| Decision.DefaultPolicy count; Policy.ThompsonSampling |], options)

                let final policy =
                    Seq.last result.Policies.[policy].CumulativeRegret

                Expect.isLessThan (final 0) (final 1) $"{count} arms"
        }
    ]

let wholeNumbers =
    [
        forAll
            "they sum to the batch, each within one of its quota"
            500
            (Gen.zip3 mixes batches uniforms)
            (fun (mix, batch, uniform) ->
                let pulls = apportion mix batch uniform 0.0
                Expect.equal (Array.sum pulls) batch "total"
                expectAllWithin 1.00001 (Array.map float pulls) [ for share in mix -> share * float batch ] "quotas"
                Expect.all (Array.zip mix pulls) (fun (share, count) -> share > 0.0 || count = 0) "no share, no pull")

        forAll "on average each is its quota" 30 (Gen.zip mixes (Gen.choose (1, 50))) (fun (mix, batch) ->
            let draws =
                [ for step in 0..999 -> apportion mix batch ((float step + 0.5) / 1000.0) 0.0 ]

            let mean arm =
                draws |> List.averageBy (fun pulls -> float pulls[arm])

            expectAllWithin 1.1e-3 (Array.init mix.Length mean) [ for share in mix -> share * float batch ] "means")

        forAll
            "the floor holds as far as whole numbers allow"
            500
            (Gen.zip3 mixes (Gen.choose (1, 3000)) uniforms)
            (fun (mix, batch, uniform) ->
                let percent = 1 + batch % (100 / mix.Length)
                let floor = float percent / 100.0

                let floored =
                    [| for share in mix -> floor + (1.0 - float mix.Length * floor) * share |]

                let pulls = apportion floored batch uniform floor
                Expect.equal (Array.sum pulls) batch "total"

                Expect.isGreaterThanOrEqual
                    (Array.min pulls)
                    (min ((percent * batch + 99) / 100) (batch / mix.Length))
                    "least")
    ]

[<Tests>]
let tests =
    testList "batch plans" [ testList "shares" shares; testList "whole numbers" wholeNumbers ]
