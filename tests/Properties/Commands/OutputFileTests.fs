module Properties.OutputFileTests

open System
open System.IO
open System.Threading
open System.Xml.Linq
open Expecto
open R2Bandit
open R2Bandit.Cli.Output
open R2Bandit.Cli.Output.Charts
open Properties.Tool

let private names folder =
    Directory.GetFileSystemEntries folder
    |> Array.map Path.GetFileName
    |> Array.sort
    |> List.ofArray

let private expectRefused (phrase: string) (action: unit -> 'T) =
    Expect.throwsC (action >> ignore) (fun error ->
        Expect.isTrue (error :? BanditInputException) $"{error}"
        Expect.stringContains error.Message phrase "the cause")

let private csv (cells: CsvCell list) =
    inTemporaryFolder (fun folder ->
        let path = Path.Combine(folder, "rows.csv")
        CsvTable([| "cell" |], [ for cell in cells -> [| cell |] ]).Write(SafeFile.Check path)
        Text.Encoding.UTF8.GetString(File.ReadAllBytes path))

let private text (value: string) = CsvCell.op_Implicit value
let private real (value: float) = CsvCell.op_Implicit (Nullable value)

let private safeFiles =
    [
        test "checking creates nothing, and keeps what is there" {
            inTemporaryFolder (fun folder ->
                File.WriteAllText(Path.Combine(folder, "old.csv"), "old")

                for name in [ "old.csv"; "new.csv" ] do
                    SafeFile.Check(Path.Combine(folder, name)) |> ignore

                Expect.equal (names folder) [ "old.csv" ] "files"
                Expect.equal (File.ReadAllText(Path.Combine(folder, "old.csv"))) "old" "content")
        }
        test "an interruption in mid-write leaves the old file and no draft" {
            inTemporaryFolder (fun folder ->
                let path = Path.Combine(folder, "old.csv")
                File.WriteAllText(path, "old")
                use stop = new CancellationTokenSource()

                let half =
                    Action<TextWriter>(fun writer ->
                        writer.Write "half"
                        stop.Cancel())

                Expect.throwsT<OperationCanceledException>
                    (fun () -> SafeFile.Check(path).Write(half, stop.Token))
                    "stops"

                Expect.equal (names folder, File.ReadAllText path) ([ "old.csv" ], "old") "untouched")
        }
        test "a link is written through, not replaced" {
            inTemporaryFolder (fun folder ->
                let real, link = Path.Combine(folder, "real"), Path.Combine(folder, "link")
                File.CreateSymbolicLink(link, real) |> ignore
                SafeFile.Check(link).Write "new"
                Expect.equal (FileInfo(link).LinkTarget, File.ReadAllText real) (real, "new") "still a link")
        }
        test "a destination that cannot work is refused with its cause" {
            inTemporaryFolder (fun folder ->
                expectRefused "is a folder" (fun () -> SafeFile.Check folder)
                expectRefused "does not exist" (fun () -> SafeFile.Check(Path.Combine(folder, "no", "a.csv")))
                expectRefused "carries the result" (fun () -> SafeFile.Check "/dev/stdout")
                expectRefused "not a file name" (fun () -> SafeFile.Check ""))
        }
    ]

let private csvFiles =
    [
        test "text that a spreadsheet would run stays text" {
            let written = csv (List.map text [ "=1+1"; "-a"; "@b"; " +c"; "a,\"b\""; "ts+1" ])
            Expect.equal written "cell\n'=1+1\n'-a\n'@b\n' +c\n\"a,\"\"b\"\"\"\nts+1\n" "rows"
        }
        test "numbers round-trip, and what is not finite is empty" {
            let written = csv (List.map real [ 0.1 + 0.2; -2.5; nan; infinity ])
            Expect.equal written "cell\n0.30000000000000004\n-2.5\n\n\n" "rows"
        }
        test "text beyond ASCII gets a byte-order mark" {
            Expect.equal (csv [ text "Café" ]) "\uFEFFcell\nCafé\n" "rows"
        }
    ]

let private texts (svg: string) =
    [
        for element in XElement.Parse(svg).Descendants(SvgCanvas.Svg + "text") -> element
    ]

let private curves (labels: string list) =
    let marks: Mark list =
        labels
        |> List.mapi (fun at label -> Curve(label, Palette.Nth at, [| 1.; 2. |], [| 0.; float at |]))

    Chart("Title", ChartAxis "x", ChartAxis "y", marks)

let private charts =
    [
        test "users' text is drawn as it is" {
            let labels = [ "</text><script>"; "a&b"; "x^{2}_{k}" ]
            let bars = [ for label in labels -> Bar(label, 1., "1", Palette.Ink) ]

            let svg =
                SvgFigure.Render("", [| curves labels; Chart.OfBars("Bars", ChartAxis "x", bars) |])

            for label in labels do
                Expect.hasLength (texts svg |> List.filter (fun drawn -> drawn.Value = label)) 2 label
        }
        test "a long legend wraps and is shortened, inside the drawing and without overlap" {
            let labels =
                [ for at in 1..30 -> "arm" + String.replicate (6 * at) "W" + $"\u0001{at}" ]

            let svg = SvgFigure.Render("", [| curves labels |])

            let read name (element: XElement) =
                float (element.Attribute(XName.Get name).Value)

            let entries = texts svg |> List.filter (fun drawn -> drawn.Value.StartsWith "arm")

            let right (entry: XElement) =
                read "x" entry + ChartText.Width(entry.Value, PlotBuilder.FontSize)

            Expect.hasLength entries 30 "entries"
            Expect.all entries (fun entry -> right entry <= read "width" (XElement.Parse svg)) "inside"

            Expect.all
                (List.pairwise entries)
                (fun (one, next) -> read "y" next > read "y" one || read "x" next > right one)
                "apart"
        }
        test "a policy keeps its stroke in any company, and no two share one" {
            let policies =
                [
                    "ts+2"
                    "ids"
                    "gittins:0.9"
                    "gittins:0.99"
                    "r2"
                    "nu:p"
                    "ts"
                    "ts+1"
                    "ts+3"
                ]

            let strokes = Palette.OfPolicies policies
            Expect.equal strokes[4] (Palette.OfPolicy "r2") "r2"
            Expect.hasLength (Array.distinct strokes) policies.Length "distinct"
        }
    ]

[<Tests>]
let tests = testList "output files" (safeFiles @ csvFiles @ charts)
