using System.Runtime.InteropServices;

namespace R2Bandit.Beliefs;

/// <summary>Scenarios with no noise. A belief is then a subset of them, however it was reached.</summary>
internal sealed class ExactScenarioBelief(ScenarioTable table, UInt128[]? shared = null) : ScenarioBelief(table)
{
    /// <summary>Tuned: how far an average may be from a scenario's mean, as by being typed with fewer digits.</summary>
    private const double Drift = 1e-6;

    private readonly UInt128[] keys =
        shared ?? [.. Enumerable.Range(0, table.Count).Select(scenario => KeyOf(scenario, default))];

    // For each level of the arm being predicted, 1 more than its place among the observations; otherwise 0.
    private readonly int[] places = new int[table.Count];

    public override UInt128 Key
    {
        get
        {
            UInt128 key = 0;
            foreach (int scenario in Possible)
                key += keys[scenario];
            return key;
        }
    }

    public override double Work => base.Work + 12.0 * Possible.Length * ArmCount;

    public override UInt128 KeyAfter(int arm, double observed)
    {
        var (levels, level) = (Table.Levels(arm), LevelShown(arm, 1, observed));
        UInt128 key = 0;
        foreach (int scenario in Possible)
            key += levels[scenario] == level ? keys[scenario] : 0;
        return key;
    }

    [MethodImpl(Lanes.Hot)]
    public override IEnumerable<Observation> Predict(int arm)
    {
        List<Observation> law = [];
        var levels = Table.Levels(arm);
        var weights = Weights;
        for (int at = 0; at < weights.Length; at++)
        {
            int scenario = Possible[at];
            ref int place = ref places[levels[scenario]];
            if (place == 0)
                law.Add(new(Table.Observed(scenario)[arm], 0, 0));
            ref var seen = ref CollectionsMarshal.AsSpan(law)[(place = place == 0 ? law.Count : place) - 1];
            seen = new(seen.Value, seen.Chance + weights[at], seen.Key + keys[scenario]);
        }

        foreach (int scenario in Possible)
            places[levels[scenario]] = 0;
        law.RemoveAll(observation => observation.Chance == 0);
        return law;
    }

    protected override ScenarioBelief New() => new ExactScenarioBelief(Table, keys);

    protected override void Update(int arm, long pulls, double total) =>
        Keep(Table.Levels(arm), LevelShown(arm, pulls, total));

    private int LevelShown(int arm, long pulls, double total)
    {
        var (average, nearest, distance) = (total / pulls, 0, double.PositiveInfinity);
        foreach (int scenario in Possible)
        {
            if (Math.Abs(Table.Observed(scenario)[arm] - average) is var miss && miss < distance)
                (nearest, distance) = (scenario, miss);
        }

        return distance <= Drift * Math.Abs(average) ? Table.Levels(arm)[nearest] : throw RuledOut(arm, pulls, total);
    }
}
