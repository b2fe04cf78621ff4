using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace R2Bandit.Cli.Output;

/// <summary>JSON whose numbers round-trip, with null for whatever is undefined or infinite.</summary>
internal static class Json
{
    public static JsonNode? Number(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    public static JsonArray Numbers(IEnumerable<double> values) => List(values, value => Number(value));

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> describe) =>
        new([.. items.Select(describe)]);

    /// <summary>Writes one JSON document, which leaves in small pieces as it is described.</summary>
    public static void Write(TextWriter output, Action<Utf8JsonWriter> describe)
    {
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var json = new Utf8JsonWriter(new TextSink(output), options))
            describe(json);
        output.Write('\n');
    }

    public static void WriteField(this Utf8JsonWriter json, string name, JsonNode? value)
    {
        json.WritePropertyName(name);
        if (value is null)
            json.WriteNullValue();
        else
            value.WriteTo(json);
    }

    /// <summary>For a list that may be long: unlike <see cref="Numbers"/>, this keeps no copy of it.</summary>
    public static void WriteNumbers(this Utf8JsonWriter json, string name, IEnumerable<double> values)
    {
        json.WriteStartArray(name);
        foreach (double value in values)
        {
            if (double.IsFinite(value))
                json.WriteNumberValue(value);
            else
                json.WriteNullValue();
        }

        json.WriteEndArray();
    }

    /// <summary>Passes each filled buffer on as text. A buffer ends between tokens, never inside a letter.</summary>
    private sealed class TextSink(TextWriter output) : IBufferWriter<byte>
    {
        private byte[] buffer = new byte[16 * 1024];

        public void Advance(int count) => output.Write(Encoding.UTF8.GetString(buffer, 0, count));

        public Memory<byte> GetMemory(int sizeHint = 0) =>
            sizeHint <= buffer.Length ? buffer : buffer = new byte[sizeHint];

        public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;
    }
}
