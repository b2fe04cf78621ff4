namespace R2Bandit.Verification

open R2Bandit.Spec

/// A formula or theorem, explained.
[<Sealed>]
type Explanation internal (topic: Topic, everyCheck: Check list) =
    let checks =
        everyCheck |> List.filter (fun check -> check.Name.Split('/').[0] = topic.Name)

    let inPlainWords (passages: Passage list) =
        [ for passage in passages -> Prose.plain passage.Words, passage.Formulas ]

    member internal _.Topic: Topic = topic

    member internal _.Checkers: Check list = checks

    /// The name that `explain` and `verify` take.
    member _.Name: string = topic.Name

    /// What it says, in a few words.
    member _.Title: string = topic.Title

    /// Where the paper has it.
    member _.Source: string = topic.Source

    /// The result and then its definitions, printed from the spec's own.
    member _.Statement: Formula list = topic.Statement() |> List.collect _.Formulas

    /// When the statement holds.
    member _.Conditions: string = Prose.plain topic.Conditions

    /// Why it matters.
    member _.Meaning: string = Prose.plain topic.Meaning

    /// The setting of the worked example.
    member _.Example: string = topic.Example.Setting

    /// Works the example, and gives each result with its label.
    member _.WorkExample() : (string * string) list = topic.Example.Work()

    /// The same entry, with its example at these arms. Arms that do not fit it raise a BanditInputException.
    member _.At(arms: R2Bandit.Belief seq) : Explanation =
        let example = topic.Example.At [ for arm in arms -> ExactPriors.arm arm ]

        Explanation(
            { topic with
                Example =
                    { topic.Example with
                        Setting = fst example
                        Work = fun () -> snd example
                    }
            },
            everyCheck
        )

    /// The statement again, each few words with the formulas that they introduce.
    member _.Passages: (string * Formula list) list = inPlainWords (topic.Statement())

    /// Why it is true, in the same form.
    member _.Steps: (string * Formula list) list = inPlainWords (topic.Steps())

    /// The related priors and policies that share its page, each with its name, in the same form.
    member _.Related: (string * (string * Formula list) list) list =
        [ for name, passages in topic.Related() -> name, inPlainWords passages ]

    /// The statement with its words and conditions, as LaTeX that needs amsmath and amssymb.
    member _.Latex: string = Tex.statement topic

    /// Whether the result is proved or only checked, in a sentence.
    member _.Standing: string = Standing.ofResult everyCheck topic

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
            "More than two arms", EnvelopeTopics.all
            "Other policies", Comparisons.all
            "Beyond the paper", Extensions.all @ BatchTopics.all
        ]

    let internal checks: Check list =
        List.concat
            [
                StatementChecks.all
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
                StepChecks.all
                LemmaChecks.all
                LatticeChecks.all
                OneArmChecks.all
                LadderChecks.all
                GuardChecks.all
                ManyArmChecks.all
                DecisionChecks.all
                RegretChecks.all
                JointChecks.all
            ]

    /// Every formula and theorem, in reading order.
    let contents: Explanation list =
        [ for topic in List.collect snd chapters -> Explanation(topic, checks) ]

    /// The formula or theorem with this name, its title, or its number in the paper.
    let explain (name: string) : Explanation =
        match contents |> List.tryFind (_.Topic >> Names.answersTo name) with
        | Some entry -> entry
        | None ->
            let topics = contents |> List.map _.Topic

            let listed (separator: string) =
                List.map (fun (topic: Topic) -> topic.Name) >> String.concat separator

            let suggestion =
                match Names.nearMisses name topics with
                | [] -> ""
                | near -> $""" Did you mean %s{listed " or " near}?"""

            Runner.refuse
                $"""There is no formula or theorem called '%s{name}'.%s{suggestion} The names are %s{listed ", " topics}."""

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
