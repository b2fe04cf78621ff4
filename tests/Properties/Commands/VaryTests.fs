module Properties.VaryTests

open System.IO
open System.Text.Json.Nodes
open System.Xml.Linq
open Expecto
open Properties.Tool

let private valuesOf range =
    let points =
        json $"solve normal:k,sd=1 known:0 --policy greedy --vary {range}"
        |> at "points"

    [ for point in points.AsArray() -> number "at" point ]

[<Tests>]
let tests =
    testList
        "solve --vary"
        [
            test "each point is the solve at its value" {
                let varied = json "solve k=beta:5,4 beta:k,k --vary k=1..3 --truncation 20"
                Expect.equal $"""{varied["vary"]}""" "k" "the name"

                for k in 1..3 do
                    let point = (at $"points/{k - 1}" varied).AsObject()
                    Expect.equal (number "at" point) (float k) "at"
                    point.Remove "at" |> ignore
                    let single = json $"solve k=beta:5,4 beta:{k},{k} --truncation 20"
                    Expect.isTrue (JsonNode.DeepEquals(point, single)) $"k = {k}"
            }
            test "ranges and lists give the numbers that a person would write" {
                Expect.equal (valuesOf "k=-0.3..0:0.1") [ -0.3; -0.2; -0.1; 0.0 ] "steps"
                Expect.equal (valuesOf "k=3..0.5:-1") [ 3.0; 2.0; 1.0 ] "downwards"
                Expect.equal (valuesOf "k=5,1e-3,2") [ 5.0; 0.001; 2.0 ] "a list"
            }
            test "the name can follow a minus sign, and stand in counts and the prior" {
                let mean arms =
                    json $"solve {arms} known:0 --policy ts --vary s=2"
                    |> number "points/0/arms/0/mean"

                Expect.equal (mean "normal:-s,sd=s") -2.0 "a minus sign"
                Expect.equal (mean "s/4 --prior beta:s,s") 0.5 "counts"
            }
            test "the table, the CSV and the plot have every value" {
                inTemporaryFolder (fun folder ->
                    let csv, plot = Path.Combine(folder, "k.csv"), Path.Combine(folder, "k.svg")

                    let outcome =
                        run $"solve beta:5,4 beta:k,k --vary k=1,7 --truncation 20 --csv '{csv}' --plot '{plot}'"

                    Expect.isMatch outcome.Out @"\n1 +r2 (.*\n){4}7 +r2 " outcome.Error

                    let ends =
                        File.ReadAllLines csv |> Array.map (fun line -> Array.last (line.Split ','))

                    Expect.equal (Array.countBy id ends) [| "at", 1; "1", 8; "7", 8 |] "rows"
                    let title = XElement.Load(plot).Elements() |> Seq.head
                    Expect.equal title.Value "Allocation; Regularizer; Value" "panels")
            }
            test "a bad range, an unused name or a bad point is refused" {
                for range, phrase in
                    [
                        "k=7..1", "empty"
                        "k=1..2:0", "empty"
                        "k=1..1e9", "more than 10000"
                        "k=1..2:1e-20", "more than 10000"
                        "k=", "not a number"
                        "k=1,NaN", "not a number"
                        "1..7", "needs a name"
                        "n=1..7", "no arm has n"
                        "k=-1..1", "at k = -1"
                    ] do
                    expectRefusal [ phrase ] $"solve beta:5,4 beta:k,k --vary {range}"
            }
        ]
