namespace R2Bandit.Cli.Input.Experiments.Cells;

/// <summary>Whether a column writes the day before the month, and whether that is known or only likely.</summary>
internal readonly record struct DateOrder(bool DayFirst, bool IsCertain)
{
    /// <summary>
    /// As the user says; else as a date such as 13/02/2026 proves; else by custom, for dates with dots; else in the
    /// order that keeps the dates closest together.
    /// </summary>
    public static DateOrder Of(IEnumerable<string> cells, bool? givenDayFirst)
    {
        if (givenDayFirst is { } given)
            return new DateOrder(given, IsCertain: true);
        List<WrittenDate> doubtful = [];
        foreach (string cell in cells.Distinct())
        {
            if (DateSyntax.Parse(cell) is not { } date || date.DayFirst == date.MonthFirst)
                continue;
            if (date.DayFirst is null || date.MonthFirst is null || cell is [_, '.', ..] or [_, _, '.', ..])
                return new DateOrder(date.DayFirst is not null, IsCertain: true);
            doubtful.Add(date);
        }

        return new DateOrder(doubtful.Count > 0 && Span(dayFirst: true) <= Span(dayFirst: false), IsCertain: false);

        TimeSpan Span(bool dayFirst) =>
            doubtful.Max(date => date.Read(dayFirst)) - doubtful.Min(date => date.Read(dayFirst));
    }

    /// <summary>Whether the date may have been read wrongly.</summary>
    public bool Doubts(WrittenDate date) => !date.HasYear || (!IsCertain && date.DayFirst != date.MonthFirst);
}
