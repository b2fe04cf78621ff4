namespace R2Bandit.Benchmarks;

/// <summary>One group of measurements. Every class that implements this is found and run by its name.</summary>
internal interface IBenchmark
{
    string Name { get; }

    /// <summary>A study runs only when it is named: it measures accuracy or regret, or takes many minutes.</summary>
    bool IsStudy => false;

    void Run(Bench bench);
}
