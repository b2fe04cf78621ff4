/// What a file's rows are worth: repeated users, heavy tails and blanks.
module Properties.ExperimentRewardTests

open Expecto
open Properties.Checks
open Properties.Tool
open Properties.UserFiles

let read options = decide $"--policy ts %s{options}"

let visits column count (extra: string list) =
    let row user =
        $"""u%d{user},%s{if user % 2 = 0 then "A" else "B"},%d{if user % 10 < 2 then 1 else 0}"""

    String.concat "\n" ($"%s{column},variant,converted" :: List.init count row @ extra)

let users =
    [
        test "a repeated user is pointed out, and --unit counts one observation" {
            for column in [ "user_id"; "fullVisitorId"; "account_id" ] do
                let file = visits column 100 (List.replicate 30 "u3,B,1")
                expectNote [ "'u3'"; $"--unit %s{column}" ] (read "" file)
                Expect.equal (counts (read $"--unit %s{column}" file)) [ "A", 50L, 10L; "B", 50L, 11L ] "users"
        }

        test "users in several arms, and rows with no user, are left out and counted" {
            let file = visits "user_id" 100 [ "u0,B,1"; "u2,B,1"; ",A,1" ]
            expectNote [ "both 'A' and 'B'" ] (read "" file)
            let result = read "--unit user_id" file
            Expect.equal (counts result) [ "A", 48L, 9L; "B", 50L, 10L ] "users"
            expectNote [ "2 users"; "1 row with no user id" ] result
        }

        test "a long file has no false repeats, and true ones are still found" {
            let result = read "--unit user_id" (visits "user_id" 250_000 [])
            Expect.equal (each "trials" result) [ 125_000L; 125_000L ] "every user"
            expectNoNote (read "" (visits "user_id" 250_000 []))
            let returning = [ for user in 0..2..200 -> $"u%d{user},A,0" ]
            expectNote [ "--unit" ] (read "" (visits "user_id" 250_000 returning))
        }

        test "an advertiser's own id is no user" {
            expectNoNote (read "" "Customer ID,Ad,Impressions,Clicks\n77,A,900,30\n77,B,800,35")
        }

        test "a user's numeric rewards are summed before the cap" {
            let file = "user,arm,revenue\n1,A,30\n1,A,30\n2,A,10\n3,B,5\n4,B,7"
            Expect.equal (each "observedMean" (read "--unit user" file)) [ 35.0; 6.0 ] "summed"
            Expect.equal (each "observedMean" (read "--unit user --cap 40" file)) [ 25.0; 6.0 ] "capped"
        }
    ]

let revenue = repeated "variant,revenue"

let tails =
    [
        test "one huge order is pointed out, with a cap that settles it" {
            let file = revenue [ 450, "A,0"; 50, "A,20"; 464, "B,0"; 35, "B,20"; 1, "B,5000" ]
            expectNote [ "'B'"; "5000"; "--cap 20" ] (read "" file)
            let capped = read "--cap 20" file
            expectBest 0.001 [ 0.9429; 0.0571 ] capped
            expectNoNote capped
        }

        test "ordinary skew gets no note" {
            let random = System.Random 1

            for _ in 1..20 do
                let draw arm =
                    1, $"%s{arm},{-20.0 * log (random.NextDouble())}"

                expectNoNote (read "" (revenue (List.init 400 (fun row -> draw $"arm%d{row % 2}"))))
        }

        test "one small sale leaves an arm undecided" {
            let result = read "" (revenue [ 990, "A,0"; 10, "A,50"; 59, "B,0"; 1, "B,2" ])
            let large, small = 25.0 * 990.0 / 999.0, 4.0 / 60.0
            let sd = sqrt (large / 1000.0 + (0.1 * small + 0.9 * large) / 60.0)
            let chance = MathNet.Numerics.Distributions.Normal.CDF(0.0, sd, 2.0 / 60.0 - 0.5)
            expectWithin 1e-12 (number "arms/B/probabilityBest" result) chance "a tenth of its own variance"
            expectNote [ "leans"; "'B'" ] result
        }

        test "--cap is refused for totals" { expectRefused [ "--cap" ] "--cap 5" "arm,n,mean,sd\nA,9,1,1\nB,9,2,1" }
    ]

let blanks =
    let clicks blank other =
        $"ad,impressions,clicks\nA,400,16\nB,400,%s{blank}\nB,40,4\nA,40,%s{other}"

    [
        test "beside trials, in a column with no 0, a blank is 0" {
            for blank in [ ""; "--"; "-"; "NULL" ] do
                let result = read "" (clicks blank "1")
                Expect.equal (counts result) [ "A", 440L, 17L; "B", 440L, 4L ] blank
                expectNote [ "line 3"; "--blank skip" ] result

            Expect.equal (counts (read "--blank skip" (clicks "" "1"))) [ "A", 440L, 17L; "B", 40L, 4L ] "skipped"
        }

        test "a blank that decides the leader is refused" {
            for file in [ clicks "" "0"; clicks "N/A" "1" ] do
                expectRefused [ "--blank zero"; "--blank skip" ] "" file

            let file = revenue [ 60, "A,"; 40, "A,18.5"; 90, "B,"; 10, "B,24.9" ]
            expectRefused [ "--blank zero" ] "" file
            expectAllWithin 1e-12 (each "observedMean" (read "--blank zero" file)) [ 7.4; 2.49 ] "as 0"
            expectAllWithin 1e-12 (each "observedMean" (read "--blank skip" file)) [ 18.5; 24.9 ] "left out"
        }

        test "a blank that does not is left out" {
            let result =
                read "" (repeated "arm,converted" [ 5, "A,1"; 5, "A,0"; 1, "A,"; 1, "B,1"; 9, "B,0" ])

            Expect.equal (counts result) [ "A", 10L, 5L; "B", 10L, 1L ] "counts"
            expectNote [ "Left out 1 row" ] result
        }

        test "there is no split when no row could be read" {
            expectRefused [ "No outcome" ] "" "arm,converted\nA,\nB,"
            expectRefused [ "No outcome" ] "--blank skip" "arm,trials,successes\nA,9,\nB,9,"
            expectRefused [ "No rows" ] "--add-arm A --add-arm B" "arm,converted\nA 1\nB 0"
        }
    ]

[<Tests>]
let tests = testList "decide weighs rows" (users @ tails @ blanks)
