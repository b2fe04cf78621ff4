/// A folder may use only those before it in its project's list.
module Properties.LayeringTests

open System.IO
open System.Text.RegularExpressions
open Expecto

let private codeIn project folder =
    [
        for path in
            Directory.GetFiles(
                Path.Combine(Tool.repository, "src", project, folder),
                "*.cs",
                SearchOption.AllDirectories
            ) -> Path.GetFileName path, Regex.Replace(File.ReadAllText path, "//.*|\"[^\"\n]*\"", "")
    ]

/// Public types keep the root namespace, so they are found by name, and internal ones by their namespace.
let private patternOf project root folder =
    let declared visibility =
        [
            for _, code in codeIn project folder do
                for found in Regex.Matches(code, $@"(?m)^%s{visibility} [a-z ]+ ([A-Z]\w+)") -> found.Groups[1].Value
        ]

    let qualified =
        [ for name in declared "internal" -> $@"\b%s{folder}\.(\w+\.)?%s{name}\b" ]

    let exported = [ for name in declared "public" -> $@"(?<![.\w])%s{name}\b" ]
    Regex(String.concat "|" ($@"%s{root}\.%s{folder}\b" :: qualified @ exported))

let private layered project root (folders: string list) =
    test project {
        let present =
            Directory.GetDirectories(Path.Combine(Tool.repository, "src", project))
            |> Seq.map Path.GetFileName

        Expect.equal (Set present) (Set folders) "every folder has a place"

        for index, folder in List.indexed folders do
            let pattern = patternOf project root folder

            for file, code in codeIn project folder do
                let isPublic = Regex.IsMatch(code, "(?m)^public ")
                Expect.isTrue (isPublic || code.Contains $"namespace %s{root}.%s{folder}") $"%s{file}'s namespace"

            for file, code in List.collect (codeIn project) folders[.. index - 1] do
                Expect.isFalse (pattern.IsMatch code) $"%s{file} uses {pattern.Match code}, of %s{folder}"
    }

[<Tests>]
let tests =
    testList
        "layers"
        [
            layered
                "Numerics.CSharp"
                "R2Bandit"
                [
                    "Runtime"
                    "Mathematics"
                    "Beliefs"
                    "Policies"
                    "Lattice"
                    "Playing"
                    "Methods"
                    "Solvers"
                    "Evaluators"
                    "Decisions"
                ]
            layered
                "Experiments.CSharp"
                "R2Bandit.Experiments"
                [ "Cells"; "Notes"; "Tables"; "Columns"; "Observations"; "Arms" ]
            layered "Cli" "R2Bandit.Cli" [ "Text"; "Input"; "Output"; "Cluster"; "Reproduction"; "Commands" ]
        ]
