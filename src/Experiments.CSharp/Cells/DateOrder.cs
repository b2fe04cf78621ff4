namespace R2Bandit.Experiments.Cells;

/// <summary>How a column writes its dates.</summary>
/// <param name="DayFirst">Whether the day stands before the month.</param>
/// <param name="IsCertain">Whether that is known, or only likely.</param>
/// <param name="HasShortYears">Whether Jan-26 is a month of 2026, and not a day.</param>
internal readonly record struct DateOrder(bool DayFirst, bool IsCertain, bool HasShortYears)
{
    /// <summary>
    /// As the user says; else as a date such as 13/02/2026 proves; else by custom, for dates with dots; else in the
    /// order that keeps the dates closest together.
    /// </summary>
    public static DateOrder Of(IEnumerable<string> cells, bool? givenDayFirst)
    {
        bool? dayFirst = givenDayFirst;
        List<WrittenDate> ambiguous = [];
        HashSet<DateTime> months = [];
        foreach (string cell in cells.Distinct())
        {
            if (DateSyntax.Parse(cell) is not { } date)
                continue;
            if (date.AsMonth is { } month)
                months.Add(month);
            if (date.DayFirst == date.MonthFirst)
                continue;
            if (date.DayFirst is null || date.MonthFirst is null || cell is [_, '.', ..] or [_, _, '.', ..])
                dayFirst ??= date.DayFirst is not null;
            ambiguous.Add(date);
        }

        // As years, the numbers leave no gap of over a quarter. As days they would leave gaps of a year.
        bool hasShortYears = months.Count > 0
            && months.Order().Zip(months.Order().Skip(1)).All(pair => pair.Second <= pair.First.AddMonths(3));
        return new(dayFirst ?? (ambiguous.Count > 0 && Span(true) <= Span(false)), dayFirst is not null, hasShortYears);

        TimeSpan Span(bool order) =>
            ambiguous.Max(date => date.Start(order)) - ambiguous.Min(date => date.Start(order));
    }

    public WrittenDate Resolve(WrittenDate date) =>
        HasShortYears && date.AsMonth is { } month ? new WrittenDate(month, TimeUnit.Month) : date;

    /// <summary>Whether the date may have been read wrongly.</summary>
    public bool MayMisread(WrittenDate date) => !date.HasYear || (!IsCertain && date.DayFirst != date.MonthFirst);
}
