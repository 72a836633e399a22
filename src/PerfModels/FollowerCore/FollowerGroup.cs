using PerfModels.Caches;

namespace PerfModels.FollowerCore;

/// <summary>The followers of one main core, which take the core numbers after it. Immutable and thread-safe.</summary>
public sealed class FollowerGroup
{
    /// <summary>The cycles between one core of a group and the next, unless they are given.</summary>
    public const int DefaultSpacing = 100;

    private const int DefaultCapacity = 4096;

    /// <summary>Evenly spaced followers: the first trails the main core by <paramref name="spacing"/>, the second by twice that.</summary>
    /// <param name="count">How many there are; 0 or more.</param>
    /// <param name="spacing">Cycles between them. At 0 all cores reach memory in the same cycle, which real ones do not keep up.</param>
    /// <param name="bufferCapacity">Requests that each follower's buffer holds. The main core waits while one is full.</param>
    public FollowerGroup(int count, int spacing = DefaultSpacing, int bufferCapacity = DefaultCapacity)
        : this(Space(Require.InRange(count, 0, AddressSpace.MaxCores - 1), Require.InRange(spacing, 0, 1 << 20)), bufferCapacity)
    {
    }

    /// <summary>Followers with a delay each.</summary>
    /// <param name="delays">For each follower, the cycles by which it trails the main core.</param>
    /// <param name="bufferCapacity">Requests that each follower's buffer holds. The main core waits while one is full.</param>
    public FollowerGroup(IEnumerable<int> delays, int bufferCapacity = DefaultCapacity)
    {
        Delays = Require.Items(delays, least: 0);
        foreach (int delay in Delays) Require.AtLeast(delay, 0);
        BufferCapacity = Require.InRange(bufferCapacity, 1, 1 << 24);
    }

    /// <summary>For each follower, the cycles by which it trails the main core.</summary>
    public ImmutableArray<int> Delays { get; }

    /// <summary>The number of followers.</summary>
    public int Count => Delays.Length;

    /// <summary>Requests that each follower's buffer holds.</summary>
    public int BufferCapacity { get; }

    private static IEnumerable<int> Space(int count, int spacing) => Enumerable.Range(1, count).Select(place => place * spacing);
}
