/// A file that is wrong, ambiguous or over a limit is refused with its cause.
module Properties.ExperimentRefusalTests

open Expecto
open Properties.UserFiles

let totals row =
    $"arm,trials,successes\nA,10,1\n%s{row}\n"

let rewards cell = $"arm,reward\nA,1\nB,%s{cell}\n"

let ofUsers count =
    "user_id,variant,converted\n"
    + String.concat "" [ for user in 1..count -> $"u{user},{user % 2},{user % 3 % 2}\n" ]

let values =
    [
        for cell in
            [
                "NaN"
                "nan"
                "inf"
                "-Infinity"
                "1e999"
                "#DIV/0!"
                "about 3"
                "1.2.3"
                "12k"
                "-"
            ] do
            $"a reward of {cell}", rewards cell, "", [ "line 3"; $"'{cell}'" ]
        "negative trials", totals "B,-10,1", "", [ "line 3"; "'-10'"; "negative" ]
        "negative successes", totals "B,10,-1", "", [ "line 3"; "'-1'"; "negative" ]
        "fractional trials", totals "B,10.5,2", "", [ "line 3"; "'10.5'"; "whole number" ]
        "a rate for a count", totals "B,100,12%", "", [ "line 3"; "'12%'" ]
        "an enormous count", totals "B,1e16,1", "", [ "line 3"; "'1e16'" ]
        "too many successes in all", totals "A,8,19\nB,5,1", "", [ "line 3"; "'19'"; "'8'" ]
        "too many successes, in thousands", totals "B,500,\"1,000\"", "", [ "line 3"; "'1,000'"; "'500'" ]
        "successes without trials", totals "B,,3", "", [ "line 3"; "'trials'" ]
        "a negative sd", "arm,n,mean,sd\nA,5,1,-2\n", "", [ "line 2"; "'-2'" ]
        "a missing sd", "arm,n,mean,sd\nA,5,1,\n", "", [ "line 2"; "standard deviation" ]
        "words beside numbers", "arm,reward\nA,yes\nB,7\n", "", [ "line 3"; "'7'"; "'yes'" ]
        "two currencies", "arm,revenue\nA,$5\nB,€5\n", "", [ "line 3"; "'€5'" ]
        "a number under a Beta prior", rewards "2.5", "--prior beta:1,1", [ "line 3"; "'2.5'" ]
        "a value below quoted line breaks", "\"a\nb\",arm,reward\n\"c\r\nd\",A,1\n\n,B,NaN", "", [ "line 6" ]
    ]

let ambiguities =
    [
        "a comma that may be decimal", "arm;reward\nA;1,234\nB;2,345\n", "", [ "line 2"; "'1,234'"; "--decimal" ]
        "a point that may be thousands", "arm;reward\nA;1.234\nB;2\n", "", [ "line 2"; "'1.234'"; "--decimal" ]
        "both decimal marks", "arm;reward\nA;1.5\nB;2,5\nA;1,234\n", "", [ "line 4"; "'1.5'"; "'2,5'" ]
        "two arm columns", "group,variant,reward\nx,A,1\n", "", [ "--arm-column group"; "--arm-column variant" ]
        "two outcomes",
        "arm,visitors,clicks,conversions\nA,9,2,1\n",
        "",
        [ "--successes-column clicks"; "--successes-column conversions" ]
        "two rewards", "arm,converted,revenue\nA,1,2\n", "", [ "--reward-column converted"; "--reward-column revenue" ]
        "a repeated name", "arm,reward,reward\nA,1,0\n", "", [ "--reward-column 2"; "--reward-column 3" ]
        "a frequency table", "arm,outcome,count\nA,1,30\nA,0,70\n", "", [ "more than one way"; "--trials-column count" ]
        "total revenue", "arm,visitors,revenue\nA,100,80\nB,100,90\n", "", [ "mean and sd" ]
        "totals without trials", "arm,reach,conversions\nA,90,8\nB,90,9\n", "", [ "--trials-column"; "'reach'" ]
        "a row without an arm", "arm,reward\nA,1\n,0\nB,1\n", "", [ "line 3"; "--exclude ''" ]
        "an unquoted thousands comma", totals "B,12,400,9", "", [ "line 3"; "4 cells" ]
        "a quote left open", "arm,reward,note\nA,1,\"oops\nB,0,\nB,1,\n", "", [ "line 2"; "not closed" ]
    ]

let shapes =
    [
        "an empty file", " \n", "", [ "empty" ]
        "only a header", "arm,reward\n", "", [ "no rows" ]
        "no header", "A,1\nB,0\n", "--arm-column 1 --reward-column 2", [ "no header" ]
        "one arm", "arm,reward\nA,1\n", "", [ "two arms"; "'A'"; "--add-arm" ]
        "unusual names", "arm,kept\nA,1\nB,0\n", "", [ "--reward-column"; "Yes/no outcomes are in 'kept'" ]
        "an unknown column", rewards "0", "--reward-column gain", [ "'gain'"; "'arm', 'reward'" ]
        "one column twice", rewards "0", "--reward-column arm --arm-column arm", [ "'arm'"; "both" ]
        "an unknown arm", rewards "0", "--exclude C", [ "'C'"; "'A', 'B'" ]
        "a filter that matches nothing", rewards "0", "--where arm=C", [ "--where"; "'C'" ]
        "JSON", "[{\"arm\": \"A\", \"reward\": 1}]", "", [ "JSON" ]
        "a few user ids", ofUsers 30, "--arm-column user_id", [ "'user_id'"; "user ids" ]
        "many user ids", ofUsers 5000, "--arm-column user_id", [ "user ids"; "1000 arms" ]
        "a long line", rewards (String.replicate 1_100_000 "x"), "", [ "line 3"; "1,000,000" ]
        "an endless line", rewards (String.replicate 20_000_000 "x"), "", [ "line 3"; "1,000,000" ]
    ]

[<Tests>]
let tests =
    testList
        "decide refuses"
        [
            for name, file, options, phrases in values @ ambiguities @ shapes do
                test name { expectRefused phrases options file }
        ]
