using R2Bandit.Beliefs;

namespace R2Bandit.Methods.LogOdds;

/// <summary>One thing that a pull may show, as a move on a face's grid. It is the same from every node.</summary>
/// <param name="Chances">Its chance in each of the face's scenarios.</param>
/// <param name="Steps">The whole steps along each axis, or null if it leaves the face from anywhere.</param>
/// <param name="Weights">The stencil around where those lead.</param>
internal sealed record Move(double[] Chances, int[]? Steps, double[] Weights)
{
    // Tuned: an observation that is less likely than the first in every scenario is left out, and a step that is longer
    // than the second is longer than any grid.
    private const double Negligible = 1e-13, Farthest = 1e6;

    public double[] LogChances { get; } = Array.ConvertAll(Chances, chance => Math.Log(chance));

    /// <summary>The moves of one pull of an arm.</summary>
    public static Move[] Of(ScenarioTable table, int arm, GridShape shape, Face face)
    {
        int[] scenarios = Array.ConvertAll(face.Members, member => shape.Scenarios[member]);
        var (support, chances) = table.ExperimentOf(arm, scenarios, shape.Fineness);
        return
        [
            .. support.Select((_, shown) => Array.ConvertAll(chances, law => law[shown]))
                .Where(each => each.Max() > Negligible)
                .Select(each => Of(each, shape.Spacing, face.Offsets.Length)),
        ];
    }

    /// <summary>A step that is whole but for rounding reads one node.</summary>
    private static double Fraction(double step) =>
        Math.Abs(step - Math.Round(step)) < 1e-9 * Math.Abs(step) ? 0 : step - Math.Round(step);

    private static Move Of(double[] chances, double spacing, int stencil)
    {
        double[] steps = Array.ConvertAll(chances[1..], chance => Math.Log(chance / chances[0]) / spacing);
        if (!steps.All(step => Math.Abs(step) < Farthest))
            return new(chances, null, []);
        double[] weights = new double[stencil];
        Stencil.Weigh(Array.ConvertAll(steps, Fraction), weights);
        return new(chances, Array.ConvertAll(steps, step => (int)Math.Round(step)), weights);
    }
}
