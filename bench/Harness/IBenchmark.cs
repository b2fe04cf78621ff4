namespace R2Bandit.Benchmarks;

/// <summary>One group of measurements. Every class that implements this is found and run by its name.</summary>
internal interface IBenchmark
{
    string Name { get; }

    /// <summary>A study measures accuracy or regret, not speed, and runs only when it is named.</summary>
    bool IsStudy => false;

    void Run(Bench bench);
}
