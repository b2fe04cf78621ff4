/// Files as people really save them give the clean file's result, and whatever is left out is reported.
module Properties.ExperimentFormTests

open System.IO
open System.IO.Compression
open System.Text
open Expecto
open Properties.Checks
open Properties.UserFiles

let clean = "variant,visitors,conversions\nCafé,12400,960\nThé,1180,118\n"
let cleanCounts = [ "Café", 12400L, 960L; "Thé", 1180L, 118L ]
let replace (before: string) (after: string) = clean.Replace(before, after)

let marked (encoding: Encoding) =
    Array.append (encoding.GetPreamble()) (encoding.GetBytes clean)

let inCodePage (page: int) (text: string) =
    CodePagesEncodingProvider.Instance.GetEncoding(page).GetBytes text

let gzipped () =
    use packed = new MemoryStream()
    using (new GZipStream(packed, CompressionMode.Compress)) (fun zip -> zip.Write(utf8 clean))
    packed.ToArray()

let readsClean (name, file, phrases) =
    test name {
        let result, notes = decideBytes "--policy ts" file
        Expect.equal (counts result) cleanCounts "the clean file's data"
        expectPhrases phrases notes
        Expect.equal (notes = "") (List.isEmpty phrases) $"notes only where they are due: %s{notes}"
    }

let encodings =
    [
        "UTF-8 with a mark", marked Encoding.UTF8, []
        "UTF-16", marked Encoding.Unicode, []
        "big-endian UTF-16", marked Encoding.BigEndianUnicode, []
        "UTF-16 without a mark", Encoding.Unicode.GetBytes clean, []
        "UTF-32", marked Encoding.UTF32, []
        "Windows-1252", inCodePage 1252 clean, [ "Windows-1252"; "--encoding" ]
        "one Windows byte in UTF-8", Array.append (utf8 clean) (inCodePage 1252 "Thé,0,0\n"), [ "Windows-1252" ]
        "gzip", gzipped (), []
    ]

let spellings =
    [
        "semicolons", replace "," ";"
        "tabs", replace "," "\t"
        "Windows line ends", replace "\n" "\r\n"
        "old Mac line ends", replace "\n" "\r"
        "no final line end", clean.TrimEnd()
        "stray spaces", replace "," " , "
        "empty rows", replace "\n" "\n\n,,\n  \n"
        "a trailing separator", replace "\n" ",\n"
        "capitals", replace "variant,visitors,conversions" "VARIANT,Unique Visitors,No. of conversions (7d)"
        "separate accents", replace "é" "e\u0301"
        "counts with a point", replace "960" "960.0"
        "an exponent", replace "12400" "1.24E+04"
        "thousands commas", replace "12400" " \"12,400\""
        "thousands points", (replace "," ";").Replace("12400", "12.400").Replace("960", "960,0")
        "thousands spaces", replace "12400" "12\u00a0400"
        "thousands apostrophes", replace "12400" "12'400"
        "full-width digits", replace "960" "９６０"
        "failures in place of trials", "arm,successes,failures\nCafé,960,11440\nThé,118,1062"
        "a row a day", "day,arm,users,orders\n1,Café,12000,930\n1,Thé,1180,118\n2,Café,400,30"
        "quoted line breaks", "arm,n,clicks,note\nCafé,12400,960,\"a,\"\"b\"\"\nc\"\nThé,1180,118,"
        "inch marks", "arm,n,clicks,screen\nCafé,12400,960,27\" wide\nThé,1180,118,13\" wide"
    ]

