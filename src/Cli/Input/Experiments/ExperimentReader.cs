using R2Bandit.Cli.Input.Experiments.Arms;
using R2Bandit.Cli.Input.Experiments.Cells;
using R2Bandit.Cli.Input.Experiments.Columns;
using R2Bandit.Cli.Input.Experiments.Periods;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input.Experiments;

/// <summary>Reads an experiment from one file or several, and settles what needs all of them.</summary>
internal sealed class ExperimentReader(ReadingOptions options)
{
    private readonly Gathering gathering = new(options);
    private readonly List<TableReader> tables = [];
    private readonly List<ArmRows> kept = [];
    private readonly List<string> notes = [];

    private Layout Layout => tables[0].Layout;

    /// <summary>Null if the rows have no periods.</summary>
    private PeriodSource? Periods => tables.Find(table => table.Period is not null)?.Period!.Source
        ?? (tables.Count > 1 && Layout.FixedArm is null ? PeriodSource.Files : null);

    /// <param name="paths">The files, with - for standard input.</param>
    /// <param name="open">Opens one of them.</param>
    /// <param name="options">What the user says about them.</param>
    public static Experiment Read(IReadOnlyList<string> paths, Func<string, InputFile> open, ReadingOptions options)
    {
        var reader = new ExperimentReader(options);
        HashSet<string> seen = [];
        foreach (string path in paths)
        {
            using var input = open(path);
            if (!seen.Add(Path.GetFullPath(path)))
                throw new BanditInputException($"'{path}' is given twice, and its rows would count twice.");
            if (paths.Count == 1)
                reader.notes.AddRange(reader.Add(input, file: null));
            else
                reader.AddOneOfSeveral(input);
        }

        return reader.Finish();
    }

    private void AddOneOfSeveral(InputFile input)
    {
        try
        {
            notes.AddRange(Add(input, input.Name).Select(note => $"{input.Name}: {note}"));
        }
        catch (BanditInputException refusal)
        {
            throw new BanditInputException($"{input.Name}: {refusal.Message}");
        }
    }

    /// <summary>Returns the file's own notes.</summary>
    private IEnumerable<string> Add(InputFile input, string? file)
    {
        List<string> own = [];
        ExperimentFile.Read(input, options, table =>
        {
            tables.Add(new TableReader(table, file, gathering));
            kept.AddRange(tables[^1].Read(own));
        });
        own.AddRange(Plausibility.AgainstFirstFile(tables[^1].Layout, Layout));
        return own.Distinct();
    }

    private Experiment Finish()
    {
        RequireExcludedArms();
        gathering.Users?.Finish(kept, options.Cap, notes);
        bool blanksAreZero = new BlankOutcomes(kept, options, notes)
            .AreZero(asZero => [.. Rewards(asZero, []).Values.Select(arm => arm.Total)]);
        var arms = Rewards(blanksAreZero, notes);
        bool numeric = Layout.Outcome is ColumnRole.Mean or ColumnRole.Sum
            || arms.Values.Any(arm => arm.Total.IsNumeric);
        new ExperimentCautions(kept, arms, gathering, notes).Check(Periods, numeric);
        RequireSomeRows(arms);
        AddArmsWithoutData(arms);

        bool isLog = Layout.IsOneRowAnObservation || gathering.Users is not null;
        var (data, withinPeriods) =
            new PeriodChoice(Periods, gathering.Grid, options, notes).Choose(arms, numeric, isLog);
        string outcome = options.IsWide && Layout.IsOneRowAnObservation ? "reward" : Layout.Name(Layout.Outcome);
        return new Experiment(data, outcome, Source(blanksAreZero, withinPeriods), withinPeriods, notes);
    }

    private OrderedDictionary<string, ArmPeriods> Rewards(bool blanksAreZero, List<string> remarks)
    {
        OrderedDictionary<string, ArmPeriods> arms = [];
        foreach (var arm in kept.GroupBy(rows => rows.Name))
        {
            arms[arm.Key] = gathering.RunningTotals?.Of(arm, blanksAreZero, remarks) ?? [];
            foreach (var (period, rewards) in arm.SelectMany(rows => rows.Rewards(blanksAreZero)))
                arms[arm.Key].Include(period, rewards);
        }

        return arms;
    }

    /// <summary>A header alone may start an experiment. Rows that were all left out must not look like that.</summary>
    private void RequireSomeRows(OrderedDictionary<string, ArmPeriods> arms)
    {
        bool allLeftOut = kept.Count == 0 && notes.Count > 0 && options.ExcludedArms.Count == 0;
        bool noUserLeft = options.Unit is not null && kept.Count > 0 && arms.Values.All(arm => arm.Count == 0);
        if (allLeftOut || noUserLeft)
            throw Refusal("No rows of data could be read.");
    }

    private void AddArmsWithoutData(OrderedDictionary<string, ArmPeriods> arms)
    {
        foreach (string added in options.AddedArms)
            arms.TryAdd(CellText.Name(added), []);
        if (arms.ContainsKey(""))
            throw new BanditInputException("--add-arm needs a name.");
        ArmRegister.RequireFewEnough(arms.Count, Layout);
        if (arms.Count < 2)
        {
            string place = Layout.FixedArm is null ? $"the column {Layout.Quote(ColumnRole.Arm)} has" : "there is";
            throw Refusal(arms.Keys.FirstOrDefault() is { } only
                ? $"A decision needs at least two arms, but {place} only {Wording.Quote(only)}. Check --arm-column, "
                    + "or add an arm that has no data yet with --add-arm."
                : "The file has a header, but no rows of data below it.");
        }
    }

    private void RequireExcludedArms()
    {
        string[] names = [.. tables.SelectMany(table => table.Names).Distinct()];
        if (options.ExcludedArms.FirstOrDefault(name => !names.Contains(CellText.Name(name))) is { } unknown)
        {
            throw new BanditInputException(
                $"--exclude: there is no arm '{unknown}'. The arms are {Wording.QuoteAll(names)}.");
        }
    }

    private string Source(bool blanksAreZero, bool withinPeriods)
    {
        long blanks = kept.Where(rows => blanksAreZero && rows.HasBlanks).Sum(rows => rows.EmptyLines.Count);
        string count = Wording.Count(blanks + kept.Sum(rows => rows.Lines.Count), options.IsWide ? "value" : "row");
        var layouts = tables.Select(table => $"{table.Layout}").Distinct();
        string?[] parts =
        [
            options.IsWide ? "a column for each arm" : string.Join("; ", layouts),
            options.IsCumulative ? "as running totals" : null,
            options.Unit is { } unit ? $"one observation for each {Wording.Quote(unit)}" : null,
            options.Cap is { } cap ? $"capped at {cap}" : null,
            withinPeriods ? $"periods in {Periods}" : null,
        ];
        return $"Read {count}: {string.Join(", ", parts.OfType<string>())}.";
    }

    /// <summary>What was left out may be why too little remains, so the notes follow.</summary>
    private BanditInputException Refusal(string cause) => new(string.Join('\n', notes.Prepend(cause)));
}
