using System.CommandLine;

namespace R2Bandit.Cli.Commands;

internal static class RegretCommand
{
    public static Command Create(Terminal terminal) => new("regret");
}
