using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace R2Bandit.Cli.Commands;

/// <summary>Adds examples to the end of a command's help.</summary>
internal static class Examples
{
    /// <summary>Each example is a command line without the leading "r2bandit".</summary>
    public static Command WithExamples(this Command command, params string[] examples)
    {
        command.Options.Add(new HelpOption { Action = new HelpWithExamples(examples) });
        return command;
    }

    private sealed class HelpWithExamples(string[] examples) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            int exitCode = new HelpAction().Invoke(parseResult);
            var output = parseResult.InvocationConfiguration.Output;
            output.WriteLine("Examples:");
            foreach (string example in examples)
                output.WriteLine($"  r2bandit {example}");
            return exitCode;
        }
    }
}
