using System.Text.Json;
using System.Text.Json.Serialization;
using R2Bandit.Beliefs;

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
        var syntax = value.Kind == BeliefKind.Marginal ? throw MarginalFamily.Alone() : value.Family.Syntax;
        double[] numbers = [value.Parameters.First, value.Parameters.Second, value.NoiseVariance];
        writer.WriteStartObject();
        writer.WriteNumber("version", Version);
        writer.WriteString("family", syntax.StoredName);
        foreach (var (name, number) in syntax.Fields.Zip(numbers))
            writer.WriteNumber(name, number);
        writer.WriteNumber("pulls", value.Pulls);
        writer.WriteNumber("totalReward", value.TotalReward);
        writer.WriteEndObject();
    }

    private static Belief Read(JsonElement stored)
    {
        if (Number("version") != Version)
            throw new JsonException($"This release reads beliefs of version {Version}, not {Field("version")}.");
        string? family = Field("family", JsonValueKind.String).GetString();
        string[] names =
            [.. Family.All.TakeWhile(each => each is not MarginalFamily).Select(each => each.Syntax.StoredName)];
        var syntax = Array.IndexOf(names, family) is >= 0 and var kind
            ? Family.All[kind].Syntax
            : throw new JsonException($"A belief's family is {BeliefSyntax.OneOf(names)}, not '{family}'.");
        var law = syntax.Create(Array.ConvertAll(syntax.Fields, Number));
        if (!Field("pulls").TryGetInt64(out long pulls))
            throw new JsonException($"A belief's pulls must be a whole number, not {Field("pulls")}.");

        // Observing checks that the pulls could have paid the reward. The law has taken them in already.
        double total = Number("totalReward");
        _ = law.Observe(pulls, total);
        return new Belief(law.Kind, law.Parameters.First, law.Parameters.Second, law.NoiseVariance, pulls, total);

        double Number(string name) => Field(name).TryGetDouble(out double number)
            ? number
            : throw new JsonException($"A belief's {name} must be a finite number, not {Field(name)}.");

        JsonElement Field(string name, JsonValueKind kind = JsonValueKind.Number) =>
            stored.ValueKind == JsonValueKind.Object && stored.TryGetProperty(name, out var field)
            && field.ValueKind == kind
                ? field
                : throw new JsonException($"A stored belief is an object with a {kind} named '{name}'.");
    }
}
