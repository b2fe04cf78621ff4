/// The pages under docs/formulas say what the spec says.
module Properties.FormulaPageTests

open System
open System.Diagnostics
open System.IO
open System.Reflection
open Expecto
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

let private x, y, z = Real.symbol "x", Real.symbol "y", Real.symbol "z"

[<Tests>]
let tests =
    testList
        "formula pages"
        [
            test "are not stale" {
                let pages = Pages.all sourceOf

                if Environment.GetEnvironmentVariable "R2BANDIT_WRITE_PAGES" = "1" then
                    for name, text in pages do
                        File.WriteAllText(Path.Combine(folder, name), text)

                let present =
                    Directory.GetFiles(folder, "*.md") |> Array.map Path.GetFileName |> Set.ofArray

                let advice = "R2BANDIT_WRITE_PAGES=1 dotnet test writes the pages again"
                Expect.equal present (Set.ofList ("notation.md" :: List.map fst pages)) advice

                for name, text in pages do
                    Expect.equal (File.ReadAllText(Path.Combine(folder, name))) text $"%s{name} is stale; %s{advice}"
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
