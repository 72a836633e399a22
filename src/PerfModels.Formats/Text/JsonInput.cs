using System.Text.Json;
using System.Text.RegularExpressions;

namespace PerfModels.Formats;

/// <summary>What every reader of JSON shares: its leniency, its depth limit and its errors.</summary>
internal static partial class JsonInput
{
    public static JsonReaderOptions ReaderOptions(InputText input) =>
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = input.Options.MaxDepth };

    /// <summary>The line of the token that the reader is on. O(offset), so it is for errors only.</summary>
    public static int LineAt(ReadOnlySpan<byte> json, long offset) => json[..(int)offset].Count((byte)'\n') + 1;

    /// <summary>The serialiser's error in the terms of the file: .NET's type names and zero-based positions are left out.</summary>
    public static InputFormatException Error(InputText input, JsonException error)
    {
        string problem = Position().Replace(error.Message, "");
        if (problem.StartsWith("The JSON value could not be converted", StringComparison.Ordinal))
            problem = "The value is of the wrong type or out of range.";
        else if (problem.Contains("could not be mapped", StringComparison.Ordinal))
            problem = "The format has no member of this name.";
        else if (problem.Contains("maximum configured depth", StringComparison.Ordinal))
            problem = Invariant($"The nesting is deeper than the limit of {input.Options.MaxDepth}. ReadOptions.MaxDepth raises it.");
        string? field = error.Path is null or "$" ? null : $"member {InputFormatException.Quote(error.Path.AsSpan().TrimStart("$."))}";
        return input.Error((error.LineNumber ?? 0) + 1, TypeName().Replace(problem, ""), field, error);
    }

    [GeneratedRegex(@" (Path: \$|LineNumber: ).*", RegexOptions.Singleline)]
    private static partial Regex Position();

    [GeneratedRegex(@" (for|on|of) type '[^']{1,300}'")]
    private static partial Regex TypeName();
}
