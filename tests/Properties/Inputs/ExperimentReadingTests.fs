/// Files that can be read in two ways, and files that only look as if they could.
module Properties.ExperimentReadingTests

open Expecto
open Properties.Checks
open Properties.Tool
open Properties.UserFiles

let read options = decide $"--policy ts %s{options}"
let names root = each<string> "name" root

let totals rows =
    $"variant,visitors,conversions\n%s{rows}"

/// B is better on both devices, but has most of its traffic on the worse one.
let devices column desktop mobile =
    $"%s{column},variant,visitors,conversions\n%s{desktop},A,18000,1081\n%s{desktop},B,2000,136\n"
    + $"%s{mobile},A,2000,40\n%s{mobile},B,18000,433"

/// The same as a log, with a row and an id for each visitor.
let deviceLog =
    [
        for device, arm, trials, successes in
            [
                "pc", "A", 1800, 216
                "pc", "B", 200, 34
                "phone", "A", 200, 4
                "phone", "B", 1800, 72
            ] do
            for visitor in 1..trials ->
                $"%s{device}%s{arm}%d{visitor},%s{device},%s{arm},%d{if visitor <= successes then 1 else 0}"
    ]
    |> String.concat "\n"
    |> (+) "user_id,screen,variant,converted\n"

let segments =
    [
        test "a segment that turns the winner is asked about, with both answers" {
            for column, desktop, mobile in
                [ "device", "desktop", "mobile"; "Gerät", "PC", "Handy"; "store_id", "1", "2" ] do
                let file = devices column desktop mobile
                expectRefused [ "--within none"; "'A' leads"; $"--within %s{column}"; "'B' leads" ] "" file
                expectBest 0.02 [ 0.036; 0.964 ] (read $"--within %s{column}" file)
                expectBest 1e-9 [ 1.0; 0.0 ] (read "--within none" file)
        }

        test "spellings of one segment are one" {
            let file = devices "device" "desktop" "mobile"

            let chances text =
                each<float> "probabilityBest" (read "--within device" text)

            Expect.equal (chances (file.Replace("desktop,A", "Desktop.,A"))) (chances file) "P(best)"
        }

        test "segments are asked about in a log, by row or by user" {
            for options in [ ""; "--unit user_id"; "--minimize" ] do
                expectRefused [ "--within screen" ] options deviceLog

            let byRow, byUser =
                read "--within screen" deviceLog, read "--within 2 --unit user_id" deviceLog

            Expect.isGreaterThan (number "arms/B/probabilityBest" byRow) 0.95 "B is better on both"
            expectBest 1e-12 (each "probabilityBest" byRow) byUser
        }

        test "segments are asked about in running totals" {
            let file =
                "week,device,variant,visitors,conversions\n1,pc,A,9000,540\n1,pc,B,1000,68\n1,tv,A,1000,20\n1,tv,B,9000,215\n"
                + "2,pc,A,18000,1081\n2,pc,B,2000,136\n2,tv,A,2000,40\n2,tv,B,18000,433"

            expectRefused [ "--within device" ] "--cumulative" file
            expectBest 0.02 [ 0.036; 0.964 ] (read "--cumulative --within device" file)
        }

        test "readings that agree answer as the sum does" {
            let result =
                read "" "os,arm,n,clicks\nx,A,9000,540\nx,B,1000,30\ny,A,1000,20\ny,B,9000,90"

            expectBest 1e-15 (each "probabilityBest" (read "" (totals "A,10000,560\nB,10000,120"))) result
            expectNoNote result
        }

        test "a column that follows from the outcome or the arm is no segment" {
            let file =
                repeated
                    "arm,text,paid by,converted"
                    [ 950, "A,Buy,,0"; 50, "A,Buy,card,1"; 880, "B,Get,,0"; 120, "B,Get,card,1" ]

            expectNoNote (read "" file)
        }

        test "differences between segments are no misfit over time" {
            let rows week =
                $"%d{week},x,A,9000,400\n%d{week},x,B,9000,440\n%d{week},y,A,9000,400\n%d{week},y,B,9000,900\n"

            let result = read "--within os" ("week,os,arm,n,clicks\n" + rows 1 + rows 2)
            Expect.equal (string result["modelFits"]) "true" "each segment is steady"
        }

        test "arms that share no segment cannot be compared within segments" {
            expectRefused [ "No segment links" ] "--within os" "os,arm,n,clicks\nx,A,90,5\ny,B,80,3"
        }
    ]

