using R2Bandit.Cli.Text;
using R2Bandit.Experiments;
using static R2Bandit.Experiments.NoteKind;

namespace R2Bandit.Cli.Output;

/// <summary>The notes of the file reader, as sentences.</summary>
internal sealed class NoteWording(ReadingNote note)
{
    private string? Flags => note.Flags;

    private string Lines => string.Join(", ", note.Lines.Select(line => $"line {line}"))
        + (note.Count > note.Lines.Count ? $" and {note.Count - note.Lines.Count:N0} more" : "");

    private string Rows => Wording.Count(note.Count, "row");

    private string Label => note.Names.Count > 0 ? $", {Name(0)}" : "";

    private string InArms => $"{Lines}; {Wording.QuoteAll(note.Names.Skip(1).Distinct(), 5)}";

    private string Sentence => note.Kind switch
    {
        RowsAboveHeader => LeftOut("above the header"),
        HeadingRows => LeftOut("of headings or units"),
        TextRows => LeftOut("of text with no columns"),
        FilteredRows => $"Left out {Rows} that --where does not match.",
        ExcludedArm => LeftOut($"of the excluded arm {Name(0)}"),
        Placeholder => LeftOut($"with the placeholder {Name(0)} for an arm") + Or("If it is an arm"),
        TotalRows => LeftOut($"of totals{Label}"),
        UnequalTotal => LeftOut($"of totals{Label}") + " It is not the sum of the arms.",
        RowsWithoutData => LeftOut($"with no data{Label}") + Or("If it is a new arm"),
        RowsOfEarlierFile => LeftOut("that an earlier file has too, with the same period, arm and counts"),
        PeriodsOfEarlierFile => $"Added {Rows} ({Lines}) to an earlier file's for the same period and arm. If this "
            + "file restates those periods, delete them from the earlier one.",
        RowsWithoutUser => LeftOut("with no user id"),
        SharedUsers => Flags is null
            ? $"Counted {Wording.Count(note.Count, "user")} seen in more than one arm for the first."
            : $"Left out {Wording.Count(note.Count, "user")} seen in more than one arm.{Or("To keep them")}",
        BlanksLeftOut => $"Left out {Rows} with an empty reward in {Name(0)} ({InArms}).{Or("If empty means none")}",
        BlanksAsZero => $"Read an empty {Name(0)} as 0 in {Rows} ({InArms}), since the column never holds a 0. "
            + $"{Flags} leaves such rows out.",
        StrayColumns => $"Left out the columns that belong to no arm: {Wording.QuoteAll(note.Names, 5)}.",
        ChosenSheet => $"Read the sheet {Name(0)}; --sheet chooses another.",
        HiddenRows => $"The sheet has {Wording.Count(note.Count, "hidden row")} ({Lines}), read like any other. To "
            + "leave rows out, delete them or use --where.",
        GuessedEncoding => $"The file was read as {note.Names[0]}. If {Name(1)} looks wrong, name the code page with "
            + "--encoding" + string.Concat(
                note.Names.Chunk(2).Skip(1).Select(other => $"; --encoding {other[0]} reads {Wording.Quote(other[1])}"))
            + ".",
        GuessedDecimalMark => $"Read {Name(0)} ({Lines}) as {note.Numbers[0]}.{Or("If that is wrong")}",
        FilledCells => $"Read an empty {Name(0)} as the one above it, as in a pivot table.",
        MisnamedColumn => $"{Name(0)} is read as the {note.Names[1]}, but looks like a {note.Names[2]}."
            + Or("If it is"),
        RowsAsObservations => $"Each row is read as one observation of {Name(0)}.{Or("If it stands for many")}",
        RoundedRate => $"Successes are {Name(0)} times {Name(1)}, so the rate's rounding carries over. A rate with no "
            + "% in its cell or its header is a fraction: 0.5 is 50%.",
        FileAsArm => $"The whole file is read as the arm {Name(0)}.{Or($"If {Name(1)} holds the arms")}",
        OtherOutcome => $"{Name(0)} is taken for the first file's {Name(1)}.",
        UnusedRevenue => $"The arms are judged by {Name(0)}, and {Name(1)} is not used.{Or("To judge by that")}",
        HigherIsBetter => $"A higher {Name(0)} is taken as better.{Or("If lower is better")}",
        SeveralExperiments => $"The column {Name(0)} has more than one value, such as {Name(1)} and {Name(2)}, and "
            + $"their rows were added up.{Or("To decide one of them")}",
        ArmsLikeIds => $"The column {Name(0)} has {note.Numbers[0]} different values in {Rows}. It looks like user "
            + "ids, not arms. Name the arm's column with --arm-column.",
        RareNumber => $"On {Lines}, {Name(1)} in column {Name(0)} is neither 0 nor 1, so all the rewards are read as "
            + "numbers and not as successes.",
        ArmLikeTotal => $"{Name(0)} ({Lines}) may be a total, but does not add up, so it is counted."
            + Or("To leave it out"),
        ArmEqualsTotal => $"{Name(0)} ({Lines}) equals the sum of the other arms, but is not called a total, so it is "
            + $"read as an arm.{Or("To leave it out")}",
        SimilarNames => $"{Wording.QuoteAll(note.Names)} look alike, but are read as different arms.",
        ExcessSuccesses => $"There are more successes than trials in {Rows} ({Lines}), as when clicks are reported "
            + "late. They are counted, since each arm's total is possible.",
        NoiseFromTotals => $"{Name(0)} is read as the total of the row's {Name(1)}, and its noise is estimated from "
            + "the spread between rows. A sum of squares (--sum-squares-column) would give it more surely.",
        LikeRunningTotals => "Every arm's trials rise from period to period, as running totals do. Each row was "
            + $"counted as new data.{Or("If it is a total so far")}",
        RivalRunningTotals => $"{Name(0)} has several rows for one period, and only the one with the most trials "
            + "counts. If they are segments, choose one with --where.",
        FallingTotal => $"The trials of {Name(0)} fall from {note.Numbers[0]:N0} to {note.Numbers[1]:N0}, which a "
            + "running total does not do. If rows are each period's own, leave out --cumulative.",
        RepeatedUser => $"In {Name(0)}, {Name(1)} "
            + (note.Names.Count > 2 ? $"is in both {Name(2)} and {Name(3)}" : "has more than one row")
            + $". Rows are counted as independent, which overstates the evidence. {Flags} counts each user once.",
        HeavyTail => $"In {Name(0)}, {Math.Floor(100 * note.Numbers[2])}% of the variance comes from "
            + $"{Wording.Count(note.Count, "observation")} of {note.Numbers[0]:N0}, as far out as "
            + $"{note.Numbers[1]:G15}, so its mean and sd are unreliable. "
            + (Flags is null ? "Check those rows." : $"{Flags} counts larger rewards as that."),
        UnlinkedFiles => $"No file links {Wording.QuoteAll(note.Names, 5)} to the other arms, so any change over time "
            + "is taken for a difference between arms.",
        TooManyPeriods => $"The periods have over {note.Numbers[0]:N0} labels that are neither dates nor whole "
            + "numbers, so all rows are added up.",
        UnevenSegments => $"The split and the base rate both differ along {Name(0)}. P(best) of {Name(1)} is "
            + $"{100 * note.Numbers[0]:0.0}% with the rows added up, and {100 * note.Numbers[1]:0.0}% with {Flags}.",
        IdleOption => $"{Flags} has no effect on these data.",
    };

    public static string Of(ReadingNote note) =>
        (note.File is null ? "" : $"{note.File}: ") + new NoteWording(note).Sentence;

    private string Name(int place) => Wording.Quote(note.Names[place]);

    private string LeftOut(string what) => $"Left out {Rows} {what} ({Lines}).";

    private string Or(string condition) => Flags is null ? "" : $" {condition}, use {Flags}.";
}
