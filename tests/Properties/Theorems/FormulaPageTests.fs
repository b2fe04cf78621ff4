/// The pages under docs/formulas say what the spec says.
module Properties.FormulaPageTests

open System
open System.Diagnostics
open System.IO
open System.Reflection
open System.Text.RegularExpressions
open Expecto
open R2Bandit.Cli.Reproduction.Formulas
open R2Bandit.Spec
open R2Bandit.Verification

let private folder = Path.Combine(Tool.repository, "docs", "formulas")

let private sourceOf (specModule: string) =
    let spec = Path.Combine(Tool.repository, "src", "Spec.FSharp")

    let file =
        Directory.GetFiles(spec, specModule + ".fs", SearchOption.AllDirectories)
        |> Array.exactlyOne

    Path.GetRelativePath(Tool.repository, file).Replace('\\', '/')

let private defines (assembly: Assembly) (name: string) =
    let parts = name.Split '.'

    let anywhere =
        BindingFlags.Public
        ||| BindingFlags.NonPublic
        ||| BindingFlags.Static
        ||| BindingFlags.Instance

    assembly.GetTypes()
    |> Array.exists (fun owner -> owner.Name = parts[0] && owner.GetMember(parts[1], anywhere).Length > 0)

let private captionOf (name: string) =
    match FormulaFigures.ByName.TryGetValue name with
    | true, figure -> Some figure.Caption
    | _ -> None

let private pages =
    lazy
        (Pages.all
            {
                SourceOf = sourceOf
                CaptionOf = captionOf
            })

let private advice = "R2BANDIT_WRITE_PAGES=1 dotnet test writes the pages again"

/// Requires exactly these files in the folder, and any that are written by hand, after writing them if asked to.
let private expectFiles (folder: string) (byHand: string list) (files: (string * string) list) isSame =
    if Environment.GetEnvironmentVariable "R2BANDIT_WRITE_PAGES" = "1" then
        for name, text in files do
            File.WriteAllText(Path.Combine(folder, name), text)

    let present = Directory.GetFiles folder |> Array.map Path.GetFileName |> Set.ofArray
    Expect.equal present (Set.ofList (byHand @ List.map fst files)) advice

    for name, text in files do
        Expect.isTrue (isSame (File.ReadAllText(Path.Combine(folder, name))) text) $"%s{name} is stale; %s{advice}"

/// Another processor may round a coordinate the other way.
let private isSameDrawing (stored: string) (drawn: string) =
    let parts (text: string) =
        Regex.Split(text, @"(?<=[ "",ML(])(-?\d+(?:\.\d+)?)(?=[ "",ML)])")

    let agree (at: int) (left: string, right: string) =
        left = right || at % 2 = 1 && abs (float left - float right) <= 0.1

    (parts stored).Length = (parts drawn).Length
    && Array.zip (parts stored) (parts drawn) |> Array.mapi agree |> Array.forall id

let private x, y, z = Real.symbol "x", Real.symbol "y", Real.symbol "z"