/// Equal arms under a 90/10 split. Returning users buy more, and B loses most of its own to A.
let sharedUsers =
    let users prefix count buyers first second =
        [
            for user in 1..count do
                if second <> "" then
                    $"%s{prefix}%d{user},2026-06-02,%s{second},%d{if user <= buyers then 1 else 0}"

                $"""%s{prefix}%d{user},2026-06-01,%s{first},%d{if user <= buyers && second = "" then 1 else 0}"""
        ]

    [
        users "a" 900 45 "A" ""
        users "b" 100 5 "B" ""
        users "c" 405 162 "A" "A"
        users "d" 45 18 "A" "B"
        users "e" 45 18 "B" "A"
        users "f" 5 2 "B" "B"
    ]
    |> List.concat
    |> String.concat "\n"
    |> (+) "user_id,date,variant,converted\n"

let otherQuestions =
    [
        test "users in several arms are asked about, and their first arm goes by the date" {
            expectRefused [ "--shared-users drop"; "--shared-users first" ] "--unit user_id" sharedUsers

            let counted way =
                counts (read $"--unit user_id --shared-users %s{way}" sharedUsers)

            Expect.equal (counted "first") [ "A", 1350L, 225L; "B", 150L, 25L ] "first"
            Expect.equal (counted "drop") [ "A", 1305L, 207L; "B", 105L, 7L ] "drop"
            expectRefused [ "--unit" ] "--shared-users first" sharedUsers
        }

        test "blanks that change the leader but name no winner are only noted" {
            repeated "arm,converted" [ 10, "A,1"; 90, "A,0"; 11, "B,1"; 89, "B,0"; 20, "B," ]
            |> read ""
            |> expectNote [ "Left out 20 rows"; "--blank zero" ]
        }

        test "blanks are weighed under the user's prior" {
            let file = repeated "arm,converted" [ 30, "A,1"; 970, "A,0"; 1000, "B," ]
            expectRefused [ "--blank zero" ] "" file
            expectNote [ "--blank zero" ] (read "--prior beta:1,1 --prior B=beta:1,999" file)
        }

        test "an arm that is named like a total stays, unless its outcome adds up too" {
            let means last =
                $"variant,n,mean,sd\nControl,1000,100.0,5\nOne offer,1000,100.4,5\n%s{last},5"

            for name, mean in [ "All features", 100.8; "All features", 100.0; "Combined", 101.0 ] do
                Expect.equal (names (read "" (means $"%s{name},2000,{mean}"))).Length 3 name

            for name in [ "All features"; "Combined"; "Total" ] do
                Expect.equal (names (read "" (means $"%s{name},2000,100.2"))).Length 2 name

            Expect.equal (names (read "" (means "Total,2000,200.4"))).Length 2 "a row of sums"

            let rounded =
                read "" "arm,n,mean,sd\nA,1000,5.0412,2\nB,500,5.2233,2\nAll arms,1500,5.1,2"

            Expect.equal (names rounded) [ "A"; "B" ] "a total with fewer digits"
        }

        test "a total that does not add up, and would win as an arm, is asked about" {
            let file = totals "A,1000,50\nB,1000,55\nTotal,1500,150"
            expectRefused [ "--exclude 'Total'"; "--add-arm 'Total'" ] "" file
            Expect.equal (names (read "--add-arm Total" file)) [ "A"; "B"; "Total" ] "as an arm"
            Expect.equal (names (read "--exclude Total" file)) [ "A"; "B" ] "as a total"
        }
    ]

let choices =
    [
        test "a note names each choice that the file cannot make" {
            let latency = "arm,Latency (ms)\nA,200\nA,210\nB,190\nB,180"
            expectNote [ "'Latency (ms)'"; "--minimize" ] (read "" latency)
            Expect.all (notesOf (read "--minimize" latency)) (fun note -> not (note.Contains "--minimize")) "settled"

            read "" "arm,visitors,conversions,revenue\nA,900,50,500\nB,900,40,800"
            |> expectNote [ "'revenue' is not used"; "--sum-column revenue" ]

            read "" "arm,Event name,visitors,conversions\nA,cart,900,200\nB,cart,900,240\nA,buy,900,50\nB,buy,900,40"
            |> expectNote [ "--where 'Event name=cart'" ]
        }

        test "a flag without effect gets a note, and changes nothing" {
            let file = repeated "arm,converted" [ 20, "A,1"; 80, "A,0"; 25, "B,1"; 75, "B,0" ]

            for options, named in
                [
                    "--horizon 5", "horizon"
                    "--cap 5", "--cap"
                    "--blank zero", "--blank"
                    "--dates day-first", "--dates"
                    "--add-arm A", "--add-arm"
                    "--prior beta:9,9 --prior A=beta:1,1 --prior B=beta:1,1", "prior for all"
                    "--floor 0.3 --floor A=0 --floor B=0", "floor for all"
                ] do
                let result = read options file
                expectNote [ named; "no effect" ] result
                Expect.equal (string result["arms"]) (string (at "arms" (read "" file))) options

            expectNote [ "--encoding has no effect" ] (read "--encoding gbk" $"\uFEFF%s{file}")
            expectNote [ "--period has no effect" ] (read "--period w" "w,arm,n,clicks\n1,A,90,20\n1,B,90,25")
            expectNoNote (decide "--policy near-optimal --horizon 5000" file)
        }
    ]

