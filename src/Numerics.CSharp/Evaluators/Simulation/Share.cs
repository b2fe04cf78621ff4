namespace R2Bandit;

/// <summary>The sums from one of several shares of a simulation's trials, as they travel between processes.</summary>
internal sealed record Share(int Index, int Count, Tally[] Tallies)
{
    public static Share FromBytes(SimulationPlan plan, byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        try
        {
            if (reader.ReadString() != plan.Fingerprint)
                throw new BanditInputException("A share was run with other arms, policies or options than the merge.");
            return new Share(
                reader.ReadInt32(), reader.ReadInt32(), [.. plan.Policies.Select(_ => Tally.Read(plan, reader))]);
        }
        catch (Exception failure) when (failure is IOException or FormatException)
        {
            throw BanditInputException.Because($"A share of {bytes.Length} bytes is cut short or damaged.");
        }
    }

    /// <summary>Adds up the shares, each of which must come exactly once.</summary>
    public static Tally[] Join(IEnumerable<Share> shares)
    {
        Share? total = null;
        var seen = new HashSet<int>();
        foreach (var share in shares)
        {
            if (!seen.Add(share.Index) || share.Count != (total ?? share).Count)
                throw BanditInputException.Because($"Share {share.Index} of {share.Count} overlaps an earlier share.");
            for (int policy = 0; total is not null && policy < total.Tallies.Length; policy++)
                total.Tallies[policy].Add(share.Tallies[policy]);
            total ??= share;
        }

        return total is not null && seen.Count == total.Count
            ? total.Tallies
            : throw BanditInputException.Because($"Only {seen.Count} of {total?.Count ?? 1} shares were given.");
    }

    public byte[] ToBytes(SimulationPlan plan)
    {
        var bytes = new MemoryStream();
        using (var writer = new BinaryWriter(bytes))
        {
            writer.Write(plan.Fingerprint);
            writer.Write(Index);
            writer.Write(Count);
            foreach (var tally in Tallies)
                tally.Write(writer);
        }

        return bytes.ToArray();
    }
}
