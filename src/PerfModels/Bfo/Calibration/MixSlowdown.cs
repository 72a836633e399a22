namespace PerfModels.Bfo;

/// <summary>How much one job slowed beside any number of others, each fully loading its own core. Immutable.</summary>
public sealed class MixSlowdown
{
    /// <summary>Checks the names and the slowdown.</summary>
    /// <param name="job">The job that was measured.</param>
    /// <param name="beside">The other jobs, one name per copy.</param>
    /// <param name="slowdown">The job's time in the mix over its time alone; above 0.</param>
    public MixSlowdown(string job, IEnumerable<string> beside, double slowdown)
    {
        (Job, Beside) = (Require.Name(job), Neighbors(beside, least: 1));
        Slowdown = Require.Positive(slowdown, Describe(job, Beside));
    }

    /// <summary>The job that was measured.</summary>
    public string Job { get; }

    /// <summary>The other jobs, in name order.</summary>
    public ImmutableArray<string> Beside { get; }

    /// <summary>The job's time in the mix over its time alone.</summary>
    public double Slowdown { get; }

    /// <summary>The mix and its slowdown, whatever the current culture.</summary>
    public override string ToString() => Invariant($"{Describe(Job, Beside)}: {Slowdown:G5}");

    internal static ImmutableArray<string> Neighbors(IEnumerable<string> beside, int least) =>
        [.. Require.Items(beside, least).Select(name => Require.Name(name, nameof(beside))).Order(StringComparer.Ordinal)];

    internal static string Describe(string job, ImmutableArray<string> beside) =>
        beside.IsEmpty ? $"'{job}' alone" : PairSlowdown.Describe(job, string.Join("', '", beside));

    /// <summary>Text that is equal only for equal lists of names, whatever characters they hold.</summary>
    internal static string Key(IEnumerable<string> names) => string.Concat(names.Select(name => Invariant($"{name.Length}:{name}")));
}
