using System.CommandLine;
using Microsoft.FSharp.Core;
using R2Bandit.Cli.Input;
using R2Bandit.Cli.Output;
using R2Bandit.Cli.Output.Verdicts;
using R2Bandit.Verification;

namespace R2Bandit.Cli.Commands;

/// <summary>Checks or proves the paper's theorems, or the user's own claims.</summary>
internal sealed class VerifyCommand
{
    private readonly Argument<string[]> names = new("NAME")
    {
        Description = "What to check; 'r2bandit explain' lists the names. Default: all, unless --claim is given.",
    };

    private readonly Option<string[]> claims = new("--claim")
    {
        Description = "Your own claim, such as 'mean1 > mean2 => regret1 < regret2'. Repeat it for several. "
            + "Comparisons (= != < <= > >=) can be chained, and joined by and, or and =>. "
            + "Each side has + - * / ^, min, max, abs, sqrt, log, exp, sign, Phi, phi, pi; "
            + "for each arm mean1, var1, n1, alpha1, beta1, p1, regret1, info1 and next1(EXPR); "
            + "and p, emax, nu_ts, nu_ids, nu_r2, q_ts, q_ids, q_r2, V, V_ts, V_ids.",
        HelpName = "CLAIM",
    };

    private readonly Option<string> family = new("--family")
    {
        Description = "The priors for --claim: beta, gaussian, finite or all. Default: all.",
        HelpName = "FAMILY",
    };

    private readonly Option<int?> arms =
        Flags.Whole<int>("--arms", "K", "The number of arms in --claim, from 2 to 4. Default: 2.");

    private readonly Option<int?> truncation = Flags.Whole<int>(
        "--truncation", "M", "The truncation for V, V_ts, V_ids, q_r2 and nu_r2 in --claim. Default: 10 for two arms.");

    private readonly Option<bool> prove = new("--prove")
    {
        Description = "Try to prove each claim for all priors. Inequalities may need the z3 program.",
    };

    private readonly Option<string> obligations = new("--obligations")
    {
        Description = "Prove, and write what is left to a solver as SMT-LIB, for any solver to check.",
        HelpName = "FILE",
    };

    private readonly Option<int?> cases =
        Flags.Whole<int>("--cases", "N", "Cases for each check. Default: its own number, and up to 3000 for --claim.");

    private readonly Option<long?> seed =
        Flags.Whole<long>("--seed", "S", "The same seed replays the same cases. Default: 1.");

    private readonly Option<int?> threads = Flags.Threads();
    private readonly OutputFlags output = new(plot: false);

    public static Command Create(Terminal terminal)
    {
        var verify = new VerifyCommand();
        var command = new Command("verify", "Check or prove the paper's theorems, or a claim of your own.")
        {
            verify.names, verify.claims, verify.family, verify.arms, verify.truncation, verify.prove,
            verify.obligations, verify.cases, verify.seed, verify.threads,
        };
        verify.output.AddTo(command);
        command.SetAction(parsed => verify.Run(parsed, terminal));
        return command.WithExamples(
            "verify",
            "verify theorem-1 proposition-3 --cases 1000 --seed 7",
            "verify --claim 'nu_ts = 2*(p*regret1 + (1-p)*regret2)' --prove",
            "verify --claim 'V <= regret1^2 + next1(V)' --family beta",
            "verify --claim 'nu_ids <= nu_ts' --family beta");
    }

    private static Family ReadFamily(string? text) => text?.ToUpperInvariant() switch
    {
        null or "ALL" => Family.All,
        "BETA" => Family.Beta,
        "GAUSSIAN" or "NORMAL" => Family.Gaussian,
        "FINITE" => Family.Finite,
        _ => throw new BanditInputException($"--family takes beta, gaussian, finite or all, not '{text}'."),
    };

    private int Run(ParseResult parsed, Terminal terminal)
    {
        var request = output.Read(parsed);
        var writer = new ReportWriter(request, terminal);
        var script = parsed.GetValue(obligations) is { } path ? SafeFile.Check(path) : null;
        if (new[] { request.Csv, request.Result }.OfType<string>().Any(other => script?.Replaces(other) == true))
            throw new BanditInputException($"'{script!.Name}' is named twice. Give --obligations a file of its own.");

        long chosenSeed = parsed.GetValue(seed) ?? (long)Search.Default.Seed;
        var options = new VerifyOptions
        {
            Search = new Search(OptionModule.OfNullable(parsed.GetValue(cases)), unchecked((ulong)chosenSeed)),
            Prove = parsed.GetValue(prove) || script is not null,
            Family = ReadFamily(parsed.GetValue(family)),
            Truncation = OptionModule.OfNullable(parsed.GetValue(truncation)),
        };
        options.Arms = parsed.GetValue(arms) ?? options.Arms;

        var verdicts = new VerdictReport(Check(parsed, options, terminal), chosenSeed, options.Prove);
        script?.Write(verdicts.WriteObligations, terminal.Cancellation);
        writer.Write(verdicts.ToReport());
        return verdicts.AllHold ? ExitCode.Done : ExitCode.ClaimIsFalse;
    }

    private List<Assessment> Check(ParseResult parsed, VerifyOptions options, Terminal terminal)
    {
        string[] named = parsed.GetValue(names) ?? [];
        string[] written = parsed.GetValue(claims) ?? [];
        foreach (var flag in (Option[])[family, arms, truncation])
        {
            if (written.Length == 0 && parsed.GetResult(flag) is { Tokens: [var unused, ..] })
            {
                throw new BanditInputException(
                    $"{flag.Name} {unused.Value} is for --claim. Add a claim, or leave it out.");
            }
        }

        // A mistyped claim is refused before any check takes time.
        Array.ForEach(written, claim => Verifier.requireClaim(claim, options));
        using var progress = new ProgressLine(terminal, "Checking");
        var run = progress.Control(parsed.GetValue(threads));
        bool onlyClaims = named.Length == 0 && written.Length > 0;
        List<Assessment> rows = onlyClaims ? [] : [.. Verifier.catalogue(named, options, run)];
        rows.AddRange(written.Select(claim => Verifier.claim(claim, options, run)));
        return rows;
    }
}
