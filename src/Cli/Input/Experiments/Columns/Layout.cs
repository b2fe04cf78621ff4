using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input.Experiments.Columns;

/// <summary>
/// Which column plays each role. Beside the arm there is one of: a reward, with trials where a row stands for several
/// equal observations; successes or a rate, with trials or failures; or a mean or a sum, with trials and a spread.
/// </summary>
internal sealed record Layout
{
    private readonly int[] columns = Array.ConvertAll(Enum.GetValues<ColumnRole>(), _ => -1);

    public Layout(Header header, string? fixedArm, params (ColumnRole Role, int Column)[] roles)
    {
        (Header, FixedArm) = (header, fixedArm);
        Roles = Array.ConvertAll(roles, role => role.Role);
        ColumnRole[] values = Array.FindAll(Roles, role => role != ColumnRole.Arm);
        (Outcome, IsOneRowAnObservation) = (values[0], values.Length == 1);
        Spread = values is [_, var spread, _] ? spread : null;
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

    /// <summary>The arm of every row, where a file's name or a column's gives it; else null.</summary>
    public string? FixedArm { get; }

    public ColumnRole Outcome { get; }

    /// <summary>The role that tells how the rewards vary around a mean or a sum.</summary>
    public ColumnRole? Spread { get; }

    public bool IsOneRowAnObservation { get; }

    public bool AllowsFractions { get; init; }

    public int this[ColumnRole role] => columns[(int)role];

    public bool Has(ColumnRole role) => this[role] >= 0;

    public bool Uses(int column) => columns.Contains(column);

    public string Name(ColumnRole role) => Header.Names[this[role]];

    public string Quote(ColumnRole role) => Header.Quote(this[role]);

    public override string ToString() => (FixedArm is null ? "" : "arm in the file's name, ")
        + string.Join(", ", Roles.Select(role => $"{ColumnNames.InShort(role)} in {Quote(role)}"));
}
