using System.CommandLine;
using R2Bandit.Cli.Cluster;
using R2Bandit.Cli.Commands;
using R2Bandit.Cli.Input;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli;

/// <summary>Runs one command line, and turns every expected failure into one message and an exit code.</summary>
internal static class App
{
    private static readonly string[] Names =
        ["solve", "regret", "simulate", "decide", "verify", "explain", "reproduce"];

    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            int exitCode = Invoke(arguments.Length == 0 ? ["--help"] : arguments, terminal);
            terminal.Out.Flush();
            return exitCode;
        }
        catch (Exception failure) when (failure is BanditInputException or IOException or UnauthorizedAccessException)
        {
            string flag = failure is BanditInputException { ParamName: { } option } ? $" Give it with --{option}." : "";
            terminal.Error.WriteLine($"r2bandit: {PlainText.Lines(failure.Message)}{flag}");
            return ExitCode.BadInput;
        }
        catch (OutOfMemoryException)
        {
            terminal.Error.WriteLine($"r2bandit: {Wording.OutOfMemory} Give a smaller problem, or allow more memory.");
            return ExitCode.BadInput;
        }
        catch (OperationCanceledException)
        {
            terminal.Error.WriteLine("r2bandit: interrupted.");
            return ExitCode.Interrupted;
        }
    }

    private static int Invoke(string[] arguments, Terminal terminal)
    {
        MpiJob.KeepOutputPlain(arguments);

        // Building only the command that is asked for saves loading the others' code.
        var root = new RootCommand("Solve, compare, verify and explain Bayesian bandit policies.");
        foreach (string name in Array.IndexOf(Names, arguments[0]) >= 0 ? [arguments[0]] : Names)
            root.Add(Create(name, terminal));

        // An argument that starts with @ is a name or a path here, not a file of more arguments.
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        string? problem = MissingValues.Find(arguments, parsed.CommandResult.Command)
            ?? (parsed.Errors.Count > 0 ? Describe(parsed) : null);
        if (problem is not null)
        {
            return MpiJob.IsLaterRank(arguments) && MpiJob.IsEndedByRankZero(terminal)
                ? ExitCode.BadInput
                : throw new BanditInputException(problem);
        }

        return parsed.Invoke(new InvocationConfiguration
        {
            Output = terminal.Out,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
        });
    }

    private static Command Create(string name, Terminal terminal) => name switch
    {
        "solve" => SolveCommand.Create(terminal),
        "regret" => RegretCommand.Create(terminal),
        "simulate" => SimulateCommand.Create(terminal),
        "decide" => DecideCommand.Create(terminal),
        "verify" => VerifyCommand.Create(terminal),
        "explain" => ExplainCommand.Create(terminal),
        _ => ReproduceCommand.Create(terminal),
    };

    private static string Describe(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        string problem = parsed.UnmatchedTokens.Count > 0
            ? $"Unknown command or argument '{parsed.UnmatchedTokens[0]}'."
            : parsed.Errors[0].Message;
        return command is RootCommand
            ? $"{problem} The commands are {string.Join(", ", Names)}."
            : $"{problem} See 'r2bandit {command.Name} --help'.";
    }
}