let extraRows =
    [
        "a title", "Spring test, week 3\n\n" + clean, [ "above the header"; "line 1" ]
        "export details", "Group by,Variant\nFrom,2024-03-01\n" + clean, [ "2 rows above the header" ]
        "a separator line", "sep=;\n" + replace "," ";", [ "line 1" ]
        "a row of units", replace "conversions\n" "conversions\n,(count),(count)\n", [ "units"; "line 2" ]
        "a repeated header", replace "Thé" "variant,visitors,conversions\nThé", [ "headings"; "line 3" ]
        "a totals row", clean + "Total,13580,1078", [ "totals"; "line 4" ]
        "a totals row on top", replace "Café" "Grand Total:,13580,1078\nCafé", [ "totals"; "line 2" ]
        "a total of unique visitors", clean + "TOTAL,13500,1078", [ "totals"; "line 4"; "not the sum" ]
        "an unlabelled total", clean + ",13580,1078", [ "totals"; "line 4" ]
        "a total called All", clean + "All variants,13580,1078", [ "totals"; "line 4" ]
        "subtotals", replace "Thé" "Café Total,12400,960\nThé", [ "totals"; "line 3" ]
        "totals by arm",
        "day,arm,n,clicks\n1,Café,12400,960\n1,Thé,1180,118\nTotal,Café,12400,960\nAll,Thé,1180,118",
        [ "line 4"; "line 5" ]
        "a footer", clean + "Exported by the dashboard", [ "line 4" ]
        "a spreadsheet's footer", clean + ",,\nSee the wiki,,", [ "no data"; "line 5" ]
        "an empty reward", clean + "Thé,40,\nCafé,7,NA", [ "2 rows with an empty reward"; "line 4"; "line 5" ]
    ]

let readsMean (cells: string, options, expected) =
    test $"{cells} {options}" {
        let separator = if cells.Contains ';' then ";" else ","

        let rows =
            cells.Split '|' |> Array.map (fun cell -> $"A{separator}{cell.TrimStart ';'}\n")

        let file = $"arm{separator}revenue\n" + String.concat "" rows + $"B{separator}7\n"
        let result = decide $"--policy ts %s{options}" file
        expectRelative 1e-14 (each<float> "observedMean" result).Head expected "the mean"
    }

let numbers =
    [
        "1.234|2.766", "", 2.0
        "\"1,234.5\"|\"1,000\"", "", 1117.25
        "\"1,234\"|766", "", 1000.0
        "\"1,234\"|\"2,766\"|\"0,5\"", "", 1.5
        ";1,234|;2,766|;0,5", "", 1.5
        ";1.234|;0,5", "", 617.25
        ";1.234|;0.5", "", 0.867
        ";1.234,5|;1 000", "", 1117.25
        ";1,234|;2,766", "--decimal comma", 2.0
        ";1,234|;2,766", "--decimal point", 2000.0
        "\"1,23,456\"", "", 123456.0
        "(3.5)|\u22121|2-|-$1.5", "", -2.0
        "12 €|14 €", "", 13.0
        "4.5%|5.5%", "", 0.05
    ]

