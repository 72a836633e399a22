using System.Text.RegularExpressions;

namespace PerfModels.Formats;

/// <summary>Powmon's tables, which hold every cluster of a chip, with rates in columns such as "Average A15 Event 0x1b".</summary>
internal static partial class PowmonLayout
{
    private const string CycleEvent = "0x11";

    /// <summary>The cluster to read and its events; null for a table of another kind.</summary>
    public static (string Cluster, (string Event, DelimitedColumn Column)[] Events)? Find(DelimitedTable table, string? wanted)
    {
        var clusters = table.Columns.Select(column => (Match: EventHeader().Match(column.Name), Column: column))
            .Where(one => one.Match.Success)
            .ToLookup(
                one => one.Match.Groups["cluster"].Value,
                one => (one.Match.Groups["event"] is { Success: true } code ? code.Value.ToLowerInvariant() : CycleEvent, one.Column),
                StringComparer.OrdinalIgnoreCase);
        if (clusters.Count == 0) return null;
        string[] names = [.. clusters.Select(cluster => cluster.Key)];
        string? chosen = wanted ?? ((names.Length == 1 ? names : Array.FindAll(names, IsSwept)) is [string only] ? only : null);
        return chosen is not null && clusters.Contains(chosen)
            ? (chosen, [.. clusters[chosen]])
            : throw table.Input.Error(
                table.HeaderLine, $"The table has the clusters {Wording.Names(names)}. Set RunTableOptions.Cluster to one.");

        bool IsSwept(string cluster) => table.FindColumn($"Frequency {cluster}")?.Numbers().Distinct().Count() > 1;
    }

    [GeneratedRegex(@"^Average[ _]+(?<cluster>[A-Z0-9]+)[ _]+(?:Cycle ?Count|Event[ _]+(?<event>0x[0-9A-F]+))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex EventHeader();
}
