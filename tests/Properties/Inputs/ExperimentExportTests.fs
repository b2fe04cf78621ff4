/// Advertising reports, summaries, other shapes of table, and damaged files.
module Properties.ExperimentExportTests

open System.IO
open System.IO.Compression
open System.Text
open Expecto
open Properties.Checks
open Properties.Tool
open Properties.UserFiles

let read options = decide $"--policy ts %s{options}"

let advertising =
    [
        test "impressions go by many names" {
            for name in [ "Impr."; "Imps"; "Impressionen"; "Impr. (total)" ] do
                let result =
                    read "" $"Day,Ad,%s{name},Clicks\n2026-06-01,A,5000,101\n2026-06-01,B,1000,21"

                Expect.equal (counts result) [ "A", 5000L, 101L; "B", 1000L, 21L ] name
                expectNoNote result
        }

        test "daily clicks beside an unusual count are not taken for rewards" {
            let file =
                "Day,Ad,Reach,Clicks\n2026-06-01,A,5000,99\n2026-06-01,B,900,25\n2026-06-02,A,5000,99\n2026-06-02,B,900,25"

            let flags = "--successes-column Clicks --trials-column Reach"
            expectRefused [ flags ] "" file
            Expect.equal (counts (read flags file)) [ "A", 10000L, 198L; "B", 1800L, 50L ] "as advised"
        }

        test "a report's totals are left out" {
            "Ad status,Campaign,Impressions,Conversions\nEnabled,A,20000,150\nEnabled,B,20000,170\n"
            + "Total: Campaigns, --,40000,320\nTotal: Account, --,90000,920"
            |> read ""
            |> expectBest 1e-9 [ 0.13117171239712228; 0.8688282876028782 ]
        }

        test "a cell that says All drops no real row" {
            let rows last =
                $"Headline,Subtype,Impressions,Clicks\nA,All features,1000,50\nB,All features,1000,60\n%s{last}"

            Expect.equal (each "trials" (read "" (rows "A,Search,1000,50"))) [ 2000L; 1000L ] "kept"
            expectRefused [ "line 4"; "no arm" ] "" (rows ",All features,500,45")
        }

        test "conversions may have fractions" {
            let result =
                read "--trials-column Clicks" "Ad,Clicks,Conversions\nA,900,31.46\nB,880,40.12"

            expectBest 1e-9 [ 0.12802757826934205; 0.8719724217306584 ] result
            Expect.equal (each "fractionalSuccesses" result) [ 31.46; 40.12 ] "as written"
            Expect.equal (each "successes" result) [ 31L; 40L ] "the released field stays whole"
        }

        test "1.200 conversions are a fraction only with a note" {
            let conversions other =
                read "" $"arm,trials,conversions\nA,20000,1.200\nB,20000,%s{other}"

            Expect.equal (each "fractionalSuccesses" (conversions "950")) [ 1200.0; 950.0 ] "beside hundreds"
            Expect.equal (each "fractionalSuccesses" (conversions "2")) [ 1.2; 2.0 ] "beside units"
            expectNote [ "'1.200'"; "--decimal comma" ] (conversions "2")
        }

        test "late clicks count, unless the arm's total is impossible" {
            let result =
                read "" "Day,Ad,Impressions,Clicks\n1,A,5000,100\n1,B,5000,115\n2,B,1,2"

            expectBest 1e-9 [ 0.12245609370662293; 0.8775439062933792 ] result
            expectNote [ "line 4" ] result
            expectRefused [ "line 3" ] "" "Day,Ad,Impressions,Clicks\n1,A,5000,100\n1,B,1,2\n2,B,1,1"
        }
    ]

let summaries =
    [
        test "a sum of squares or a standard error gives the sd" {
            for file in
                [
                    "arm,n,sum,sum_squares\nA,101,202,1304\nB,101,303,2509"
                    "arm,users,revenue,revenue_sq\nA,101,202,1304\nB,101,303,2509"
                    $"arm,mean,std error,n\nA,2,{3.0 / sqrt 101.0},101\nB,3,{4.0 / sqrt 101.0},101"
                ] do
                let result = read "" file
                expectAllWithin 1e-12 (each "observedMean" result) [ 2.0; 3.0 ] "means"
                expectAllWithin 1e-12 (each "observedSd" result) [ 3.0; 4.0 ] "sds"
                expectNoNote result

            expectRefused [ "line 2"; "less than" ] "" "arm,n,sum,sum_squares\nA,100,200,300\nB,100,300,2500"
        }

        test "revenue totals take their noise from the spread between rows" {
            let result =
                read "" "variant,visitors,revenue\nA,100,100\nA,100,200\nA,100,300\nB,400,800\nB,400,1200\nB,400,1600"

            expectAllWithin 1e-12 (each "observedMean" result) [ 2.0; 3.0 ] "for each visitor"
            // Student's interval for three rows whose means have sd 1.
            expectWithin 1e-5 (number "arms/A/interval/1" result) (2.0 + 4.302653 / sqrt 3.0) "interval"
            expectNote [ "spread between rows" ] result
            expectRefused [ "one row" ] "" "variant,visitors,revenue\nA,100,200\nB,100,300"
        }

        test "a rate is never taken for a count" {
            let file = "variant,visitors,conversion rate\nA,1000,4.5%\nB,1000,5%"
            expectRefused [ "--rate-column 'conversion rate'" ] "" file
            expectRefused [ "--rate-column" ] "--successes-column 3" file
            Expect.equal (counts (read "--rate-column 3" file)) [ "A", 1000L, 45L; "B", 1000L, 50L ] "as advised"
        }

        test "a column whose name belies its flag gets a note" {
            for flag, name, advice in
                [
                    "--mean-column x --sd-column y", "sem", "--se-column"
                    "--mean-column x --se-column y", "sd", "--sd-column"
                    "--mean-column x --sd-column y", "variance", "--variance-column"
                    "--reward-column y", "ctr", "--rate-column"
                    "--reward-column y", "total_sales", "--sum-column"
                ] do
                $"arm,users,x,%s{name}\nA,50,5,0.25\nA,50,5,0.5\nB,50,6,0.25\nB,50,6,0.75"
                |> read (flag.Replace(" y", $" %s{name}"))
                |> expectNote [ advice ]
        }
    ]