[<Tests>]
let tests =
    testList
        "decide reads"
        [
            testList "encodings" (List.map readsClean encodings)
            testList "spellings" [ for name, text in spellings -> readsClean (name, utf8 text, []) ]
            testList
                "extra rows"
                [
                    for name, text, phrases in extraRows -> readsClean (name, utf8 text, phrases)
                ]
            testList "numbers" (List.map readsMean numbers)

            test "binary rewards in any spelling" {
                let result =
                    decide "--policy ts" "Group,Outcome\na,TRUE\na,no\na,1.0\nb,Yes\nb,0\nb,false\nb,\n"

                Expect.equal (counts result) [ "a", 3L, 2L; "b", 3L, 1L ] "counts"
            }

            test "a log with a totals row stays binary" {
                let result =
                    decide "--policy ts" "user,arm,converted\n1,A,1\n2,B,1\n3,B,0\nTotal,,2\n"

                Expect.equal (counts result) [ "A", 1L, 1L; "B", 2L, 1L ] "counts"
            }

            test "a log with an average below it" {
                let result = decide "--policy ts" "arm,reward\nA,1\nB,1\nB,0\nAverage,0.67\n"
                Expect.equal (counts result) [ "A", 1L, 1L; "B", 2L, 1L ] "counts"
            }

            test "totals that only one reading allows" {
                for file in
                    [
                        "arm\tn\tclicks\nA\t1.000\t1\nB\t2.000\t3\n"
                        "arm;n;clicks\nA;1.000;1\nB;2.000;3\n"
                    ] do
                    Expect.equal (counts (decide "--policy ts" file)) [ "A", 1000L, 1L; "B", 2000L, 3L ] file

                let result = decide "--policy ts" "arm,visitors,converted\nA,100,1\nAll in,100,1\n"
                Expect.equal (counts result) [ "A", 100L, 1L; "All in", 100L, 1L ] "two rows of totals"
            }

            test "an arm that only sounds or adds up like a total" {
                let result, notes =
                    decideBytes "--policy ts" (utf8 "arm,n,clicks\nTotal,50,5\nAll,90,9\nB,100,10\n")

                Expect.equal (each "name" result) [ "Total"; "All"; "B" ] "all are arms"
                expectPhrases [ "'Total'"; "--exclude" ] notes

                let _, notes =
                    decideBytes "--policy ts" (utf8 "arm,n,clicks\nA,100,10\nB,100,10\nYhteensä,200,20\n")

                expectPhrases [ "'Yhteensä'"; "equals the sum" ] notes
            }

            test "daily summaries as the observations behind them" {
                let observations =
                    decide "--policy ts" "arm,reward\nA,1\nA,2\nA,3\nA,10\nB,4\nB,6\nB,8\n"

                let summaries =
                    decide "--policy ts" "arm,n,mean,sd\nA,3,2,1\nB,3,6,2\nA,1,10,\nB,0,,\n"

                for field in [ "observedMean"; "observedSd"; "probabilityBest" ] do
                    expectAllWithin 1e-12 (each field summaries) (each field observations) field
            }

            test "a small spread around a large mean" {
                let result =
                    decide "--policy ts" "arm,reward\nA,1000000001\nA,1000000002\nA,1000000003\nB,5\nB,7\n"

                expectAllWithin 1e-9 (each "observedSd" result) [ 1.0; sqrt 2.0 ] "sd"
            }

            test "a frequency table" {
                let file = "arm,outcome,count\nA,yes,3\nA,no,7\nB,no,5\n"
                let result = decide "--policy ts --reward-column outcome --trials-column count" file
                Expect.equal (counts result) [ "A", 10L, 3L; "B", 5L, 0L ] "counts"
            }

            test "a named code page" {
                let file = inCodePage 1251 "arm,reward\nСтарый,1\nНовый,0\n"
                expectRefusedBytes [ "--encoding windows-1251 reads 'Старый'" ] "" file
                let result, _ = decideBytes "--policy ts --encoding windows-1251" file
                Expect.equal (each "name" result) [ "Старый"; "Новый" ] "names"
            }

            test "evidence and a Windows byte that come megabytes into the file" {
                let rows = String.replicate 150_000 "A;1,250\n"

                let result, _ =
                    decideBytes "--policy ts" (inCodePage 1252 $"arm;reward\n%s{rows}é;0,5\n")

                Expect.equal (each "name" result, each "observedMean" result) ([ "A"; "é" ], [ 1.25; 0.5 ]) "data"
            }

            test "one of several experiments" {
                let file = "test,arm,n,clicks\n1,A,10,1\n1,B,10,2\n2,A,10,3\n2,B,10,4\n"

                decideBytes "--policy ts" (utf8 file)
                |> snd
                |> expectPhrases [ "added up"; "--where 'test=1'" ]

                Expect.equal (counts (decide "--policy ts --where test=2" file)) [ "A", 10L, 3L; "B", 10L, 4L ] "counts"
            }

            test "names that look alike, with a note" {
                let _, notes =
                    decideBytes "--policy ts" (utf8 "arm,reward\ncontrol,1\nControl,0\nB,1\n")

                expectPhrases [ "'control', 'Control' look alike" ] notes
            }
        ]