[<Tests>]
let tests =
    testList
        "formula pages"
        [
            test "are not stale" { expectFiles folder [ "notation.md" ] pages.Value (=) }

            test "have figures that are not stale" {
                let figures =
                    [
                        for each in FormulaFigures.ByName ->
                            (Catalogue.explain each.Key).Name + ".svg", each.Value.WithoutCaption()
                    ]

                expectFiles (Path.Combine(folder, "figures")) [] figures isSameDrawing
            }

            test "link only to files that exist" {
                for name, text in pages.Value do
                    for link in Regex.Matches(text, @"\]\(([\w./-]+\.(?:md|fs))") do
                        Expect.isTrue (File.Exists(Path.Combine(folder, link.Groups[1].Value))) $"%s{name}: {link}"
            }

            test "show no result or step without a check" {
                let checks = Catalogue.checks |> List.map _.Name

                for topic in Catalogue.contents |> List.map _.Topic do
                    Expect.exists (topic.Result()) _.Check.IsSome $"%s{topic.Name}: the result"
                    Expect.all (topic.Steps()) (fun step -> step.Formulas.IsEmpty || step.Check.IsSome) topic.Name

                    for name in topic.Result() @ topic.Steps() |> List.choose _.Check do
                        Expect.contains checks name topic.Name
            }

            test "use every slot and every section of their text" {
                for topic in Catalogue.contents |> List.map _.Topic do
                    Expect.isEmpty (Outline.unusedSlots topic.Slots.Value topic.Outline) topic.Name

                    for heading, _ in topic.Outline.Tail do
                        Expect.isMatch
                            heading
                            "^(Statement|Definitions|Conditions|The idea|Symbols|Also: .+)$"
                            topic.Name
            }

            test "refuse a slot that is unknown or misplaced, and find one that is unused" {
                let slots = [ Symbols.slot "sum" [ Formula.defining (x + y) ] ]

                let fill (text: string) =
                    Outline.parse $"# Title\n\n%s{text}\n"
                    |> Outline.paragraphs "Title"
                    |> Outline.passages slots

                let filled = List.exactlyOne (fill "Two\nlines\n\n{{sum}}")
                Expect.equal (filled.Words, filled.Formulas.Head.Text) ("Two lines", "x + y") "filled"

                for text in [ "Words\n\n{{product}}"; "{{sum}}"; "Words {{sum}}" ] do
                    Expect.throwsT<InvalidOperationException> (fun () -> ignore (fill text)) text

                Expect.equal (Outline.unusedSlots slots (Outline.parse "# Title\n\nWords")) [ "sum" ] "unused"
            }

            test "mention each letter of their formulas in words" {
                let lacking =
                    [
                        for entry in Catalogue.contents do
                            for letter in Legend.unexplained entry.Topic -> $"%s{entry.Name}: %s{letter}"
                    ]

                Expect.equal lacking [] "add them under Symbols"
            }

            test "answer to each of their names, and to every number in the paper" {
                for entry in Catalogue.contents do
                    for name in entry.Name :: entry.Title :: entry.Topic.Aliases do
                        Expect.equal (Catalogue.explain name).Name entry.Name name

                let index = List.find (fst >> (=) "README.md") pages.Value |> snd

                for kind, count in [ "Equation", 11; "Proposition", 6; "Algorithm", 2; "Theorem", 1 ] do
                    for number in 1..count do
                        let entry = Catalogue.explain $"%s{kind} %d{number}"
                        Expect.stringContains index $"| %s{kind} %d{number} | [%s{entry.Title}]" "in the index"
            }

            test "name only code that exists" {
                for entry in Catalogue.contents do
                    Expect.all entry.Spec (defines typeof<Real>.Assembly) $"%s{entry.Name}: the spec"
                    Expect.all entry.Library (defines typeof<R2Bandit.Solution>.Assembly) $"%s{entry.Name}: the library"
            }

            test "print the brackets that are needed, and no others" {
                for quantity, text, latex in
                    [
                        x - (y - z), "x − (y − z)", @"x - \left(y - z\right)"
                        x - y - z, "x − y − z", "x - y - z"
                        x / (y * z), "x / (y z)", @"\frac{x}{y\,z}"
                        (x + y) * z, "(x + y) z", @"\left(x + y\right)\,z"
                        (-x) ** 2R, "(−x)²", @"\left(-x\right)^{2}"
                        (x ** y) ** z, "(x^y)^z", @"\left(x^{y}\right)^{z}"
                    ] do
                    let formula = Formula.defining quantity
                    Expect.equal (formula.Text, formula.Latex) (text, latex) "printed"
            }

            test "the sample conjecture script finds one claim true and one false" {
                let script = Path.Combine(Tool.repository, "samples", "conjecture.fsx")

                let host =
                    Environment.GetEnvironmentVariable "DOTNET_HOST_PATH"
                    |> Option.ofObj
                    |> Option.defaultValue "dotnet"

                let arguments = [ "fsi"; $"--lib:%s{AppContext.BaseDirectory}"; script ]

                use fsi =
                    Process.Start(ProcessStartInfo(host, arguments, RedirectStandardOutput = true))

                let output = fsi.StandardOutput.ReadToEnd()
                fsi.WaitForExit()
                Expect.equal fsi.ExitCode 0 output

                Expect.stringContains
                    output
                    "IDS has at most Thompson Sampling's information ratio: held in 200 cases, exactly"
                    "true"

                Expect.stringContains output "IDS has at most Thompson Sampling's regret: false at beta:" "false"
            }
        ]
