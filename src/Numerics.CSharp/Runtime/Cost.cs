namespace R2Bandit.Runtime;

/// <summary>What a computation will take, known before it starts.</summary>
/// <param name="Bytes">Its peak memory.</param>
/// <param name="Load">Its work, as a part of its method's limit in <see cref="Limits"/>.</param>
/// <param name="KeptBytes">The memory that its result goes on holding.</param>
internal readonly record struct Cost(double Bytes, double Load = 0, double KeptBytes = 0)
{
    public static Cost OverLimit => new(0, double.PositiveInfinity);

    public bool Fits(RunControl run) => Load <= 1 && Bytes <= run.MemoryLimit;

    /// <summary>This computation and then another, beside what this one keeps.</summary>
    public Cost Then(Cost next) =>
        new(Math.Max(Bytes, KeptBytes + next.Bytes), Math.Max(Load, next.Load), KeptBytes + next.KeptBytes);
}
