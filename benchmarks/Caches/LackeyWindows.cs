namespace PerfModels.Benchmarks.Caches;

/// <summary>The five recorded stretches of real programs that the cache and follower figures are taken on.</summary>
internal static class LackeyWindows
{
    private static readonly string[] Names = ["sha256sum", "gzip", "awk-hash", "bunzip2", "perl-stream"];

    /// <summary>Their names and paths; none, after saying that <paramref name="keys"/> are skipped, without the outside data.</summary>
    public static (string Name, string Path)[] Find(string keys) =>
        Scorecard.DataFor(keys, "samples/traces") is string folder
            ? [.. Names.Select(name => (name, Path.Combine(folder, $"{name}.lackey.gz")))]
            : [];
}
