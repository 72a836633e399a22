namespace PerfModels.Testing;

/// <summary>Other people's measurements, which are not in the repository. A test that asks for them skips visibly without them.</summary>
internal static class OutsideData
{
    /// <summary>The full path of a file or folder, such as "samples/perf".</summary>
    public static string PathOf(string relative)
    {
        string? path = Repository.OutsideData(relative);
        Assert.SkipWhen(path is null, $"{Repository.DataVariable} is not set.");
        Assert.SkipUnless(Path.Exists(path), $"{Repository.DataVariable} has no {relative}.");
        return path;
    }

    /// <summary>Every matching file below a folder, in name order.</summary>
    public static string[] Files(string relative, string pattern = "*") =>
        [.. Directory.EnumerateFiles(PathOf(relative), pattern, SearchOption.AllDirectories).Order(StringComparer.Ordinal)];
}
