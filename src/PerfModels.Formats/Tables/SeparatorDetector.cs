namespace PerfModels.Formats;

/// <summary>Finds what separates a table's cells. Sep looks only at the first line, which may be a title.</summary>
internal static class SeparatorDetector
{
    private const int SampleLines = 200;

    /// <summary>The separator that Excel's "sep=;" line names, or null where the line is something else.</summary>
    public static char? Hinted(ReadOnlySpan<char> line)
    {
        line = line.Trim(" \"");
        return line.Length > 4 && line.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && ReadOptions.CanSeparate(line[4])
            && !line[5..].ContainsAnyExcept(line[4])
            ? line[4]
            : null;
    }

    /// <summary>The mark that most lines hold equally often. A tie goes against the comma, which also turns up in numbers.</summary>
    public static char Detect(InputText input)
    {
        Dictionary<(char Mark, int Count), int> lines = [];
        var text = input.Text.AsSpan();
        int sampled = 0;
        foreach (var range in text.Split('\n'))
        {
            var line = text[range];
            if (line.IsWhiteSpace() || line.StartsWith("# ")) continue;
            foreach (char mark in "\t;,")
            {
                // Tabs at the ends of a line alone are stray space.
                if (line.Trim().Contains(mark) && CountOutsideQuotes(line, mark) is > 0 and int count)
                    lines[(mark, count)] = lines.GetValueOrDefault((mark, count)) + 1;
            }
            if (++sampled == SampleLines) break;
        }
        return lines.Count == 0 ? ',' : lines.MaxBy(entry => (entry.Value, entry.Key.Mark != ',', entry.Key.Count)).Key.Mark;
    }

    private static int CountOutsideQuotes(ReadOnlySpan<char> line, char mark)
    {
        int count = 0;
        bool outside = true;
        foreach (var part in line.Split('"'))
        {
            if (outside) count += line[part].Count(mark);
            outside = !outside;
        }
        return count;
    }
}
