using System.Text.Json;
using System.Text.Json.Serialization;

namespace PerfModels.Formats;

/// <summary>Reads 4.0 and 4e0 as the whole number 4, which is how scripts often write it. A true fraction is still refused.</summary>
internal sealed class WholeNumberConverter : JsonConverter<int>
{
    public override int Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.Number && reader.TryGetDouble(out double number) && number == (int)number
            ? (int)number
            : throw new JsonException("This must be a whole number, between -2^31 and 2^31.");

    public override void Write(Utf8JsonWriter writer, int value, JsonSerializerOptions options) => writer.WriteNumberValue(value);
}
