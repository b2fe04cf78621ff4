using System.CommandLine;

namespace R2Bandit.Cli.Commands;

internal static class SolveCommand
{
    public static Command Create(Terminal terminal) => new("solve");
}
