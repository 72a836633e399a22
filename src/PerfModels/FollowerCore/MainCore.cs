using PerfModels.Caches;

namespace PerfModels.FollowerCore;

/// <summary>A core that is simulated in detail, with what it runs and the followers that copy it. Immutable.</summary>
public sealed class MainCore
{
    /// <summary>A core with one thread, and followers at the default spacing.</summary>
    /// <param name="trace">What it runs.</param>
    /// <param name="followers">How many more cores run a copy.</param>
    public MainCore(MemoryTrace trace, int followers = 0)
        : this(trace, new FollowerGroup(Require.InRange(followers, 0, AddressSpace.MaxCores - 1)))
    {
    }

    /// <summary>A core with one or two threads, and any followers.</summary>
    /// <param name="trace">What its first logical core runs.</param>
    /// <param name="followers">The cores that run a copy.</param>
    /// <param name="secondThread">What its second logical core runs, as another process; null for none.</param>
    public MainCore(MemoryTrace trace, FollowerGroup followers, MemoryTrace? secondThread = null)
    {
        ArgumentNullException.ThrowIfNull(trace);
        ArgumentNullException.ThrowIfNull(followers);
        Threads = secondThread is null ? [trace] : [trace, secondThread];
        Followers = followers;
    }

    /// <summary>The trace of each logical core.</summary>
    public ImmutableArray<MemoryTrace> Threads { get; }

    /// <summary>The cores that run a copy.</summary>
    public FollowerGroup Followers { get; }

    /// <summary>The names of its traces, joined by a plus.</summary>
    public string Name => string.Join('+', Threads.Select(trace => trace.Name));
}
