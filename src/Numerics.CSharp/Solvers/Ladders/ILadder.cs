namespace R2Bandit.Ladders;

/// <summary>A two-armed problem that can be solved with its rungs any distance apart.</summary>
internal interface ILadder
{
    /// <summary>Whether a tie is so unlikely, below about 1e-88, that only the value's order of magnitude is found.</summary>
    bool IsFarFromTie { get; }

    /// <summary>The work of a solve, in Bellman steps of one belief for one stage, and its memory.</summary>
    (double Work, double Bytes) Cost(double spacing);

    /// <summary>Each stage at the prior. The error is of first order in the spacing, with a small coefficient.</summary>
    Reading[] Solve(double spacing, RunControl control);
}

/// <summary>A stage at the prior, and how far off its value may be.</summary>
internal readonly record struct Estimate(Reading Reading, double Error);
