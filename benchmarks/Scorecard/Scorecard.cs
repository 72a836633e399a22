using System.Globalization;

namespace PerfModels.Benchmarks;

/// <summary>A group of figures, each computed on the spot through the public API. Areas are found by reflection.</summary>
internal interface IScorecardArea
{
    string Name { get; }

    void Measure();
}

/// <summary>Prints one <c>key value</c> line per figure. Remarks go to standard error, so that the output stays easy to parse.</summary>
internal static class Scorecard
{
    public static int Run(string[] names)
    {
        var areas = typeof(Scorecard).Assembly.GetTypes()
            .Where(type => type.IsClass && type.IsAssignableTo(typeof(IScorecardArea)))
            .Select(Activator.CreateInstance).OfType<IScorecardArea>()
            .ToDictionary(area => area.Name);
        if (names.Length == 0 || !names.All(areas.ContainsKey))
        {
            Console.Error.WriteLine($"Usage: scorecard AREA..., from: {string.Join(", ", areas.Keys.Order(StringComparer.Ordinal))}.");
            return 2;
        }
        foreach (string name in names) areas[name].Measure();
        return 0;
    }

    public static void Print(string key, double value) =>
        Console.WriteLine(double.IsFinite(value)
            ? $"{key} {value.ToString(Math.Abs(value) < 0.1 ? "0.#########" : "0.####", CultureInfo.InvariantCulture)}"
            : throw new InvalidOperationException($"{key} is not finite."));

    public static void Skip(string keys, string reason) => Console.Error.WriteLine($"skipped {keys}: {reason}");

    /// <summary>The path of outside data, or null after saying that <paramref name="keys"/> are skipped for want of it.</summary>
    public static string? DataFor(string keys, string relative)
    {
        string? path = Repository.OutsideData(relative);
        if (Path.Exists(path)) return path;
        Skip(keys, $"set {Repository.DataVariable} to a folder that has {relative}.");
        return null;
    }

    /// <summary>Stops the run where two implementations that are timed against each other disagree.</summary>
    public static void CheckAgreement(string what, double baseline, double ours, double relative)
    {
        if (!(Math.Abs(ours - baseline) <= relative * Math.Abs(baseline)))
            throw new InvalidOperationException(FormattableString.Invariant($"{what}: the baseline gives {baseline}, and we give {ours}."));
    }
}