let shapes =
    [
        test "a column for each arm" {
            let file = "A,B,C\n1,0,0\n0,0,1\n0,1,1\n0,1,1"
            expectRefused [ "--wide" ] "" file
            expectBest 1e-9 [ 0.0624930624930625; 0.24009324009324012; 0.6974136974136982 ] (read "--wide" file)
            Expect.equal (each "trials" (read "--wide" "old,new\n1,0\n0,1\n1,")) [ 3L; 2L ] "a shorter column"

            let totals =
                read "--wide" "date,A_visitors,A_clicks,B_visitors,B_clicks\n2026-01-01,90,5,80,7"

            Expect.equal (counts totals) [ "A", 90L, 5L; "B", 80L, 7L ] "totals"
            expectRefused [ "Transpose" ] "--wide" ",A,B\nvisitors,900,800\nconversions,50,60"
        }

        test "a file for each arm" {
            let daily first second =
                $"Date,Impressions,Clicks\n2026-06-01,900,%d{first}\n2026-06-02,900,%d{second}"

            let result =
                decideFiles "--policy ts" [ "control.csv", daily 30 31; "treatment.csv", daily 36 37 ]

            Expect.equal (counts result) [ "control", 1800L, 61L; "treatment", 1800L, 73L ] "counts"
            expectNoNote result
        }

        test "JSON Lines, with nested and missing fields" {
            let file =
                """{"variant": "A", "result": {"converted": true}}
                   {"result": {"converted": false}, "variant": "B", "page": 3}
                   {"variant": "A", "result": {"converted": false}}"""

            Expect.equal (counts (read "" file)) [ "A", 2L, 1L; "B", 1L, 0L ] "counts"
            expectRefused [ "line 3"; "cut short" ] "" file[.. file.Length - 5]
        }

        test "JSON Lines with NaN, and with line separators inside text" {
            let file last =
                "{\"note\": \"a\u2028b\u0085\", \"arm\": \"NaN \\\" NaN\", \"x\": NaN, \"reward\": 1}\n"
                + $"{{\"arm\": \"B\", \"x\": [-Infinity], \"reward\": %s{last}}}"

            Expect.equal (counts (read "" (file "0"))) [ "NaN \" NaN", 1L, 1L; "B", 1L, 0L ] "unused"
            expectRefused [ "line 2"; "'NaN'" ] "" (file "NaN")
        }

        test "columns named yes and no" {
            Expect.equal (counts (read "" "variant,yes,no\nA,30,70\nB,4,6")) [ "A", 100L, 30L; "B", 10L, 4L ] "totals"

            "experiment,yes,no\nA,1,0\nB,0,1\nA,1,0\nB,1,0"
            |> read "--arm-column 1 --reward-column yes"
            |> expectBest 1e-9 [ 0.8; 0.2 ]
        }
    ]

let gzip text =
    use packed = new MemoryStream()
    using (new GZipStream(packed, CompressionMode.Compress)) (fun packer -> packer.Write(utf8 text))
    packed.ToArray()

let damage =
    let named (first: string) (second: string) (page: string) =
        let text = $"arm,trials,successes\n%s{first},100,5\n%s{second},100,7"
        CodePagesEncodingProvider.Instance.GetEncoding(page).GetBytes text

    [
        test "gzip members may be joined or padded, but other bytes after them are refused" {
            let first = gzip "arm,n,clicks\nA,100,30\nB,100,10\n"

            for rest, trials in [ gzip "A,900,10", 1000L; Array.zeroCreate 512, 100L; utf8 "\n", 100L ] do
                let result, _ = decideBytes "" (Array.append first rest)
                Expect.equal (each "trials" result) [ trials; 100L ] "trials"

            for rest in [ "A,900,10\n"; "x"; String.replicate 100_000 "\n" + "A,900,10" ] do
                expectRefusedBytes [ "gzip"; "after" ] "" (Array.append first (utf8 rest))
        }

        test "a gzip file that is cut short anywhere is refused" {
            let whole = gzip (repeated "arm,reward" [ 300, "A,1"; 300, "B,0"; 300, "A,0" ])

            for length in 3 .. whole.Length - 1 do
                expectRefusedBytes [ "cut short" ] "" whole[.. length - 1]
        }

        test "East Asian names never pass garbled" {
            for page, first, second in
                [
                    "shift_jis", "赤", "青"
                    "shift_jis", "テストA", "テストB"
                    "gbk", "组A", "组B"
                    "gbk", "图片A", "图片B"
                ] do
                let file = named first second page
                expectPhrases [ $"--encoding %s{page} reads"; first ] (runDecide "--policy ts" file).Error
                let result, _ = decideBytes $"--policy ts --encoding %s{page}" file
                Expect.equal (each "name" result) [ first; second ] page
        }

        test "names in other alphabets get no note" {
            for name in [ "Größe"; "вариант"; "Δοκιμή"; "ưu đãi"; "图片"; "אב" ] do
                for options in [ ""; "--encoding utf8" ] do
                    expectNoNote (read options $"arm,trials,successes\n%s{name},100,25\nB,100,27")
        }
    ]

[<Tests>]
let tests = testList "decide on exports" (advertising @ summaries @ shapes @ damage)
