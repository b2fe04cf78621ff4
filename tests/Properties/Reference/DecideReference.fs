/// Decisions whose values were computed independently of this project.
module Properties.DecideReference

open Expecto
open Properties.Checks
open Properties.UserFiles

let totals rows =
    $"variant,visitors,conversions\n%s{rows}"

let case name options file field tolerance expected =
    test name { expectAllWithin tolerance (each field (decide options file)) expected field }

let chances name file expected =
    case name "--policy ts" file "probabilityBest" 1e-7 expected

[<Tests>]
let tests =
    testList
        "decide reference"
        [
            chances "large counts" (totals "A,44700,8502\nB,45489,8279") [ 0.9992226613353888; 0.00077733866457621 ]
            chances "a small trial" (totals "A,52,17\nB,55,38") [ 8.213456138848959e-05; 0.9999178654386119 ]
            chances
                "a spreadsheet's export"
                "\uFEFFSpring;;\r\n;;\r\nVariant;Visitors;Conversions\r\nCafé;1200;96\r\nThé;1180;118\r\n;;\r\n"
                [ 0.04429144093779615; 0.9557085590622044 ]
            case "a large tie" "" (totals "A,50000,100\nB,50000,100") "allocation" 1e-9 [ 0.5; 0.5 ]
            case "one observation each" "--policy ts" "arm,reward\nA,1\nB,0" "allocation" 1e-9 [ 5.0 / 6.0; 1.0 / 6.0 ]
            case
                "a floor beside a clear winner"
                "--policy ts --floor 0.01"
                (totals "A,1000,500\nB,1000,10\nC,1000,12")
                "allocation"
                1e-9
                [ 0.98; 0.01; 0.01 ]
            test "more successes than trials" { expectRefused [ "line 2"; "10"; "8" ] "" (totals "A,8,10\nB,20,3") }
            test "not a number" { expectRefused [ "line 3"; "NaN" ] "" "arm,reward\nA,1\nA,NaN\nB,0\nB,1" }
        ]
