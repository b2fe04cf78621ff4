using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input.Experiments.Columns;

/// <summary>
/// Which column plays each role. Beside the arm there is one of: a reward, with trials where a row stands for several
/// equal observations; successes, with trials or failures; or a mean, with an sd and trials.
/// </summary>
internal sealed class Layout
{
    private readonly int[] columns = Array.ConvertAll(Enum.GetValues<ColumnRole>(), _ => -1);

    public Layout(Header header, params (ColumnRole Role, int Column)[] roles)
    {
        Header = header;
        Roles = Array.ConvertAll(roles, role => role.Role);
        foreach (var (role, column) in roles)
        {
            if (Array.IndexOf(columns, column) is var other and >= 0)
            {
                throw new BanditInputException(
                    $"The column {Wording.Quote(header.Names[column])} cannot serve as both "
                    + $"{ColumnNames.Flag((ColumnRole)other)} and {ColumnNames.Flag(role)}. {header.Listing()}");
            }

            columns[(int)role] = column;
        }
    }

    public Header Header { get; }

    /// <summary>The roles in use: the arm, the outcome, then what else the outcome needs.</summary>
    public ColumnRole[] Roles { get; }

    public ColumnRole Outcome => Roles[1];

    public bool IsOneRowAnObservation => Roles.Length == 2;

    public int this[ColumnRole role] => columns[(int)role];

    public bool Has(ColumnRole role) => this[role] >= 0;

    public bool Uses(int column) => columns.Contains(column);

    public string Name(ColumnRole role) => Header.Names[this[role]];

    public string Quote(ColumnRole role) => Name(role).Length > 0 ? Wording.Quote(Name(role)) : $"{this[role] + 1}";
}
