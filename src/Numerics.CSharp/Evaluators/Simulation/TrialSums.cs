using System.Runtime.InteropServices;
using R2Bandit.Mathematics;

namespace R2Bandit.Evaluators;

/// <summary>One policy's sums over trials. Chunks and shares may arrive in any order and from any thread.</summary>
internal sealed class TrialSums(SimulationSetup setup, string method, int? truncation)
{
    // Below this share of the sum of squares, a variance is rounding: all trials agreed.
    private const double Rounding = 1e-14;

    private readonly OrderFreeSum[] sums = new OrderFreeSum[setup.SumsPerPolicy];
    private readonly LogHistogram regrets = new();
    private readonly Lock gate = new();

    public static TrialSums Read(SimulationSetup setup, BinaryReader reader)
    {
        var total = new TrialSums(setup, reader.ReadString(), reader.ReadInt32() is int given and > 0 ? given : null);
        reader.ReadExactly(MemoryMarshal.AsBytes(total.sums.AsSpan()));
        total.regrets.Read(reader);
        return total;
    }

    /// <summary>The standard error of the mean of some numbers, from their sum and that of their squares.</summary>
    public static double Error(double sum, double squares, double count)
    {
        double variance = squares / count - sum / count * (sum / count);
        return Math.Sqrt((variance <= Rounding * (squares / count) ? 0 : variance) / (count - 1));
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(method);
        writer.Write(truncation ?? 0);
        writer.Write(MemoryMarshal.AsBytes(sums.AsSpan()));
        regrets.Write(writer);
    }

    public void Add(ReadOnlySpan<double> chunk)
    {
        lock (gate)
        {
            for (int index = 0; index < chunk.Length; index++)
            {
                if (!double.IsFinite(chunk[index]))
                    throw new BanditInputException("The regrets are too large to sum. Give rewards in larger units.");
                sums[index].Add(chunk[index]);
            }
        }
    }

    public void Add(LogHistogram trials)
    {
        lock (gate)
            regrets.Add(trials);
    }

    public void Add(TrialSums other)
    {
        Add(other.regrets);
        for (int index = 0; index < sums.Length; index++)
            sums[index].Add(other.sums[index]);
    }

    public SimulatedPolicy Summarize(Policy policy) => new(policy, method, truncation)
    {
        CumulativeRegret = Curve(at => Mean(at + RoundSums.Regret)),
        StandardError = Curve(at => Error(at + RoundSums.Regret, at + RoundSums.RegretSquared)),
        Difference = Curve(at => Mean(at + RoundSums.Difference)),
        DifferenceError = Curve(at => Error(at + RoundSums.Difference, at + RoundSums.DifferenceSquared)),
        MeanPulls = [.. Enumerable.Range(RoundSums.Count * setup.Horizon, setup.Arms.Length).Select(Mean)],
        RegretQuantiles = (regrets.Quantile(0.5), regrets.Quantile(0.9), regrets.Quantile(0.99)),
        WrongArmRate = Mean(sums.Length - 1),
        Conclusions = setup.Options.Declare is null ? null : setup.Endings.Conclude(
            Array.ConvertAll(sums[setup.FirstEndingSum..], sum => sum.Value), setup.Options.Trials),
    };

    private double[] Curve(Func<int, double> fromSums) =>
        [.. Enumerable.Range(0, setup.Horizon).Select(round => fromSums(RoundSums.Count * round))];

    private double Mean(int index) => sums[index].Value / setup.Options.Trials;

    private double Error(int values, int squares) =>
        Error(sums[values].Value, sums[squares].Value, setup.Options.Trials);
}
