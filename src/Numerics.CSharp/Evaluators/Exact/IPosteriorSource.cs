using R2Bandit.Lattice;

namespace R2Bandit.Evaluators;

/// <summary>Gives a forward sweep the posterior over each block, laid out as in <see cref="BlockPosterior"/>.</summary>
internal interface IPosteriorSource
{
    int Quantities { get; }

    /// <summary>Prepares for the blocks that have this many pulls in all.</summary>
    void StartRound(int played, RunControl run);

    /// <summary>Called from many threads at once.</summary>
    void Fill(BeliefBlock block, Span<double> posterior);
}
