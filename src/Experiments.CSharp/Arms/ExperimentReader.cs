using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Columns;
using R2Bandit.Experiments.Notes;
using R2Bandit.Experiments.Observations;
using R2Bandit.Experiments.Tables;

namespace R2Bandit.Experiments.Arms;

/// <summary>Takes one file or several through the stages, and settles what needs all of them.</summary>
internal sealed class ExperimentReader(ReadingOptions options, ICollection<ReadingNote> notes)
{
    private readonly Gathering gathering = options is { KeepsSharedUsers: not null, Unit: null }
        ? throw new BanditInputException("--shared-users needs the column of user ids. Name it with --unit.")
        : new(options);

    private readonly List<ColumnPlan> plans = [];
    private readonly List<ArmRows> met = [];
    private readonly List<ArmRows> kept = [];
    private readonly List<ArmRows> possibleArms = [];

    private Layout Layout => plans[0].Layout;

    /// <param name="file">The file.</param>
    /// <param name="name">Its name, if it is one of several.</param>
    public void Add(ExportFile file, string? name)
    {
        List<ReadingNote> own = [];
        try
        {
            file.Read(options, ColumnPlan.Judge(options), table => Add(table, name, own));
        }
        catch (BanditInputException refusal) when (name is not null)
        {
            throw new BanditInputException($"{name}: {refusal.Message}");
        }

        // With a column for each arm, one row of totals is met once for each.
        foreach (var note in own.DistinctBy(note => (note.Kind, string.Concat(note.Names), note.Lines.Sum())))
        {
            note.File = name;
            notes.Add(note);
        }
    }

    public Experiment Finish()
    {
        string[] names = [.. met.Select(rows => rows.Name).Distinct()];
        if (options.ExcludedArms.FirstOrDefault(name => !names.Contains(CellText.Name(name))) is { } unknown)
        {
            throw new BanditInputException(
                $"--exclude: there is no arm '{unknown}'. The arms are {Message.QuoteAll(names)}.");
        }

        // An arm whose running totals all lie outside the chosen periods has no part in them.
        var absent = kept.SelectMany(rows => rows.RunningTotals, (rows, total) => (rows.Name, total.IsChosen))
            .AggregateBy(row => row.Name, true, (isAbsent, row) => isAbsent && !row.IsChosen).ToDictionary();
        kept.RemoveAll(rows => absent.GetValueOrDefault(rows.Name));

        int sharedUsers = CountUsers();
        bool? blanksAreZero = SettleBlanks();
        var reading = new Reading(
            kept, blanksAreZero == true, options.KeepsSharedUsers == true, options.SegmentChoice is null ? null : 0);
        var dated = options.AddsPeriodsUp ? null : plans.Find(plan => plan.Periods.Length > 0);
        var grouping = new PeriodGrouping(gathering, dated, Layout.IsOneRowAnObservation || options.Unit is not null);

        new ExperimentCautions(reading, gathering, notes).Check();
        var arms = grouping.Arms(reading, notes);
        RequireArms(arms);
        new FairReadings(gathering, grouping, reading, arms)
            .Check(blanksAreZero is null, sharedUsers, possibleArms, notes);
        return new Experiment
        {
            Arms = arms,
            Deciding = options.Deciding with { WithinPeriods = options.WithinPeriods },
            Columns =
                [.. plans.Select(plan => Array.ConvertAll(plan.Layout.Roles, role => (role, plan.Layout.Name(role))))],
            PeriodColumns = [.. dated?.Periods.Select(column => dated.Layout.Header.Names[column]) ?? []],
            RowCount = kept.Sum(rows =>
                rows.Lines.Count - rows.RunningTotals.Count(total => total is { IsChosen: false, Row.IsBlank: false })
                + (reading.BlanksAreZero && rows.HasBlanks ? rows.EmptyLines.Count : 0)),
        };
    }

