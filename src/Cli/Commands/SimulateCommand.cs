using System.CommandLine;

namespace R2Bandit.Cli.Commands;

internal static class SimulateCommand
{
    public static Command Create(Terminal terminal) => new("simulate");
}
