using System.CommandLine;

namespace R2Bandit.Cli.Commands;

internal static class ReproduceCommand
{
    public static Command Create(Terminal terminal) => new("reproduce");
}
