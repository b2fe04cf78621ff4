/// The samplers against the distributions that they claim.
module Properties.SamplerTests

open System
open System.Runtime.Intrinsics
open Expecto
open R2Bandit.Mathematics
open Properties.Checks

let private keys = [| 1UL .. 8UL |]

let private lanes (vectors: Vector512<float> seq) =
    [|
        for vector in vectors do
            for lane in 0..7 -> vector[lane]
    |]

let private logOddsDraws (laneKeys: uint64 array) rounds (shapes: Vector512<float> array) =
    let sampler = BetaSampler 1
    sampler.Seed(ReadOnlySpan laneKeys)
    let draw = [| Vector512<float>.Zero |]

    Array.init rounds (fun _ ->
        sampler.DrawLogOdds(ReadOnlySpan shapes, Span draw)
        draw[0])

/// Kolmogorov and Smirnov's test at a level of about 1e-4, then a count of each far tail, which that test misses.
let private expectUniform (levels: float array) =
    let count = float levels.Length
    Array.sortInPlace levels

    let gaps =
        levels
        |> Array.mapi (fun rank level -> abs (level - (float rank + 0.5) / count))

    Expect.isLessThan (Array.max gaps * sqrt count) 2.2 "largest gap between the distribution functions"

    for inTail in [ (fun level -> level < 0.001); (fun level -> level > 0.999) ] do
        let found = levels |> Array.filter inTail |> Array.length
        expectWithin (4.0 * sqrt (0.001 * count)) (float found) (0.001 * count) "draws in a tail"

let private followsBeta (alpha: float, beta: float) =
    test $"draws follow Beta({alpha}, {beta})" {
        logOddsDraws keys 25_000 [| Vector512.Create alpha; Vector512.Create beta |]
        |> lanes
        |> Array.map (fun logOdds -> BetaTails.AtOffset(alpha, beta, logOdds - log (alpha / beta)).Below)
        |> expectUniform
    }

[<Tests>]
let tests =
    testList
        "samplers"
        [
            yield!
                [
                    1.0, 1.0
                    1.0, 1e6
                    2.5, 7.0
                    0.5, 0.5
                    1e-3, 1e-3
                    1e-3, 1e12
                    300.0, 0.99
                    1e12, 3e11
                ]
                |> List.map followsBeta

            test "normals are normal, and so are the sums of pairs" {
                let mutable random = RandomLanes.Under(ReadOnlySpan keys, 0)
                let vectors = Array.zeroCreate<Vector512<float>> 50_000
                random.FillNormals(Span vectors)

                let pairs =
                    Array.chunkBySize 2 vectors
                    |> Array.map (fun pair -> Vector512.Add(pair[0], pair[1]))

                expectUniform (lanes vectors |> Array.map Normal.Cdf)
                expectUniform (lanes pairs |> Array.map (fun sum -> Normal.Cdf(sum / sqrt 2.0)))
            }

            test "a lane's draws do not depend on its neighbours" {
                let firstLane laneKeys (others: float) =
                    let shape = Vector512.WithElement(Vector512.Create others, 0, 1.0)
                    logOddsDraws laneKeys 2000 [| shape; shape |] |> Array.map (fun draw -> draw[0])

                Expect.equal (firstLane keys 1.0) (firstLane (Array.map (fun key -> key * key) keys) 0.3) "draws"
            }

            test "the quick log, sine and cosine are right to rounding" {
                for step in 1..2000 do
                    let x, angle = 0.98 ** float step, (float step / 1000.0 - 1.0) * Math.PI / 4.0
                    let struct (sine, cosine) = UnitFunctions.SinCos(Vector512.Create angle)
                    expectRelative 2e-15 (UnitFunctions.Log(Vector512.Create x)[0]) (log x) "log"
                    expectAllWithin 2e-15 [ sine[0]; cosine[0] ] [ sin angle; cos angle ] "sine and cosine"
            }

            test "an order-free sum has the same bits in any order" {
                let random = Random 3

                let terms =
                    Array.init 3000 (fun _ -> (random.NextDouble() - 0.3) * 10.0 ** float (random.Next(-40, 9)))

                let total groupSize (ordered: float array) =
                    let mutable whole = OrderFreeSum()

                    for group in Array.chunkBySize groupSize ordered do
                        let mutable part = OrderFreeSum()

                        for term in group do
                            part.Add term

                        whole.Add part

                    whole.Value

                Expect.equal (total 7 (Array.sortBy abs terms)) (total 3000 terms) "rising, in groups"
                Expect.equal (total 1 (Array.sortByDescending abs terms)) (total 3000 terms) "falling"
                expectRelative 1e-14 (total 3000 terms) (float (Array.sumBy decimal terms)) "value"
            }
        ]
