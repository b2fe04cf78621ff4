using System.CommandLine;
using Microsoft.FSharp.Core;
using R2Bandit.Cli.Input;
using R2Bandit.Cli.Output;
using R2Bandit.Cli.Output.Verdicts;
using R2Bandit.Verification;

namespace R2Bandit.Cli.Commands;

/// <summary>Checks the paper's theorems, or the user's own claims, on random priors.</summary>
internal sealed class VerifyCommand
{
    private readonly Argument<string[]> names = new("NAME")
    {
        Description = "What to check; 'r2bandit explain' lists the names. Default: all, unless --claim is given.",
    };

    private readonly Option<string[]> claims = new("--claim")
    {
        Description = "Your own claim about two arms: EXPR = EXPR, or with <= or >=. Repeat it for several. "
            + "EXPR has + - * / ^, min, max, abs, sqrt, log, exp, and mean1, mean2, var1, var2, n1, n2, p, emax, "
            + "regret1, regret2, nu_ts, nu_ids.",
        HelpName = "CLAIM",
    };

    private readonly Option<string> family = new("--family")
    {
        Description = "The priors for --claim: beta, gaussian, finite or all. Default: all.",
        HelpName = "FAMILY",
    };

    private readonly Option<int?> cases =
        Flags.Whole<int>("--cases", "N", "Cases for each check. Default: its own number, and 3000 for --claim.");

    private readonly Option<long?> seed =
        Flags.Whole<long>("--seed", "S", "The same seed replays the same cases. Default: 1.");

    private readonly Option<int?> threads = Flags.Threads();
    private readonly OutputFlags output = new(plot: false);

    public static Command Create(Terminal terminal)
    {
        var verify = new VerifyCommand();
        var command = new Command("verify", "Check the paper's theorems, or a claim of your own, on random priors.")
        {
            verify.names, verify.claims, verify.family, verify.cases, verify.seed, verify.threads,
        };
        verify.output.AddTo(command);
        command.SetAction(parsed => verify.Run(parsed, terminal));
        return command.WithExamples(
            "verify",
            "verify theorem-1 proposition-3 --cases 1000 --seed 7",
            "verify --claim 'nu_ts = 2*(p*regret1 + (1-p)*regret2)'",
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
        var writer = new ReportWriter(output.Read(parsed), terminal);
        long chosenSeed = parsed.GetValue(seed) ?? (long)Search.Default.Seed;
        var search = new Search(OptionModule.OfNullable(parsed.GetValue(cases)), unchecked((ulong)chosenSeed));
        var verdicts = new VerdictReport(Check(parsed, search, terminal), chosenSeed);
        writer.Write(verdicts.ToReport());
        return verdicts.AllHold ? ExitCode.Done : ExitCode.ClaimIsFalse;
    }

    private List<Verdict> Check(ParseResult parsed, Search search, Terminal terminal)
    {
        string[] named = parsed.GetValue(names) ?? [];
        string[] written = parsed.GetValue(claims) ?? [];
        var priors = ReadFamily(parsed.GetValue(family));
        if (written.Length == 0 && parsed.GetValue(family) is { } unused)
            throw new BanditInputException($"--family {unused} is for --claim. Add a claim, or leave it out.");

        // A mistyped claim is refused before any check takes time.
        Array.ForEach(written, Expression.requireClaim);
        using var progress = new ProgressLine(terminal, "Checking");
        var run = progress.Control(parsed.GetValue(threads));
        bool onlyClaims = named.Length == 0 && written.Length > 0;
        List<Verdict> verdicts = onlyClaims ? [] : [.. Catalogue.verify(named, search, run)];
        verdicts.AddRange(written.Select(claim => Expression.check(claim, priors, search, run)));
        return verdicts;
    }
}