    private void Add(Table table, string? name, List<ReadingNote> own)
    {
        var plan = new ColumnPlan(table.Header, options, name, own);
        var reader = new TableReader(table, plan, name, gathering);
        var all = reader.Read(own);
        var selection = new ArmSelection(all, plan.Layout, options, own);
        var arms = selection.Select();
        if (options.IsWide && options.BlanksAreZero != true)
            arms.ForEach(arm => arm.ForgetTrailingBlanks());
        plans.Add(plan);
        new Plausibility(arms, plan.Layout, options, own).Check(reader.FirstWord, Layout);
        own.AddRange(new ColumnCautions(plan, options).Notes());
        table.Finish(arms.Select(arm => arm.Name), own);
        met.AddRange(all);
        kept.AddRange(arms);
        possibleArms.AddRange(selection.PossibleArms);
    }

    /// <summary>Returns how many were seen in several arms.</summary>
    private int CountUsers()
    {
        bool isBinary = !options.AreCounts && !kept.Exists(arm => arm.Whole.IsNumeric);
        int shared = gathering.Users?.Finish(gathering, isBinary) ?? 0;
        if (shared > 0)
        {
            string? flags = options.KeepsSharedUsers == true ? null : "--shared-users first";
            notes.Add(new(NoteKind.SharedUsers) { Count = shared, Flags = flags });
        }

        LineSet.Union(kept.Select(rows => rows.LinesWithoutUser)).Note(NoteKind.RowsWithoutUser, notes);
        return shared;
    }

    /// <summary>Whether an empty outcome means 0; null if that is still open, and such rows are left out.</summary>
    private bool? SettleBlanks()
    {
        var empty = kept.FindAll(rows => rows.EmptyLines.Count > 0);
        bool hasBlanks = kept.Exists(rows => rows.HasBlanks), isOpen = hasBlanks && options.BlanksAreZero is null;
        if (empty.Count == 0 || (hasBlanks && options.BlanksAreZero == true))
            return hasBlanks;
        string column = empty[0].Layout.Name(empty[0].Layout.Outcome);
        if (kept.TrueForAll(rows => rows.Lines.Count == 0))
        {
            throw new BanditInputException(
                $"No outcome could be read: {Message.Quote(column)} is empty in every row. Check that it is the right "
                + (hasBlanks ? "column, or use --blank zero if empty means 0." : "column."));
        }

        bool areZero = isOpen && kept.TrueForAll(rows => !rows.Layout.IsOneRowAnObservation && !rows.SpellsOutZeros);
        var lines = LineSet.Union(empty.Select(rows => rows.EmptyLines));
        var kind = areZero ? NoteKind.BlanksAsZero : NoteKind.BlanksLeftOut;
        notes.Add(new(kind, lines, [column, .. empty.Select(rows => rows.Name)])
        {
            Flags = areZero ? "--blank skip" : isOpen ? "--blank zero" : null,
        });
        return isOpen && !areZero ? null : areZero;
    }

    /// <summary>A header alone may start an experiment. Rows that were all left out must not look like that.</summary>
    private void RequireArms(ArmData[] arms)
    {
        bool allLeftOut = kept.Count == 0 && notes.Count > 0 && options.ExcludedArms.Count == 0;
        if (allLeftOut || (options.Unit is not null && kept.Count > 0 && arms.All(arm => arm.Trials == 0)))
            throw new BanditInputException("No rows of data could be read.");
        if (arms.Any(arm => arm.Name.Length == 0))
            throw new BanditInputException("--add-arm needs a name.");
        if (arms.Length > Layout.MostArms)
            throw Layout.TooManyArms("");
        if (arms.Length < 2)
        {
            string place = Layout.FixedArm is null ? $"the column {Layout.Quote(ColumnRole.Arm)} has" : "there is";
            throw new BanditInputException(arms is [var only]
                ? $"A decision needs at least two arms, but {place} only {Message.Quote(only.Name)}. Check "
                    + "--arm-column, or add an arm that has no data yet with --add-arm."
                : "The file has a header, but no rows of data below it.");
        }
    }
}
