using R2Bandit.Beliefs;

namespace R2Bandit.Methods.Ladders;

/// <summary>One solved row of a rung pair, for one stage. The spans run over the nodes of arm 2.</summary>
internal readonly ref struct SolvedRow(
    RungPair rungPair, int rung1, int rung2, int row, int stage, Range columns, RowPair benefits)
{
    private readonly RowPair benefits = benefits;

    public int Rung1 => rung1;

    public int Rung2 => rung2;

    public int Row => row;

    public int Stage => stage;

    /// <summary>The nodes near enough to a tie to have been solved.</summary>
    public Range Columns => columns;

    public PairPosterior PairPosterior(int column) => rungPair.PairPosterior(row, column);

    public ValueAndBenefits Read(int column) =>
        new(rungPair.Row(row, RungPair.Value(stage))[column], benefits.One[column], benefits.Two[column]);
}
