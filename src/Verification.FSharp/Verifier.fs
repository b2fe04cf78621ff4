namespace R2Bandit.Verification

open R2Bandit.Verification.Explorer

/// All that was found out about one claim.
[<Sealed>]
type Assessment
    internal (verdict: Verdict, claim: string option, priors: string option, findings: Findings, proof: Proof option) =
    /// What checking it on cases found.
    member _.Verdict: Verdict = verdict

    /// For a written claim, the priors that the cases came from, with any truncation.
    member _.Priors: string option = priors

    /// For a written inequality that holds, the case that came closest to being a counterexample.
    member _.Tightest: Counterexample option = findings.Tightest

    /// A written claim's text. It is also its name, unless it has a label.
    member _.Claim: string option = claim

    /// For a written claim at one prior, each of its comparisons there.
    member _.Sides: Counterexample list = findings.Sides

    /// For a written claim that holds, how many priors it was decided at, and the ranges of their parameters.
    member _.Searched: string option = findings.Searched

    /// Sentences that qualify the verdict, such as a solver's reason to expect a failure.
    member _.Cautions: string list = findings.Cautions

    /// If the counterexample is a joint prior, the text of a file of its scenarios.
    member _.Scenarios: string option = findings.Scenarios

    /// The attempt at a proof, if one was asked for and there is a way to try.
    member _.Proof: Proof option = proof

/// Checks and proves the catalogue's results and written claims. Bad input raises a BanditInputException.
[<RequireQualifiedAccess>]
module Verifier =
    let internal withLimits (options: VerifyOptions) (run: R2Bandit.RunControl) (work: Limits -> 'T) : 'T =
        withSolver options.Solver run.Cancellation work

    /// Runs the checks of the named formulas, or all of them when there is no name.
    let catalogue (names: string seq) (options: VerifyOptions) (run: R2Bandit.RunControl) : Assessment list =
        Catalogue.forEachCheck names run (fun check unwatched ->
            let verdict = check.Run options.Search unwatched

            let proof =
                check.Theorem
                |> Option.filter (fun _ -> options.Prove)
                |> Option.map (fun theorem -> withLimits options run theorem.Prove |> Proofs.witnessed verdict)

            Assessment(verdict, None, None, Findings.none, proof))

    let internal read (text: string) (options: VerifyOptions) : Subject =
        let vocabulary = Subjects.vocabulary options
        Subjects.about vocabulary options (Syntax.readClaim vocabulary text)

    let private readFile (file: string) (options: VerifyOptions) : (Notebook.Entry * Subject) list =
        let vocabulary = Subjects.vocabulary options

        [
            for entry in Notebook.read vocabulary file ->
                entry, Notebook.atLine entry.Line (fun () -> Subjects.about vocabulary options entry.Statement)
        ]

    let private assess
        (name: string, text: string)
        (subject: Subject)
        (options: VerifyOptions)
        (run: R2Bandit.RunControl)
        : Assessment =
        let hunt = Hunt(name, subject, options.Search, run)
        hunt.Search()

        let prove (limits: Limits) =
            let proof, suspects = ClaimProofs.prove limits subject

            if proof.Proved then
                hunt.Witness suspects
            else
                hunt.Replay suspects

            if not (hunt.HasWitness || hunt.IsRefuted) then
                hunt.Witness(ClaimProofs.witnesses limits subject)

            proof

        let proof =
            if options.Prove && not hunt.IsRefuted then
                Some(withLimits options run prove)
            else
                None

        let verdict, findings = hunt.Conclude()
        let witnessed = Option.map (Proofs.witnessed verdict) proof
        Assessment(verdict, Some text, Some(Regions.describe subject), findings, witnessed)

    /// Refuses options that no written claim can be checked under.
    let requireOptions (options: VerifyOptions) : unit = Subjects.vocabulary options |> ignore

    /// Refuses a claim that cannot be read or checked, without checking it.
    let requireClaim (text: string) (options: VerifyOptions) : unit = read text options |> ignore

    /// Looks for a counterexample to a written claim, and tries to prove it if there is none and a proof is wanted.
    let claim (text: string) (options: VerifyOptions) (run: R2Bandit.RunControl) : Assessment =
        assess (text, text) (read text options) options run

    /// Refuses the text of a file of claims if one cannot be read or checked. The message starts with its line.
    let requireClaims (file: string) (options: VerifyOptions) : unit = readFile file options |> ignore

    /// Does the same as `claim` for each line of a file's text. A line may start with "label:", which names it;
    /// "let NAME = EXPR" defines a name for later lines, and # starts a comment.
    let claims (file: string) (options: VerifyOptions) (run: R2Bandit.RunControl) : Assessment list =
        [
            for entry, subject in readFile file options -> assess (entry.Name, entry.Text) subject options run
        ]
