using System.CommandLine;

namespace R2Bandit.Cli.Commands;

internal static class VerifyCommand
{
    public static Command Create(Terminal terminal) => new("verify");
}
