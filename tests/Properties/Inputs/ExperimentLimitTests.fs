/// Large files are answered or refused cleanly, and any stage can be interrupted.
module Properties.ExperimentLimitTests

open System.Diagnostics
open System.IO
open System.Threading
open Expecto
open R2Bandit.Cli
open Properties.Tool
open Properties.UserFiles

/// Decides in a process whose heap is capped at 64 MiB.
let decideCapped options (lines: string seq) =
    inTemporaryFolder (fun folder ->
        let path = Path.Combine(folder, "large.csv")
        File.WriteAllLines(path, lines)

        let arguments =
            [ assemblyPath; "decide"; path; "--policy"; "ts"; yield! words options ]

        let start =
            ProcessStartInfo("dotnet", arguments, RedirectStandardOutput = true, RedirectStandardError = true)

        start.Environment["DOTNET_GCHeapHardLimit"] <- "0x4000000"
        use tool = Process.Start start
        let output = tool.StandardOutput.ReadToEnd() + tool.StandardError.ReadToEnd()
        tool.WaitForExit()
        tool.ExitCode, output)

let users count =
    Seq.append [ "user,arm,converted" ] (Seq.init count (fun user -> $"%d{user},%d{user % 2},%d{user % 3 % 2}"))

/// Gives more than the first megabyte, then interrupts the command and never gives more.
type StalledPipe(interruption: CancellationTokenSource, released: ManualResetEventSlim) =
    inherit MemoryStream(utf8 (String.concat "\n" (users 200_000)))

    override this.ReadAsync(buffer, cancellation) =
        if this.Position = this.Length then
            interruption.Cancel()
            released.Wait()

        base.ReadAsync(buffer, cancellation)

[<Tests>]
let tests =
    testList
        "decide at its limits"
        [
            test "users that do not fit in memory are refused with the cause" {
                Expect.equal (fst (decideCapped "--unit user" (users 300_000))) 0 "these fit"
                let code, message = decideCapped "--unit user" (users 2_600_000)
                Expect.equal code 2 message
                expectPhrases [ "64 MiB"; "--unit" ] message
            }

            test "20,000 unused columns, or keys of their own, change nothing" {
                let spare cell =
                    String.concat "," (List.init 20_000 cell)

                let cells = spare (fun _ -> "7")

                let wide =
                    $"""arm,n,clicks,%s{spare (sprintf "c%d")}"""
                    + $"\nA,90,5,%s{cells}\nB,80,7,%s{cells}"

                Expect.equal (counts (decide "" wide)) [ "A", 90L, 5L; "B", 80L, 7L ] "columns"

                let line at =
                    $"{{\"arm\":\"%d{at % 2}\",\"converted\":%d{at % 4 / 3},\"k%d{at}\":1}}"

                let result = decide "" (String.concat "\n" (List.init 20_000 line))
                Expect.equal (counts result) [ "0", 10_000L, 0L; "1", 10_000L, 5000L ] "keys"
            }

            test "an interruption does not wait for a blocked read" {
                use interruption = new CancellationTokenSource()
                let released = new ManualResetEventSlim()

                let input () =
                    new StalledPipe(interruption, released) :> Stream

                let terminal =
                    Terminal(TextWriter.Null, TextWriter.Null, input, Cancellation = interruption.Token)

                let code = App.Run([| "decide"; "-" |], terminal)
                released.Set()
                Expect.equal code 130 "interrupted"
            }
        ]
