using System.CommandLine;

namespace R2Bandit.Cli.Commands;

internal static class ExplainCommand
{
    public static Command Create(Terminal terminal) => new("explain");
}
