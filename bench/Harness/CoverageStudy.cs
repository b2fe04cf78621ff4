using MathNet.Numerics.Statistics;
using R2Bandit.Methods;
using R2Bandit.Solvers;
using static System.FormattableString;

namespace R2Bandit.Benchmarks;

/// <summary>
/// Whether each estimate's stated error covers its distance from another method's answer, on random beliefs.
/// Arguments, all optional: the seed, the cases in a row, and a part of the names of the rows to run.
/// </summary>
internal abstract class CoverageStudy : IBenchmark
{
    public abstract string Name { get; }

    public bool IsStudy => true;

    protected abstract (string Name, Func<RandomBeliefs, Case> Draw)[] Rows { get; }

    public void Run(Bench bench)
    {
        int[] numbers = [.. bench.Arguments.Take(2).Select(text => int.Parse(text, provider: null))];
        var (seed, count) = (numbers.ElementAtOrDefault(0), numbers is [_, var given] ? given : 30);
        foreach (var (name, draw) in Rows.Where(row => row.Name.Contains(bench.Arguments.ElementAtOrDefault(2) ?? "")))
        {
            var beliefs = new RandomBeliefs(new MathNet.Numerics.Random.Xoshiro256StarStar(seed));
            Case[] cases = [.. Enumerable.Range(0, count).Select(_ => draw(beliefs))];
            foreach (var missed in cases.Where(one => !(one.Miss <= 0.7)))
                Console.WriteLine(Invariant($"  {missed.Miss:0.00}: {missed}"));
            double typical = cases.Select(one => one.Found.ValueError / one.Found.Value).Median();
            bench.Check(
                name,
                Invariant($"{cases.Count(one => one.Miss <= 1)} of {count} covered, ")
                + Invariant($"worst miss {cases.Max(one => one.Miss):0.00} of the error, median error {typical:P2}"),
                "95% covered",
                cases.Count(one => one.Miss <= 1) >= 0.95 * count);
        }
    }

    /// <summary>By the given method, or else by the one that the library chooses.</summary>
    protected static PolicyValue Solve(ValuePlan request, ValueMethod? method) =>
        Valuation.Of([request with { Chosen = method ?? request.Choose().Chosen }], RunControl.Default)[0];

    protected sealed record Case(string Problem, PolicyValue Found, double Reference, double ReferenceError)
    {
        /// <summary>The distance over its error. The two errors are independent.</summary>
        public double Miss => Math.Abs(Found.Value - Reference) / double.Hypot(Found.ValueError, ReferenceError);

        public override string ToString() => Invariant(
            $"{Problem}: {Found.Value:G5} ± {Found.ValueError:G2}, against {Reference:G5} ± {ReferenceError:G2}");
    }
}
