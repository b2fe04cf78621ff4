using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Notes;
using R2Bandit.Experiments.Tables;

namespace R2Bandit.Experiments.Columns;

/// <summary>
/// Which column plays each role. Beside the arm there is one of: a reward, with trials where a row stands for several
/// equal observations; successes or a rate, with trials or failures; or a mean or a sum, with trials and a spread.
/// </summary>
internal sealed record Layout
{
    public const int MostArms = 1000;

    private readonly int[] columns = Array.ConvertAll(ColumnRoles.All, _ => -1);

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
                    $"The column {Message.Quote(header.Names[column])} cannot serve as both "
                    + $"{((ColumnRole)other).Flag()} and {role.Flag()}. {header.Listing()}");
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

    public bool HasIds => Header.Headings.Any(name => name.Is(Vocabulary.Identifier));

    public int this[ColumnRole role] => columns[(int)role];

    public bool Has(ColumnRole role) => this[role] >= 0;

    public Heading Heading(ColumnRole role) => Header.Headings[this[role]];

    public string Name(ColumnRole role) => Header.Names[this[role]];

    public string Quote(ColumnRole role) => Header.Quote(this[role]);

    public BanditInputException TooManyArms(string where) => new(FixedArm is not null
        ? $"There are more than {MostArms} arms, which is the limit."
        : $"The column {Quote(ColumnRole.Arm)} has more than {MostArms} different values{where}, and the limit is "
            + $"{MostArms} arms. It looks like user ids, not arms. Name the arm's column with --arm-column. "
            + Header.Listing());
}