let forms =
    let daily days =
        "date,variant,visitors,conversions\n"
        + String.concat
            ""
            [
                for day in days -> $"2026-06-0%d{day},A,500,2%d{day}\n2026-06-0%d{day},B,500,27\n"
            ]

    [
        test "placeholders are no arms" {
            for word in [ "(not set)"; "null"; "NOT_SET"; "undefined"; "(blank)"; "N/A" ] do
                let file = totals $"A,1000,50\nB,1000,54\n%s{word},300,45\nAll,2300,149"
                Expect.equal (names (read "" file)) [ "A"; "B" ] word
                expectNote [ word; "--add-arm" ] (read "" file)
                Expect.equal (names (read $"--add-arm '%s{word}'" file)) [ "A"; "B"; word ] "kept on request"

            Expect.equal (names (read "" (totals "null,90,5\nB,90,7"))) [ "null"; "B" ] "the only other arm"
            Expect.equal (names (read "" (totals "None,90,5\nB,90,7\nC,90,6"))).Length 3 "no discount"
        }

        test "a user's rows from before the assignment do not count" {
            let result =
                read "--unit user" "user,arm,converted\n1,(not set),1\n1,A,0\n2,B,1\n2,(not set),0"

            Expect.equal (counts result) [ "A", 1L, 0L; "B", 1L, 1L ] "counts"
        }

        test "rows that two exports share count once" {
            for options in [ ""; "--period none" ] do
                let result =
                    decideFiles options [ "a.csv", daily [ 1; 2 ]; "b.csv", daily [ 2; 3 ]; "c.csv", daily [ 1..4 ] ]

                Expect.equal (counts result) (counts (read "" (daily [ 1..4 ]))) "each day once"
                expectNote [ "b.csv: Left out 2 rows"; "c.csv: Left out 6 rows" ] result
        }

        test "rows of one period that differ still add up" {
            let country name =
                $"date,country,variant,visitors,conversions\n2026-06-01,%s{name},A,50,9\n2026-06-01,%s{name},B,50,8"

            let result = decideFiles "" [ "de.csv", country "DE"; "fr.csv", country "FR" ]
            Expect.equal (each "trials" result) [ 100L; 100L ] "two countries"
            expectNoNote result

            let visits =
                repeated "date,arm,impressions,clicks" [ 9, "2026-06-01,A,1,0"; 9, "2026-06-01,B,1,1" ]

            Expect.equal (each "trials" (decideFiles "" [ "a.csv", visits; "b.csv", visits ])) [ 18L; 18L ] "two logs"

            decideFiles "" [ "a.csv", daily [ 1 ]; "b.csv", (daily [ 1 ]).Replace("500", "600") ]
            |> expectNote [ "Added 2 rows"; "restates" ]
        }

        test "a variance gives the sd" {
            for options, header in [ "", "mean,variance"; "", "sum,var"; "--variance-column v", "mean,v" ] do
                let result = read options $"arm,n,%s{header}\nA,200,50,2500\nB,200,52,1600"
                expectAllWithin 1e-12 (each "observedSd" result) [ 50.0; 40.0 ] header
        }

        test "--wide leaves out a column that belongs to no arm" {
            for stray in [ "spend"; "ad_spend"; "comment" ] do
                let result =
                    read "--wide" $"A_visitors,A_conversions,%s{stray},B_visitors,B_conversions\n500,20,12,400,21"

                Expect.equal (counts result) [ "A", 500L, 20L; "B", 400L, 21L ] stray
                expectNote [ stray ] result

            Expect.equal (names (read "--wide" "old,new,remark\n1,0,rain\n0,1,")) [ "old"; "new" ] "text"
        }
    ]

[<Tests>]
let tests =
    testList "decide between readings" (segments @ otherQuestions @ choices @ forms)
