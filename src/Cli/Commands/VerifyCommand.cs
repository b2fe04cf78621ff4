using System.CommandLine;
using Microsoft.FSharp.Core;
using R2Bandit.Cli.Input;
using R2Bandit.Cli.Output;
using R2Bandit.Cli.Output.Verdicts;
using R2Bandit.Verification;

namespace R2Bandit.Cli.Commands;

/// <summary>Checks or proves the paper's theorems, or the user's own claims.</summary>
internal sealed class VerifyCommand(Terminal terminal)
{
    private readonly Argument<string[]> names = new("NAME")
    {
        Description = "What to check; 'r2bandit explain' lists the names. Default: all, unless a claim is given.",
    };

    private readonly Option<string[]> claims = new("--claim")
    {
        Description = "Your own claim, such as 'mean1 > mean2 => regret1 < regret2'. Repeat it for several. "
            + "Comparisons (= != < <= > >=) can be chained, and joined by and, or and =>. "
            + "Each side has + - * / ^, min, max, abs, sqrt, log, exp, sign, Phi, phi, pi; "
            + "for each arm mean1, var1, n1, alpha1, beta1, p1, regret1, info1 and next1(EXPR); "
            + "and p, emax, nu_ts, nu_ids, nu_r2, q_ts, q_ids, q_r2, V, V_ts, V_ids, V[POLICY], q[POLICY].",
        HelpName = "CLAIM",
    };

    private readonly Option<string[]> files = new("--claims")
    {
        Description = "A file with a claim on each line. A line may start with 'label:', "
            + "'let NAME = EXPR' defines a name, and # starts a comment.",
        HelpName = "FILE",
    };

    private readonly ClaimFlags about = new(terminal);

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
        var verify = new VerifyCommand(terminal);
        var command = new Command("verify", "Check or prove the paper's theorems, or a claim of your own.")
        {
            verify.names, verify.claims, verify.files,
        };
        Option[] others = [verify.prove, verify.obligations, verify.cases, verify.seed, verify.threads];
        foreach (var option in verify.about.All.Concat(others))
            command.Add(option);
        verify.output.AddTo(command);
        command.SetAction(verify.Run);
        return command.WithExamples(
            "verify",
            "verify theorem-1 proposition-3 --cases 1000 --seed 7",
            "verify --claim 'nu_ts = 2*(p*regret1 + (1-p)*regret2)' --prove",
            "verify --claim 'V <= regret1^2 + next1(V)' --family beta",
            "verify --claim 'nu_ids <= nu_ts' --family beta",
            "verify --claim 'V <= V[guard:c:ids]' --for c=0..1",
            "verify --claim 'emax = 2/3' --at 'beta:1,1 beta:1,1'");
    }

    private int Run(ParseResult parsed)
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
        };
        var notebooks = ReadClaims(parsed, options, writer, [request.Csv, request.Result]);
        var verdicts = new VerdictReport(Check(parsed, notebooks, options), chosenSeed, options.Prove);
        script?.Write(verdicts.WriteObligations, terminal.Cancellation);
        writer.Write(verdicts.ToReport());
        return verdicts.AllHold ? ExitCode.Done : ExitCode.ClaimIsFalse;
    }

    /// <summary>Refuses a mistyped claim before any check takes time, and gives back the files of claims.</summary>
    private ClaimsFile[] ReadClaims(ParseResult parsed, VerifyOptions options, ReportWriter writer, string?[] outputs)
    {
        string[] written = parsed.GetValue(claims) ?? [], paths = parsed.GetValue(files) ?? [];
        if (written.Length + paths.Length == 0)
        {
            return about.All.Select(parsed.GetResult).FirstOrDefault(flag => flag is { Tokens.Count: > 0 }) is { } idle
                ? throw new BanditInputException(
                    $"{idle.Option.Name} {idle.Tokens[0].Value} is for --claim. Add a claim, or leave it out.")
                : [];
        }

        foreach (string target in outputs.Append(parsed.GetValue(obligations)).OfType<string>())
        {
            if (paths.Any(SafeFile.Check(target).Replaces))
                throw new BanditInputException($"'{target}' holds the claims. Write the results to another file.");
        }

        if (about.Apply(parsed, options) is { } scenarios)
            writer.For(scenarios);
        Verifier.requireOptions(options);
        Array.ForEach(written, claim => Verifier.requireClaim(claim, options));
        var notebooks = Array.ConvertAll(paths, path => ClaimsFile.Read(path, terminal));
        Array.ForEach(notebooks, file => file.Naming(text => Verifier.requireClaims(text, options)));
        return notebooks;
    }

    private List<Assessment> Check(ParseResult parsed, ClaimsFile[] notebooks, VerifyOptions options)
    {
        string[] named = parsed.GetValue(names) ?? [], written = parsed.GetValue(claims) ?? [];
        using var progress = new ProgressLine(terminal, "Checking");
        var run = progress.Control(parsed.GetValue(threads));
        bool onlyClaims = named.Length == 0 && written.Length + notebooks.Length > 0;
        List<Assessment> rows = onlyClaims ? [] : [.. Verifier.catalogue(named, options, run)];
        rows.AddRange(written.Select(claim => Verifier.claim(claim, options, run)));
        rows.AddRange(notebooks.SelectMany(file => Verifier.claims(file.Text, options, run)));
        return rows;
    }
}
