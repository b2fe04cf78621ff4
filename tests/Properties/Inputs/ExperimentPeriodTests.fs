/// Dates and periods in a file: drift, ranges and running totals.
module Properties.ExperimentPeriodTests

open System
open Expecto
open Properties.Checks
open Properties.Tool
open Properties.UserFiles

let read options = decide $"--policy ts %s{options}"

/// B is 10% better in both periods. In the second the base rate doubles, and A has most of the traffic.
let drift column first second =
    $"%s{column},variant,visitors,conversions\n%s{first},A,10000,400\n%s{first},B,10000,440\n"
    + $"%s{second},A,19000,1520\n%s{second},B,1000,88"

let weeks rows =
    $"week,variant,visitors,conversions\n%s{rows}"

let spellings =
    [
        "week", "2026-11-16", "2026-11-23"
        "Datum", "16.11.2026", "23.11.2026"
        "when", "11/02/26", "11/09/26"
        "Reporting ends", "\"Nov 16, 2026\"", "\"Nov 23, 2026\""
        "from", "16-Nov-26", "23-Nov-26"
        "event_date", "20261116", "20261123"
        "ts", "1794787200", "1795392000"
        "date", "46342", "46349"
        "iso", "2026-W47", "2026-W48"
        "fiscal", "Q1 2026", "Q2 2026"
        "round", "1", "2"
        "t", "1", "2"
        "period", "before", "after"
    ]

/// Two days of visits. When it is busy the base rate triples, and B, which is always better, gets a tenth of them.
let log isBusy (format: string) =
    let row visit =
        let time = DateTime(2026, 3, 1).AddSeconds(10.0 * float visit)
        let arm, turn = visit % 10, visit / 10
        let isB = if isBusy time then arm = 0 else arm < 5
        let percent = (if isB then 13 else 10) * (if isBusy time then 3 else 1)
        let stamp = time.ToString(format, Globalization.CultureInfo.InvariantCulture)
        $"""%s{stamp},%s{if isB then "B" else "A"},%d{if 37 * turn % 100 < percent then 1 else 0}"""

    String.concat "\n" ("seen,variant,converted" :: List.init 17280 row)

let drifting =
    [
        for column, first, second in spellings do
            test $"periods such as %s{first} in %s{column}" {
                let result = read "" (drift column first second)
                expectBest 0.002 [ 0.047; 0.953 ] result
                expectNote [ column; "within periods"; "--period none" ] result
            }

        test "--period none adds the rows up, and --period names any column" {
            expectBest 1e-9 [ 1.0; 0.0 ] (read "--period none" (drift "week" "1" "2"))
            expectBest 0.002 [ 0.047; 0.953 ] (read "--period sale" (drift "sale" "off" "on"))
        }

        test "a file for each week gives the periods" {
            let week rows =
                $"variant,visitors,conversions\n%s{rows}"

            [
                "1.csv", week "A,10000,400\nB,10000,440"
                "2.csv", week "A,19000,1520\nB,1000,88"
            ]
            |> decideFiles "--policy ts"
            |> expectBest 0.002 [ 0.047; 0.953 ]
        }

        test "a pivot table gives each date once" {
            weeks "2026-01-01,A,10000,400\n,B,10000,440\n2026-01-08,A,19000,1520\n,B,1000,88"
            |> read ""
            |> expectBest 0.002 [ 0.047; 0.953 ]
        }

        test "the totals stand, with no note, unless both the split and the base rate move" {
            for rows in [ "2,A,1000,40\n2,B,9000,396"; "2,A,9000,720\n2,B,9000,792" ] do
                let file = weeks $"1,A,9000,360\n1,B,9000,396\n%s{rows}"
                let arms options = string (at "arms" (read options file))
                Expect.equal (arms "") (arms "--period none") "the same answer"
                expectNoNote (read "" file)
        }

        test "timestamps go by day, or by hour where that matters" {
            for format in [ "yyyy-MM-ddTHH:mm:ss.fffZ"; "M/d/yyyy h:mm:ss tt" ] do
                for isBusy in [ (fun (time: DateTime) -> time.Day = 2); (fun time -> time.Hour >= 12) ] do
                    let chance options =
                        number "arms/B/probabilityBest" (read options (log isBusy format))

                    Expect.isLessThan (chance "--period none") 0.01 "adding up names the wrong winner"
                    Expect.isGreaterThan (chance "") 0.99 format
        }

        test "arms that never ran together are not compared in silence" {
            let moving = weeks "1,A,10000,400\n2,A,10000,600\n3,B,10000,800\n4,B,10000,880"
            expectRefused [ "'B'"; "cannot be compared"; "--period none" ] "" moving
            expectNote [ "No period"; "change over time" ] (read "" (weeks "1,A,10000,400\n2,B,10000,880"))
        }

        test "differences that change between periods are widened, and never refused" {
            let file = weeks "1,A,10000,600\n1,B,10000,450\n2,A,10000,450\n2,B,10000,500"
            let result = read "" file
            Expect.equal (string result["modelFits"]) "false" "the fit"
            Expect.isLessThan (number "arms/A/probabilityBest" result) 0.75 "widened"
            expectNote [ "does not fit"; "'week'" ] result
            Expect.isNull (at "modelFits" (read "--period none" file)) "not tested"
        }

        test "the day on which each arm was made is no period" {
            expectNoNote (read "" "created,ad,impressions,clicks\n2026-01-05,A,900,30\n2026-01-07,B,800,35")
        }
    ]

