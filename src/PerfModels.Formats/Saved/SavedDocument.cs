using System.Text.Json.Serialization;

namespace PerfModels.Formats;

/// <summary>The base of the record that a model is saved as. <see cref="SavedFormat{TModel, TDocument}"/> fills it in.</summary>
internal abstract record SavedDocument
{
    [JsonPropertyOrder(-2)]
    public string Format { get; set; } = "";

    [JsonPropertyOrder(-1)]
    public int Version { get; set; }
}
