using R2Bandit.Beliefs;
using R2Bandit.Lattice;

namespace R2Bandit.Evaluators;

/// <summary>The posterior of two Beta arms for a forward sweep. Only the last round's corners are integrated.</summary>
internal sealed class ClosedFormPosterior : IPosteriorSource
{
    private readonly BlockPairPosterior pair;
    private readonly double[,,] corners;

    public ClosedFormPosterior(Belief first, Belief second, int horizon, RunControl run)
    {
        (pair, corners) = (new BlockPairPosterior(first, second), new double[2, horizon, horizon]);
        run.For(2 * horizon, task =>
        {
            var (wins, arm) = Math.DivRem(task, 2);
            int last = horizon - 1 - wins;
            corners[arm, last, wins] = pair.Corner(arm, last, wins);
            for (int losses = last - 1; losses >= 0; losses--)
                corners[arm, losses, wins] = corners[arm, losses + 1, wins] + pair.CornerStep(arm, losses, wins);
        });
    }

    public int Quantities => BlockPosterior.Quantities(PosteriorDetail.Chances, 2);

    public void StartRound(int played, RunControl run)
    {
    }

    public void Fill(BeliefBlock block, Span<double> posterior)
    {
        var (first, second) = (block.Pulls[0], block.Pulls[1]);
        pair.Write(block, (corners[0, first, second], corners[1, second, first]), posterior);
    }
}