let ranges =
    let trialsOfA options labels =
        let rows =
            labels
            |> List.mapi (fun index label -> $"%s{label},A,{1 <<< index},0\n%s{label},B,1,0")

        number "arms/A/trials" (read options (weeks (String.concat "\n" rows)))

    [
        test "--where compares numbers, dates and numbered labels in their own order" {
            for labels, bound in
                [
                    [ "9"; "10"; "11" ], "10"
                    [ "Week 9"; "Week 10"; "Week 11" ], "Week 10"
                    [ "31.01.2026"; "01.02.2026"; "15.02.2026" ], "2026-02-01"
                    [ "2026-01-31 23:59:59"; "2026-02-01 18:00:00"; "2026-02-02 00:00:00" ], "2026-02-01"
                    [ "2026-02-28"; "2026-03-31"; "2026-04-01" ], "2026-03"
                    [ "2025-12-31"; "2026-03-31"; "2026-04-01" ], "Q1 2026"
                    [ "2025-12-31"; "2026-12-31 23:00:00"; "2027-01-01" ], "2026"
                    [ "2026-01-04"; "2026-01-11"; "2026-01-12" ], "2026-W02"
                    [ "Q4 2025"; "Q1 2026"; "Q2 2026" ], "Q1 2026"
                    [ "Q4 2025"; "Q1 2026"; "Q2 2026" ], "2026-01-01"
                    [ "W52 2025"; "W1 2026"; "W2 2026" ], "W1 2026"
                    [ "202552"; "202601"; "202602" ], "2026-W01"
                    [ "46174.9"; "46175.5"; "46176" ], "2026-06-02"
                    [ "Sprint 9 2025"; "Sprint 1 2026"; "Sprint 2 2026" ], "Sprint 1 2026"
                    [ "Q4 FY25"; "Q1 FY26"; "Q2 FY26" ], "Q1 FY26"
                    [ "Dec-25"; "Jan-26"; "Feb-26" ], "2026-01"
                    [ "Dec-25"; "Jan-26"; "Feb-26" ], "Jan-26"
                    [ "Jan-25"; "Jan-26"; "Jan-27" ], "2026-01-26"
                    [ "2026030123"; "2026030212"; "2026030300" ], "2026-03-02"
                    [ "202603021159"; "202603021259"; "202603021300" ], "2026030212"
                ] do
                for relation, trials in [ "<", 1.0; "=", 2.0; "<=", 3.0; ">", 4.0; "!=", 5.0; ">=", 6.0 ] do
                    Expect.equal (trialsOfA $"--where 'week%s{relation}%s{bound}'" labels) trials (relation + bound)
        }

        test "--where reads a pivot table's empty labels as those above, and no others" {
            let trials options rows =
                each<int64> "trials" (read $"--where %s{options}" $"land,date,arm,n,clicks,flag\n%s{rows}")

            let pivot =
                "DE,2026-06-01,A,1,0,bot\n,,B,2,0,\n,2026-06-02,A,4,0,\n,,B,8,0,\nFR,2026-06-02,A,16,0,\n,,B,32,0,"

            Expect.equal (trials "land=DE" pivot) [ 5L; 10L ] "the outer label"
            Expect.equal (trials "date>=2026-06-02" pivot) [ 20L; 40L ] "the inner label"
            Expect.equal (trials "flag!=bot" pivot) [ 42L; 20L ] "a remark is one row's own"
            Expect.equal (trials "land!=FR" $"%s{pivot}\n,,A,64,0,") [ 69L; 10L ] "a row of no country"
        }

        test "a spreadsheet's error is no period, segment or user" {
            let file = weeks "1,A,90,4\n#REF!,B,90,5"

            for options in
                [
                    ""
                    "--where week!=7"
                    "--period none --within week"
                    "--period none --unit week"
                ] do
                expectRefused [ "line 3"; "'#REF!'" ] options file

            Expect.equal (each "trials" (read "--period none" file)) [ 90L; 90L ] "unless it is not read"
        }

        test "--where asks when the order of day and month decides" {
            let labels = [ "01/02/2026"; "02/01/2026" ]
            let file = weeks "01/02/2026,A,1,0\n02/01/2026,B,1,0"
            expectRefused [ "line 2"; "--dates" ] "--where week>2026-01-15" file
            Expect.equal (trialsOfA "--where week>2026-01-15 --dates day-first" labels) 1.0 "February"
            Expect.equal (trialsOfA "--where week>2026-01-15 --dates month-first" labels) 2.0 "January"
        }
    ]

