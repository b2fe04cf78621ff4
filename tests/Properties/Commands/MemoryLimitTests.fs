/// In a process whose heap is capped, as in a container, the size that a refusal offers works.
module Properties.MemoryLimitTests

open System.Diagnostics
open System.Text.RegularExpressions
open Expecto
open Properties.Tool

let private runCapped (line: string) =
    let start =
        ProcessStartInfo(
            "dotnet",
            [ assemblyPath; yield! words line ],
            RedirectStandardOutput = true,
            RedirectStandardError = true
        )

    start.Environment["DOTNET_GCHeapHardLimit"] <- "0x4000000"
    use tool = Process.Start start
    tool.StandardOutput.BaseStream.CopyTo System.IO.Stream.Null
    let error = tool.StandardError.ReadToEnd()
    tool.WaitForExit()
    tool.ExitCode, error

let private offerWorks (line: string) (size: int) =
    test line {
        let code, message = runCapped $"%s{line} %d{size}"
        let offer = Regex.Match(message, @"largest \w+ that fits is (\d+)")
        Expect.isTrue (code = 2 && offer.Success) message
        let largest = int offer.Groups[1].Value
        Expect.equal (runCapped $"%s{line} %d{largest}") (0, "") "the offer works"
        Expect.equal (fst (runCapped $"%s{line} %d{largest + 1}")) 2 "and is the largest"
    }

[<Tests>]
let tests =
    testList
        "under a memory limit"
        [
            offerWorks "regret 2xbeta:1,1 --policy ts --policy r2 --horizon" 250
            offerWorks "solve 2xbeta:1,1 --truncation" 1000
            offerWorks "solve 3xbeta:1,1 --policy r2 --policy ids --truncation" 40
            offerWorks "solve beta:1,1 beta:2,1 --policy optimal --horizon" 1000
            offerWorks
                "simulate 2xbeta:1,1 --policy ts --policy ucb1 --policy greedy --trials 24 --json --horizon"
                200000
        ]
