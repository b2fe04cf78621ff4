namespace R2Bandit.Verification

open R2Bandit.Verification.Explorer

/// What to verify a claim on, and how.
[<Sealed>]
type VerifyOptions() =
    /// The number of cases, and their seed.
    member val Search: Search = Search.Default with get, set

    /// Whether to try for a proof too.
    member val Prove: bool = false with get, set

    /// The priors for a written claim.
    member val Family: Family = Family.All with get, set

    /// The number of arms in a written claim, from 2 to 4.
    member val Arms: int = 2 with get, set

    /// M̄ for the values in a written claim, or None for a small one.
    member val Truncation: int option = None with get, set

    /// Whether the values in a written claim have no truncation. They are then estimates, from the fast solvers.
    member val Untruncated: bool = false with get, set

    /// Variables of a written claim, each with its range, as in "c=0..1".
    member val For: string seq = [] with get, set

    /// The name of the solver's program.
    member val internal Solver: string = "z3" with get, set

/// All that was found out about one claim.
[<Sealed>]
type Assessment internal (verdict: Verdict, priors: string option, tightest: Counterexample option, proof: Proof option)
    =
    /// What checking it on cases found.
    member _.Verdict: Verdict = verdict

    /// For a written claim, the priors that the cases came from, with any truncation.
    member _.Priors: string option = priors

    /// For a written inequality that holds, the case that came closest to being a counterexample.
    member _.Tightest: Counterexample option = tightest

    /// The attempt at a proof, if one was asked for and there is a way to try.
    member _.Proof: Proof option = proof

/// Checks and proves the catalogue's results and written claims. Bad input raises a BanditInputException.
[<RequireQualifiedAccess>]
module Verifier =
    let private mostArms: int = 4

    let private highestTruncation: int = 100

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

            Assessment(verdict, None, None, proof))

    let internal read (text: string) (options: VerifyOptions) : Subject =
        if options.Arms < 2 || options.Arms > mostArms then
            Runner.refuse $"A claim can be about 2 to %d{mostArms} arms, not %d{options.Arms}."

        for truncation in Option.toList options.Truncation do
            if truncation < 3 || truncation > highestTruncation then
                Runner.refuse $"A claim's truncation must be from 3 to %d{highestTruncation}, not %d{truncation}."

        let declare (known: Syntax.Vocabulary) (range: string) =
            { known with
                Variables = known.Variables @ [ Syntax.readVariable known range ]
            }

        let vocabulary = Seq.fold declare (Syntax.forArms options.Arms) options.For

        {
            Statement = Syntax.readClaim vocabulary text
            Arms = options.Arms
            Family = options.Family
            Variables = vocabulary.Variables |> List.filter (fun each -> Players.mentions each text)
            Truncation = options.Truncation
            Untruncated = options.Untruncated
        }

    /// Refuses a claim that cannot be read or checked, without checking it.
    let requireClaim (text: string) (options: VerifyOptions) : unit =
        Regions.all (read text options) |> ignore

    /// Looks for a counterexample to a written claim, and tries to prove it if there is none and a proof is wanted.
    let claim (text: string) (options: VerifyOptions) (run: R2Bandit.RunControl) : Assessment =
        let subject = read text options
        let hunt = Hunt(text, subject, options.Search, run)
        hunt.Search()

        let prove (limits: Limits) =
            let proof, suspects = ClaimProofs.prove limits subject
            hunt.Replay(List.map _.Prior suspects)

            if not (hunt.HasWitness || hunt.IsRefuted) then
                hunt.Replay(ClaimProofs.witnesses limits subject |> List.map _.Prior)

            proof

        let proof =
            if options.Prove && not hunt.IsRefuted then
                Some(withLimits options run prove)
            else
                None

        let verdict, tightest = hunt.Conclude()
        Assessment(verdict, Some(Regions.describe subject), tightest, Option.map (Proofs.witnessed verdict) proof)
