using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace PerfModels.Formats;

/// <summary>One kind of saved model: <c>{"format": kind, "version": 1, …}</c>, with the members of a record in camel case.</summary>
/// <remarks>
/// The record's constructor parameters are required unless they have a default, so give a nullable one <c>= null</c>. Nulls are left
/// out when writing. For an enum as text, mark its property with <c>JsonStringEnumConverter&lt;T&gt;</c>.
/// </remarks>
/// <param name="kind">The value of "format": "perfmodels.network".</param>
/// <param name="context">The <c>Default</c> of a source-generated context for the record. It needs no options.</param>
/// <param name="save">Turns a model into its record.</param>
/// <param name="load">Builds the model. An ArgumentException from it becomes an error at the member that it names.</param>
/// <param name="allowNulls">
/// Lets the file hold nulls, as in a <c>double?[]</c>. The serialiser lets null into any collection, so <paramref name="load"/> must
/// then check the items of the others.
/// </param>
internal sealed class SavedFormat<TModel, TDocument>(
    string kind, IJsonTypeInfoResolver context, Func<TModel, TDocument> save, Func<TDocument, TModel> load, bool allowNulls = false)
    where TDocument : SavedDocument
{
    private const int Version = 1;

    private readonly JsonTypeInfo<TDocument> contract = (JsonTypeInfo<TDocument>)new JsonSerializerOptions(JsonSerializerDefaults.Strict)
    {
        TypeInfoResolver = context,
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        PropertyNameCaseInsensitive = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new WholeNumberConverter() },
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
        MaxDepth = 1000, // ReadOptions.MaxDepth is enforced by the scan that comes first.
        WriteIndented = true,
        NewLine = "\n",
    }.GetTypeInfo(typeof(TDocument));

    public string Format(TModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        var document = save(model);
        (document.Format, document.Version) = (kind, Version);
        return JsonSerializer.Serialize(document, contract) + "\n";
    }

    public TModel Read(InputText input)
    {
        byte[] json = Encoding.UTF8.GetBytes(input.Text);
        try
        {
            CheckEnvelope(input, json);
            return load(JsonSerializer.Deserialize(json, contract) ?? throw NotSaved(input));
        }
        catch (JsonException error)
        {
            throw JsonInput.Error(input, error);
        }
        catch (ArgumentException refusal)
        {
            var (start, end) = (0, json.Length);
            for (; refusal is SavedList.ItemException item; refusal = item.Cause) (start, end) = FindItem(input, json, start, item);
            long offset = start + OffsetOfMember(input, json.AsSpan(start..end), refusal.ParamName);
            throw input.Error(JsonInput.LineAt(json, offset), InputText.Reason(refusal), cause: refusal);
        }
    }

    private InputFormatException NotSaved(InputText input) =>
        input.Error(1, Invariant($"This is not a saved model, which starts {{\"format\": \"{kind}\", \"version\": {Version}, …"));

    // This runs first, so that another kind or a newer version is refused as such, and not for its unknown members.
    private void CheckEnvelope(InputText input, byte[] json)
    {
        if (input.Text.AsSpan().TrimStart() is not ['{' or '/', ..]) throw NotSaved(input);
        var reader = new Utf8JsonReader(json, JsonInput.ReaderOptions(input));
        (string Text, long Offset)? format = null, version = null;
        (string Problem, long Offset)? badValue = null;
        string? member = null;
        while (reader.Read())
        {
            if (Objection(reader) is string objection) badValue ??= (objection, reader.TokenStartIndex);
            if (reader.CurrentDepth != 1) continue;
            string text = Encoding.UTF8.GetString(reader.ValueSpan);
            if (member == "FORMAT") format ??= (text, reader.TokenStartIndex);
            if (member == "VERSION") version ??= (text, reader.TokenStartIndex);
            member = reader.TokenType == JsonTokenType.PropertyName ? text.ToUpperInvariant() : null;
        }

        if (format is not var (foundKind, kindAt)) throw NotSaved(input);
        if (!foundKind.Equals(kind, StringComparison.OrdinalIgnoreCase))
        {
            throw Error(
                kindAt, $"The file holds {InputFormatException.Quote(foundKind)}, and this reader takes '{kind}'.", "member 'format'");
        }
        if (version is not var (foundVersion, versionAt)) throw Error(kindAt, "The member 'version' is missing.");
        if (!NumberParser.TryParse(foundVersion, '.', out double number) || number != Version)
        {
            string problem = number > Version
                ? Invariant(
                    $"The file is version {number} of '{kind}', and this release reads up to version {Version}. Update PerfModels.Formats.")
                : Invariant($"{InputFormatException.Quote(foundVersion)} is not a version of '{kind}'; the latest is {Version}.");
            throw Error(versionAt, problem, "member 'version'");
        }
        if (badValue is var (reason, valueAt)) throw Error(valueAt, reason);

        InputFormatException Error(long offset, string problem, string? field = null) =>
            input.Error(JsonInput.LineAt(json, offset), problem, field);
    }

    // The serialiser would let these through: null as an item of a collection, and 1e999 as infinity.
    private string? Objection(in Utf8JsonReader reader) => reader.TokenType switch
    {
        JsonTokenType.Null when !allowNulls => "A value is null. Give it, or leave out a member that is optional.",
        JsonTokenType.Number when !double.IsFinite(reader.GetDouble()) => "A number is too large.",
        _ => null,
    };

    // The bytes of an item of a list that is a member of the object at start. The serialiser has been through them, so they exist.
    private static (int Start, int End) FindItem(InputText input, byte[] json, int start, SavedList.ItemException item)
    {
        var reader = new Utf8JsonReader(json.AsSpan(start), JsonInput.ReaderOptions(input));
        reader.Read();
        while (reader.Read() && !item.Member.Equals(reader.GetString(), StringComparison.OrdinalIgnoreCase)) reader.Skip();
        reader.Read();
        for (int i = 0; reader.Read() && i < item.Index; i++) reader.Skip();
        int first = start + (int)reader.TokenStartIndex;
        reader.Skip();
        return (first, start + (int)reader.BytesConsumed);
    }

    // A model's parameters mostly have the names of the members. Where that does not single one out, the whole object is blamed.
    private static long OffsetOfMember(InputText input, ReadOnlySpan<byte> json, string? name)
    {
        var reader = new Utf8JsonReader(json, JsonInput.ReaderOptions(input));
        List<long> offsets = [];
        while (reader.Read())
        {
            if (reader.TokenType == JsonTokenType.PropertyName && Ascii.EqualsIgnoreCase(reader.ValueSpan, name))
                offsets.Add(reader.TokenStartIndex);
        }
        return offsets is [long only] ? only : 0;
    }
}