let runningTotals =
    let file =
        weeks "3,A,300,15\n3,B,300,18\n1,A,100,5\n1,B,100,6\n2,A,200,10\n2,B,200,12"

    [
        test "running totals are pointed out, and still added up" {
            let result = read "" file
            expectNote [ "--cumulative" ] result
            Expect.equal (counts result) [ "A", 600L, 30L; "B", 600L, 36L ] "the sum"
        }

        test "--cumulative takes the latest, wherever it stands" {
            let result = read "--cumulative" file
            expectNoNote result
            Expect.equal (counts result) [ "A", 300L, 15L; "B", 300L, 18L ] "week 3"
        }

        test "--cumulative with --where counts what the chosen periods added" {
            for condition, weeks in [ "week>=3", 1L; "week=2", 1L; "week<=2", 2L; "week!=2", 2L ] do
                let result = read $"--cumulative --where %s{condition}" file
                Expect.equal (counts result) [ "A", 100L * weeks, 5L * weeks; "B", 100L * weeks, 6L * weeks ] condition

            let early = read "--cumulative --where week<=2" $"%s{file}\n3,C,100,5"
            Expect.equal (each "name" early) [ "A"; "B" ] "an arm that starts later"
        }

        test "--cumulative still sees drift" {
            weeks "1,A,10000,400\n1,B,10000,440\n2,A,29000,1920\n2,B,11000,528"
            |> read "--cumulative"
            |> expectBest 0.002 [ 0.047; 0.953 ]
        }

        test "--cumulative says when the rows cannot be running totals" {
            expectNote [ "'A' fall" ] (read "--cumulative" (weeks "1,A,90,4\n1,B,90,4\n2,A,80,5\n2,B,99,5"))
            expectNote [ "'A' has several" ] (read "--cumulative" (weeks "1,A,90,4\n1,A,70,4\n1,B,99,5"))
        }

        test "numeric running totals end at the last row's mean and sd" {
            let result =
                read "--cumulative" "day,arm,n,mean,sd\n1,A,50,4,2\n1,B,50,5,2\n2,A,120,4.2,2.1\n2,B,120,4.9,2.2"

            expectAllWithin 1e-12 (each "observedMean" result) [ 4.2; 4.9 ] "means"
            expectAllWithin 1e-12 (each "observedSd" result) [ 2.1; 2.2 ] "sds"
        }
    ]

[<Tests>]
let tests = testList "decide over time" (drifting @ ranges @ runningTotals)
