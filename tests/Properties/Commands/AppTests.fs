module Properties.AppTests

open Expecto
open Properties.Tool

[<Tests>]
let tests =
    testList
        "app"
        [
            test "an unknown command is refused with the list of commands" {
                expectRefusal [ "'slove'"; "solve, regret" ] "slove"
            }
            test "no arguments show the help" { Expect.stringContains (run "").Out "reproduce" "lists the commands" }
        ]
