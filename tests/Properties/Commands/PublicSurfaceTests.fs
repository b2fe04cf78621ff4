/// The API analyzer reads C# only, so the F# libraries' public members are recorded by reflection.
module Properties.PublicSurfaceTests

open System
open System.IO
open System.Reflection
open System.Runtime.CompilerServices
open Expecto
open Properties.Tool

let private surface (assembly: Assembly) =
    let declared =
        BindingFlags.Public
        ||| BindingFlags.Static
        ||| BindingFlags.Instance
        ||| BindingFlags.DeclaredOnly

    let short (text: string) =
        Text.RegularExpressions.Regex.Replace(text, @"(System|Microsoft\.FSharp|R2Bandit)(\.\w+)*\.|`\d", "")

    assembly.GetExportedTypes()
    |> Seq.collect (fun owner ->
        Seq.append (Seq.cast<MethodBase>(owner.GetMethods declared)) (Seq.cast (owner.GetConstructors())))
    |> Seq.filter (fun method -> not (method.IsDefined typeof<CompilerGeneratedAttribute>) || method.IsStatic)
    |> Seq.map (fun method -> $"""{short method.DeclaringType.FullName}: {short (string method)}""")
    |> Set

[<Tests>]
let tests =
    testList
        "public surface"
        [
            for library in [ "Spec"; "Verification" ] do
                test $"%s{library} has exactly its recorded members" {
                    let path = Path.Combine(repository, "src", $"%s{library}.FSharp", "PublicAPI.txt")
                    let actual = surface (Assembly.Load $"R2Bandit.%s{library}")

                    if Environment.GetEnvironmentVariable "R2BANDIT_RECORD_API" = "1" then
                        File.WriteAllLines(path, actual + Set(File.ReadAllLines path))

                    let recorded = Set(File.ReadAllLines path)
                    Expect.equal (recorded - actual) Set.empty "a released member must stay"

                    Expect.equal
                        (actual - recorded)
                        Set.empty
                        "record new members with R2BANDIT_RECORD_API=1 dotnet test"
                }
        ]
