namespace R2Bandit.Verification

open System.Text.RegularExpressions
open R2Bandit.Spec

/// A formula or theorem, explained.
[<Sealed>]
type Explanation internal (topic: Topic, checks: Check list) =
    member internal _.Topic: Topic = topic

    member internal _.Checkers: Check list = checks

    /// The name that `explain` and `verify` take.
    member _.Name: string = topic.Name

    /// What it says, in a few words.
    member _.Title: string = topic.Title

    /// Where the paper has it.
    member _.Source: string = topic.Source

    /// The statement, printed from the spec's own definitions.
    member _.Statement: Formula list = topic.Formulas()

    /// When the statement holds.
    member _.Conditions: string = topic.Conditions

    /// Why it matters.
    member _.Meaning: string = topic.Meaning

    /// The setting of the worked example.
    member _.Example: string = fst topic.Example

    /// Works the example, and gives each result with its label.
    member _.WorkExample() : (string * string) list = snd topic.Example ()

    /// The spec's functions that state it.
    member _.Spec: string list = topic.Spec

    /// Where the fast library computes it.
    member _.Library: string list = topic.Library

    /// The names of the checks that cover it.
    member _.Checks: string list = List.map (fun (check: Check) -> check.Name) checks

/// Every formula and theorem, with its checks. An unknown name raises a BanditInputException that lists the names.
[<RequireQualifiedAccess>]
module Catalogue =
    let internal chapters: (string * Topic list) list =
        [
            "Beliefs and regret", Foundations.all @ BoundTopics.all
            "The Bellman equation", Equations.all
            "The online form", OnlineTopics.all
            "Thompson Sampling", ThompsonTopics.all
            "Solving and improving", Solutions.all
            "More than two arms", Comparisons.manyArms
            "Other policies", Comparisons.rivals
            "Beyond the paper", Extensions.all @ BatchTopics.all
        ]

    let internal checks: Check list =
        List.concat
            [
                LearningChecks.all
                BoundChecks.all
                BellmanChecks.all
                GaussianChecks.all
                OnlineChecks.all
                ThompsonChecks.all
                OneArmedChecks.all
                EnvelopeChecks.all
                BaselineChecks.all
                HorizonChecks.all
                LatticeChecks.all
                OneArmChecks.all
                LadderChecks.all
                GuardChecks.all
                ManyArmChecks.all
                DecisionChecks.all
                RegretChecks.all
            ]

    /// Every formula and theorem, in reading order.
    let contents: Explanation list =
        [
            for topic in List.collect snd chapters do
                Explanation(topic, checks |> List.filter (fun check -> check.Name.Split('/').[0] = topic.Name))
        ]

    /// "Prop. 3", "prop3" and "proposition-3" are one name.
    let private plain (name: string) : string =
        let letters =
            Regex.Replace(name.ToLowerInvariant().Replace('ö', 'o'), @"[\s._-]", "")

        [
            "prop", "proposition"
            "thm", "theorem"
            "alg", "algorithm"
            "eqn?", "equation"
        ]
        |> List.fold (fun (text: string) (short, long) -> Regex.Replace(text, $"^%s{short}(?=[0-9])", long)) letters

    /// The formula or theorem with this name.
    let explain (name: string) : Explanation =
        let answersTo (entry: Explanation) =
            entry.Name :: entry.Topic.Aliases |> List.exists (plain >> (=) (plain name))

        match List.tryFind answersTo contents with
        | Some entry -> entry
        | None ->
            let names = contents |> List.map _.Name |> String.concat ", "
            Runner.refuse $"There is no formula or theorem called '%s{name}'. The names are %s{names}."

    let private select (name: string) : Check list =
        match name.Split('/', 2) with
        | [| topic; part |] ->
            let entry = explain topic

            match
                entry.Checkers
                |> List.filter (fun check -> check.Name = $"%s{entry.Name}/%s{part}")
            with
            | [] -> Runner.refuse $"""There is no check called '%s{name}'. Try %s{String.concat ", " entry.Checks}."""
            | found -> found
        | _ -> (explain name).Checkers

    let internal forEachCheck
        (names: string seq)
        (run: R2Bandit.RunControl)
        (work: Check -> R2Bandit.RunControl -> 'T)
        : 'T list =
        let wanted =
            if Seq.isEmpty names then
                contents |> List.map _.Name
            else
                List.ofSeq names

        let chosen = wanted |> List.collect select |> List.distinctBy _.Name |> Array.ofList
        let results, finished = Array.zeroCreate chosen.Length, ref 0
        let unwatched = R2Bandit.RunControl(Cancellation = run.Cancellation)

        run.For(
            chosen.Length,
            fun index ->
                results[index] <- work chosen[index] unwatched

                run.Checkpoint(
                    float (System.Threading.Interlocked.Increment &finished.contents)
                    / float chosen.Length
                )
        )

        List.ofArray results

    /// Runs the checks of the named formulas, or all of them when there is no name. One check is "formula/part".
    let verify (names: string seq) (search: Search) (run: R2Bandit.RunControl) : Verdict list =
        forEachCheck names run (fun check -> check.Run search)
