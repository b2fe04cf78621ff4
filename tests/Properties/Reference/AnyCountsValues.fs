/// Untruncated values that were computed independently of this project. Those with three or four digits come from
/// a coarser ladder, and are good to about 0.5%.
module Properties.AnyCountsValues

open Expecto
open Properties.Checks

let case arms tolerance (expected: (string * float) list) =
    test arms {
        let solved = Tool.json $"solve %s{arms} --policy r2 --policy ts --policy ids"

        for path, wanted in expected do
            expectRelative tolerance (Tool.number $"policies/%s{path}" solved) wanted path
    }

let values r2 ids ts =
    [ "r2/value", r2; "ids/value", ids; "ts/value", ts ]

[<Tests>]
let tests =
    testList
        "any counts reference"
        [
            case "normal:0,var=1.0 known:0" 1e-5 (values 0.5403461802965874 0.5403461802965874 0.8853615024654624)
            case "2xnormal:0,sd=1" 0.007 (values 1.122 1.13 1.548)
            case "2xnormal:0,sd=0.001" 0.007 (values 0.79 0.794 1.195)
            case "normal:0.5,sd=0.5 normal:0,sd=1" 0.007 (("r2/allocation/0", 0.8) :: values 0.991 1.003 1.321)
            case "2xbeta:500000,500000" 0.007 (values 0.1975 0.1986 0.2989)
            case "2xbeta:1,1" 0.001 (values 0.1623 0.16316 0.24199)
        ]
