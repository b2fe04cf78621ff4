using OxyPlot;

namespace R2Bandit.Cli.Output.Charts;

/// <summary>How a series is drawn. The dash is a second cue, and shows curves that coincide.</summary>
internal readonly record struct Stroke(OxyColor Colour, Dash Dash = Dash.Solid, double Width = 2.2);

internal enum Dash
{
    Solid,
    Dashed,
    Dotted,
    DashDot,
}

/// <summary>Colours that colour-blind readers can tell apart: Okabe and Ito's, and four of Paul Tol's.</summary>
internal static class Palette
{
    private static readonly OxyColor Blue = OxyColor.Parse("#0072B2");
    private static readonly OxyColor Vermilion = OxyColor.Parse("#D55E00");
    private static readonly OxyColor Green = OxyColor.Parse("#009E73");
    private static readonly OxyColor Orange = OxyColor.Parse("#E69F00");
    private static readonly OxyColor Pink = OxyColor.Parse("#CC79A7");
    private static readonly OxyColor Sky = OxyColor.Parse("#56B4E9");
    private static readonly OxyColor Wine = OxyColor.Parse("#882255");
    private static readonly OxyColor[] Spare =
        [OxyColor.Parse("#332288"), OxyColor.Parse("#999933"), OxyColor.Parse("#777777")];

    private static readonly OxyColor[] All = [Blue, Vermilion, Green, Orange, Pink, Sky, Wine, .. Spare];

    public static Stroke Ink { get; } = new(OxyColor.Parse("#222222"));

    // For what is drawn beside R2, TS, IDS and TS+1 without being a policy.
    public static Stroke Amber { get; } = new(Orange);

    public static Stroke Indigo { get; } = new(Spare[0]);

    public static Stroke Olive { get; } = new(Spare[1]);

    public static Stroke Grey { get; } = new(Spare[2]);

    public static Stroke Guide { get; } = new(OxyColor.Parse("#555555"), Dash.Dotted, 1.3);

    /// <summary>The stroke for the n-th of several things that are not policies, such as arms.</summary>
    public static Stroke Nth(int index) => Cycle(All, index);

    /// <summary>The stroke that a policy has in every chart.</summary>
    public static Stroke OfPolicy(string policy) => OfPolicies([policy])[0];

    /// <summary>Strokes for policies drawn together: the usual ones keep their own, the rest get spare ones.</summary>
    public static Stroke[] OfPolicies(IEnumerable<string> policies)
    {
        var taken = new HashSet<Stroke>();
        int spares = 0;
        return [.. policies.Select(policy => Own(policy) is { } own && taken.Add(own) ? own : Cycle(Spare, spares++))];
    }

    private static Stroke? Own(string policy) => policy.Trim().ToUpperInvariant() switch
    {
        "R2" => new(Blue),
        "TS" => new(Vermilion),
        "IDS" => new(Green, Dash.Dashed),
        "TS+1" => new(Wine, Dash.DashDot),
        "GREEDY" => new(Orange, Dash.DashDot),
        "UCB1" => new(Pink),
        "BAYES-UCB" => new(Pink, Dash.Dashed),
        "KL-UCB" => new(Sky, Dash.DashDot),
        "KG" => new(Orange),
        "IDS:MUTUAL" => new(Green, Dash.Dotted),
        "OPTIMAL" => Ink with { Dash = Dash.Dotted },
        var name when name.StartsWith("GITTINS:", StringComparison.Ordinal) => new(Sky),
        _ => null,
    };

    private static Stroke Cycle(OxyColor[] colours, int index) =>
        new(colours[index % colours.Length], (Dash)(index / colours.Length % Enum.GetValues<Dash>().Length));

    /// <summary>Lengths of ink and gap, in line widths.</summary>
    public static double[]? Pattern(Dash dash) => dash switch
    {
        Dash.Dashed => [3.5, 2],
        Dash.Dotted => [1, 1.6],
        Dash.DashDot => [5, 1.5, 1, 1.5],
        _ => null,
    };
}
