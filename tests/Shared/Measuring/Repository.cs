namespace PerfModels.Testing;

/// <summary>Where the checkout and the outside data lie.</summary>
internal static class Repository
{
    public const string DataVariable = "PERFMODELS_DATA";

    private static readonly string Root = FindRoot();

    /// <summary>The folder of queueing cases with known answers: that of the outside data where there is one, else our copy.</summary>
    public static string QueueingReference =>
        OutsideData("reference/queueing") is string outside && Directory.Exists(outside) ? outside : PathOf("tests/reference/queueing");

    /// <summary>The full path of a file or folder of the checkout.</summary>
    public static string PathOf(string relative) => Path.Combine(Root, relative);

    /// <summary>
    /// The full path of <paramref name="relative"/> ("samples/perf") in the outside data, or null where the variable is unset.
    /// </summary>
    public static string? OutsideData(string relative) =>
        Environment.GetEnvironmentVariable(DataVariable) is { Length: > 0 } folder
            ? Path.GetFullPath(Path.Combine(folder, relative), Root)
            : null;

    private static string FindRoot()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "PerfModels.sln"))) return folder.FullName;
        }
        throw new DirectoryNotFoundException($"PerfModels.sln is in no folder above {AppContext.BaseDirectory}.");
    }
}
