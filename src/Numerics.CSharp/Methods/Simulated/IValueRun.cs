namespace R2Bandit.Methods.Simulated;

/// <summary>Runs of one policy that go on until nothing is left to learn, on one thread.</summary>
internal interface IValueRun
{
    /// <summary>Tuned: about the microseconds that all its runs so far took.</summary>
    double Work { get; }

    /// <summary>Where the last run stopped learning while regret remained, if it did.</summary>
    Belief[]? StuckAt { get; }

    /// <summary>One estimate of the value. The threshold of its Russian roulette is uniform on (0, 1).</summary>
    double Estimate(ulong key, double spacing, double threshold);

    /// <summary>
    /// A run with true means drawn from the prior, to the very end. Returns its cost, and the part that came when
    /// learning should long have been over.
    /// </summary>
    (double All, double Late) Probe(ulong key);
}
