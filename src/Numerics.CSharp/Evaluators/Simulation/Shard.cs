using R2Bandit.Mathematics;

namespace R2Bandit.Evaluators;

/// <summary>The sums from one of several shards of a simulation's trials, as they travel between processes.</summary>
internal sealed record Shard(int Index, int Count, TrialSums[] Sums)
{
    public static Shard FromBytes(SimulationSetup setup, byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        try
        {
            if (reader.ReadString() != setup.Fingerprint)
                throw new BanditInputException("A share was run with other arms, policies or options than the merge.");
            return new Shard(
                reader.ReadInt32(), reader.ReadInt32(), [.. setup.Policies.Select(_ => TrialSums.Read(setup, reader))]);
        }
        catch (Exception failure) when (failure is IOException or FormatException)
        {
            throw BanditInputException.Because($"A share of {bytes.Length} bytes is cut short or damaged.");
        }
    }

    /// <summary>Adds up the shards, each of which must come exactly once.</summary>
    public static TrialSums[] Join(IEnumerable<Shard> shards)
    {
        Shard? total = null;
        var seen = new HashSet<int>();
        foreach (var shard in shards)
        {
            if (!seen.Add(shard.Index) || shard.Count != (total ?? shard).Count)
                throw BanditInputException.Because($"Share {shard.Index} of {shard.Count} overlaps an earlier share.");
            for (int policy = 0; total is not null && policy < total.Sums.Length; policy++)
                total.Sums[policy].Add(shard.Sums[policy]);
            total ??= shard;
        }

        return total is not null && seen.Count == total.Count
            ? total.Sums
            : throw BanditInputException.Because($"Only {seen.Count} of {total?.Count ?? 1} shares were given.");
    }

    public byte[] ToBytes(SimulationSetup setup)
    {
        // Growing the stream by doubling would take several times the memory.
        var bytes = new MemoryStream(Sums.Length * (setup.SumsPerPolicy * Unsafe.SizeOf<OrderFreeSum>() + 256) + 65536);
        using (var writer = new BinaryWriter(bytes))
        {
            writer.Write(setup.Fingerprint);
            writer.Write(Index);
            writer.Write(Count);
            foreach (var total in Sums)
                total.Write(writer);
        }

        return bytes.ToArray();
    }
}
