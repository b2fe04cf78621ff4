using System.CommandLine;
using R2Bandit.Cli.Input;
using R2Bandit.Cli.Output;
using R2Bandit.Cli.Reproduction;
using R2Bandit.Cli.Reproduction.Study;
using R2Bandit.Cli.Text;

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
            Description = "Use more trials and larger truncations, and add figures J and K. It takes much longer.",
        };
        var figures = new Option<string[]>("--figure")
        {
            Description = "Write only this figure and its data: 1 to 8 from the paper, A to F on R2 against IDS, "
                + "G to I on risk, J on more arms, K on a published table, and L and M on joint priors. Repeatable.",
            HelpName = "NAME",
        };
        var (output, threads) = (new OutputFlags(csv: false, plot: false), Flags.Threads());
        var command = new Command("reproduce", "Recompute the paper's figures and claims, and compare R2 with IDS.")
        {
            folder, longer, figures,
        };
        output.AddTo(command);
        command.Add(threads);
        command.SetAction(parsed =>
        {
            string place = parsed.GetValue(folder)
                ?? throw new BanditInputException("--out is missing. Name a folder, as in --out results.");
            Entry[] chosen = [.. (parsed.GetValue(figures) ?? []).Select(Contents.Find).Distinct()];
            var sizes = parsed.GetValue(longer) ? RunSizes.Long : RunSizes.Standard;
            var writer = new ReportWriter(output.Read(parsed), terminal);
            var sections = new Reproducer(sizes, parsed.GetValue(threads), terminal).Run(place, chosen);
            writer.Write(new Report(
                text => Summarize(sections, text), json => Reproducer.Claims(sections).WriteTo(json)));
            string result = chosen.Length > 0 ? place : Path.Combine(place, Reproducer.ReportName);
            terminal.Error.WriteLine(PlainText.Line($"See {result}"));
            return ExitCode.Done;
        });
        return command.WithExamples(
            "reproduce --out results", "reproduce --out results --figure 5", "reproduce --out results --long");
    }

    private static void Summarize(IReadOnlyList<Section> sections, TextWriter output)
    {
        if (sections.SelectMany(section => section.Claims).ToArray() is [_, ..] claims)
            Write(Claim.Tabulate(claims, explained: false), output);
        if (sections.SelectMany(section => section.Comparisons).ToArray() is [_, ..] comparisons)
            Write(PolicyComparison.Tabulate("Cumulative regret", comparisons), output);
        foreach (var table in sections.Select(section => section.Summary).OfType<Table>())
            Write(table, output);
    }

    private static void Write(Table table, TextWriter output)
    {
        var text = new TextTable().TextColumn(table.Headings[0]);
        foreach (string heading in table.Headings.Skip(1))
            text.NumberColumn(heading);
        foreach (string[] row in table.Rows)
            text.AddRow(row);
        output.WriteLine($"{table.Caption}.\n");
        text.Write(output);
        output.WriteLine();
    }
}
