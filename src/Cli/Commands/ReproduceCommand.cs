using System.CommandLine;
using R2Bandit.Cli.Input;
using R2Bandit.Cli.Output;
using R2Bandit.Cli.Reproduction;

namespace R2Bandit.Cli.Commands;

internal static class ReproduceCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Option<string>("--out")
        {
            Description = "The folder to write to; it is created if need be. Required.",
            HelpName = "DIR",
        };
        var longer = new Option<bool>("--long")
        {
            Description = "Use many more trials and larger truncations. It takes many times as long.",
        };
        var figures = new Option<string[]>("--figure")
        {
            Description = "Write only this figure and its data: 1 to 8 from the paper, A to F from the study of R2 "
                + "against IDS. Repeatable.",
            HelpName = "NAME",
        };
        var (json, threads) = (Flags.Json(), Flags.Threads());
        var command = new Command("reproduce", "Recompute the paper's figures and claims, and compare R2 with IDS.")
        {
            folder, longer, figures, json, threads,
        };
        command.SetAction(parsed =>
        {
            string place = parsed.GetValue(folder)
                ?? throw new BanditInputException("--out is missing. Name a folder, as in --out results.");
            Entry[] chosen = [.. (parsed.GetValue(figures) ?? []).Select(Contents.Find).Distinct()];
            var effort = parsed.GetValue(longer) ? Effort.Long : Effort.Standard;
            var sections = new Reproducer(effort, parsed.GetValue(threads), terminal).Run(place, chosen);
            if (parsed.GetValue(json))
                terminal.Out.Write(Reproducer.ClaimsJson(sections));
            else
                Summarize(sections, terminal.Out);
            string result = chosen.Length > 0 ? place : Path.Combine(place, Reproducer.ReportName);
            terminal.Error.WriteLine(PlainText.Line($"See {result}"));
            return ExitCode.Done;
        });
        return command.WithExamples(
            "reproduce --out results", "reproduce --out results --figure 5", "reproduce --out results --long");
    }

    private static void Summarize(IReadOnlyList<Section> sections, TextWriter output)
    {
        var claims = new TextTable().TextColumn("claim").NumberColumn("paper").NumberColumn("measured")
            .NumberColumn("tolerance").TextColumn("agrees");
        foreach (var claim in sections.SelectMany(section => section.Claims))
        {
            claims.AddRow(
                claim.Name, Claim.Show(claim.Paper), Claim.Show(claim.Measured), Words.Number(claim.Tolerance),
                claim.Agrees ? "yes" : "NO");
        }

        if (sections.Any(section => section.Claims.Count > 0))
            claims.Write(output);
        foreach (var duel in sections.Select(section => section.Duel).OfType<Reproduction.Study.Duel>())
            output.WriteLine($"\nOn {duel.Setting}:\n  {duel.Describe()}");
    }
}
