using System.Text.Json;
using System.Text.Json.Serialization;

namespace R2Bandit;

/// <summary>
/// The stored form of a <see cref="Belief"/>. System.Text.Json finds it unasked; it is public for generated contexts.
/// </summary>
public sealed class BeliefJsonConverter : JsonConverter<Belief>
{
    private const int Version = 1;

    /// <inheritdoc/>
    public override Belief Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        using var document = JsonDocument.ParseValue(ref reader);
        try
        {
            return Read(document.RootElement);
        }
        catch (BanditInputException problem)
        {
            throw new JsonException(problem.Message, problem);
        }
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, Belief value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        var (family, numbers) = value.Kind switch
        {
            BeliefKind.Beta => ("beta", new[] { ("alpha", value.Alpha), ("beta", value.Beta) }),
            BeliefKind.Gaussian => ("gaussian",
                [("mean", value.Mean), ("variance", value.Variance), ("noiseVariance", value.NoiseVariance)]),
            BeliefKind.Known => ("known", [("mean", value.Mean)]),
        };
        writer.WriteStartObject();
        writer.WriteNumber("version", Version);
        writer.WriteString("family", family);
        foreach (var (name, number) in numbers)
            writer.WriteNumber(name, number);
        writer.WriteNumber("pulls", value.Pulls);
        writer.WriteNumber("totalReward", value.TotalReward);
        writer.WriteEndObject();
    }

    private static Belief Read(JsonElement stored)
    {
        if (Number("version") != Version)
            throw new JsonException($"This release reads beliefs of version {Version}, not {Field("version")}.");
        var law = Field("family", JsonValueKind.String).GetString() switch
        {
            "beta" => Belief.FromBeta(Number("alpha"), Number("beta")),
            "gaussian" => Belief.FromGaussian(Number("mean"), Number("variance"), Number("noiseVariance")),
            "known" => Belief.FromKnown(Number("mean")),
            var other => throw new JsonException($"A belief's family is beta, gaussian or known, not '{other}'."),
        };
        if (!Field("pulls").TryGetInt64(out long pulls))
            throw new JsonException($"A belief's pulls must be a whole number, not {Field("pulls")}.");

        // Observing checks that the pulls could have paid the reward. The law has taken them in already.
        double total = Number("totalReward");
        _ = law.Observe(pulls, total);
        return new Belief(law.Kind, law.Parameters.Item1, law.Parameters.Item2, law.NoiseVariance, pulls, total);

        double Number(string name) => Field(name).GetDouble();

        JsonElement Field(string name, JsonValueKind kind = JsonValueKind.Number) =>
            stored.ValueKind == JsonValueKind.Object && stored.TryGetProperty(name, out var field)
            && field.ValueKind == kind
                ? field
                : throw new JsonException($"A stored belief is an object with a {kind} named '{name}'.");
    }
}
