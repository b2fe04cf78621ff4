using System.Runtime.InteropServices;

namespace R2Bandit;

/// <summary>One policy's sums over trials. Blocks and shares may arrive in any order and from any thread.</summary>
internal sealed class Tally(SimulationPlan plan, string method, int? truncation)
{
    // Below this share of the sum of squares, a variance is rounding: all trials agreed.
    private const double Rounding = 1e-14;

    private readonly OrderFreeSum[] sums = new OrderFreeSum[plan.SumsPerPolicy];
    private readonly Lock gate = new();

    public static Tally Read(SimulationPlan plan, BinaryReader reader)
    {
        var tally = new Tally(plan, reader.ReadString(), reader.ReadInt32() is int given and > 0 ? given : null);
        reader.ReadExactly(MemoryMarshal.AsBytes(tally.sums.AsSpan()));
        return tally;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(method);
        writer.Write(truncation ?? 0);
        writer.Write(MemoryMarshal.AsBytes(sums.AsSpan()));
    }

    public void Add(ReadOnlySpan<double> block)
    {
        lock (gate)
        {
            for (int index = 0; index < block.Length; index++)
            {
                if (!double.IsFinite(block[index]))
                    throw new BanditInputException("The regrets are too large to sum. Give rewards in larger units.");
                sums[index].Add(block[index]);
            }
        }
    }

    public void Add(Tally other)
    {
        for (int index = 0; index < sums.Length; index++)
            sums[index].Add(other.sums[index]);
    }

    public SimulatedPolicy Summarize(Policy policy) => new(policy, method, truncation)
    {
        CumulativeRegret = Curve(at => Mean(at + RoundSums.Regret)),
        StandardError = Curve(at => Error(at + RoundSums.Regret, at + RoundSums.RegretSquared)),
        Difference = Curve(at => Mean(at + RoundSums.Difference)),
        DifferenceError = Curve(at => Error(at + RoundSums.Difference, at + RoundSums.DifferenceSquared)),
        MeanPulls = [.. Enumerable.Range(RoundSums.Count * plan.Horizon, plan.Arms.Length).Select(Mean)],
    };

    private double[] Curve(Func<int, double> fromSums) =>
        [.. Enumerable.Range(0, plan.Horizon).Select(round => fromSums(RoundSums.Count * round))];

    private double Mean(int index) => sums[index].Value / plan.Options.Trials;

    private double Error(int values, int squares)
    {
        double variance = Mean(squares) - Mean(values) * Mean(values);
        return Math.Sqrt((variance > Rounding * Mean(squares) ? variance : 0) / (plan.Options.Trials - 1));
    }
}
