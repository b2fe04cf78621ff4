namespace R2Bandit.Mathematics;

/// <summary>A <see cref="RandomStream"/> as a System.Random, for a caller's policy to draw from.</summary>
/// <remarks>The members that are not overridden all draw through these.</remarks>
internal sealed class StreamRandom() : Random(0)
{
    private RandomStream stream;

    public void Seed(ulong key) => stream = new RandomStream(key);

    public override int Next() => Next(int.MaxValue);

    public override int Next(int minValue, int maxValue) => (int)NextInt64(minValue, maxValue);

    public override void NextBytes(byte[] buffer) => NextBytes(buffer.AsSpan());

    protected override double Sample() => stream.NextUniform();
}
