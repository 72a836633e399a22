namespace PerfModels.Formats;

/// <summary>Reads an <see cref="EventMapping"/> from lines of "event = expression". A line that starts with '#' is a comment.</summary>
public static class EventMappingFile
{
    /// <summary>Reads a file.</summary>
    /// <exception cref="InputFormatException">A line is malformed, or nests deeper than <see cref="ReadOptions.MaxDepth"/>.</exception>
    public static EventMapping Read(string path, ReadOptions? options = null) => Read(InputText.FromFile(path, options));

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    /// <inheritdoc cref="Read(string, ReadOptions?)" path="/exception"/>
    public static EventMapping Read(Stream stream, ReadOptions? options = null) => Read(InputText.FromStream(stream, options));

    /// <summary>Reads a string.</summary>
    /// <inheritdoc cref="Read(string, ReadOptions?)" path="/exception"/>
    public static EventMapping Parse(string text, ReadOptions? options = null) => Read(InputText.FromString(text, options));

    private static EventMapping Read(InputText input)
    {
        OrderedDictionary<string, EventExpression> events = [];
        foreach (var line in input.Lines().Where(line => line.Text[0] != '#'))
        {
            // A perf event such as "cpu/event=0x3c/" has '=' in its name, and goes in quotes.
            int equals = line.Text.IndexOf('=', line.Text[0] == '"' ? Math.Max(line.Text.IndexOf('"', 1), 0) : 0);
            string name = line.Text[..Math.Max(equals, 0)].Trim().Trim('"').Trim(), text = line.Text[(equals + 1)..].Trim();
            if (name.Length == 0 || text.Length == 0)
                throw input.Error(line.Number, $"{InputFormatException.Quote(line.Text)} is not of the form 'event = expression'.");
            string field = $"event {InputFormatException.Quote(name)}";
            if (!events.TryAdd(name, input.Build(line.Number, () => EventExpression.Parse(text, input.Options.MaxDepth), field)))
                throw input.Error(line.Number, "The event is mapped twice.", field);
        }
        return events.Count > 0 ? new(events.Select(one => (one.Key, one.Value))) : throw input.Error(1, "The file maps no event.");
    }
}
