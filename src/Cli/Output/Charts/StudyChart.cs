using R2Bandit.Cli.Input;

namespace R2Bandit.Cli.Output.Charts;

/// <summary>A quantity of each policy against the name that a study varies.</summary>
internal sealed class StudyChart(Study study, Policy[] policies)
{
    private const int MostMarkers = 25;

    /// <summary>The quantity and its margin are asked by point and policy. Null where none has it.</summary>
    public Chart? Panel(string title, string quantity, Func<int, int, (double? Value, double Margin)> of)
    {
        double[] values = study.Varied!.Values;
        int[] order = [.. Enumerable.Range(0, values.Length).OrderBy(at => values[at])];
        double[] x = [.. order.Select(at => values[at])];
        var strokes = Palette.OfPolicies(policies.Select(policy => policy.Name));
        List<Mark> marks = [];
        foreach (var (place, policy) in policies.Index())
        {
            var points = Array.ConvertAll(order, at => of(at, place));
            double[] Shifted(int margins) => Array.ConvertAll(
                points, point => (point.Value ?? double.NaN) + (margins == 0 ? 0 : margins * point.Margin));
            string name = study.Title(place, policy);
            if (Shifted(0).Any(double.IsFinite))
                marks.Add(new Curve(name, strokes[place], x, Shifted(0)) { Markers = x.Length <= MostMarkers });
            if (points.Any(point => point.Margin > 0))
                marks.Add(new ShadedArea(name, strokes[place], x, Shifted(-1), Shifted(1)));
        }

        return marks.Count == 0 ? null : new(title, new ChartAxis(study.Varied.Name), new ChartAxis(quantity), marks);
    }
}
