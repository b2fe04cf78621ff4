using System.CommandLine;

namespace R2Bandit.Cli.Commands;

internal static class DecideCommand
{
    public static Command Create(Terminal terminal) => new("decide");
}
