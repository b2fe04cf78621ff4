using R2Bandit.Cli.Input.Experiments.Columns;
using R2Bandit.Cli.Input.Experiments.Periods;
using R2Bandit.Cli.Input.Experiments.Users;

namespace R2Bandit.Cli.Input.Experiments;

/// <summary>What the files of one experiment share while they are read: its periods and its users.</summary>
internal sealed class Gathering
{
    public Gathering(ReadingOptions options)
    {
        Options = options;
        Grid = new PeriodGrid(staysExact: options.IsCumulative);
        Users = options.Unit is null ? null : new UserRegister();
        RunningTotals = options.IsCumulative ? new RunningTotals(Grid) : null;
    }

    public ReadingOptions Options { get; }

    public PeriodGrid Grid { get; }

    /// <summary>Takes the rows under --unit.</summary>
    public UserRegister? Users { get; }

    /// <summary>Takes the rows under --cumulative.</summary>
    public RunningTotals? RunningTotals { get; }

    public RepeatWatch Repeats => field ??= new RepeatWatch();

    /// <summary>The first column of ids that <see cref="Repeats"/> has seen.</summary>
    public (Header Header, int Column)? WatchedColumn { get; set; }
}
