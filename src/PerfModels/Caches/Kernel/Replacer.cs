using MathNet.Numerics.Random;

namespace PerfModels.Caches;

/// <summary>The state of a <see cref="ReplacementPolicy"/> in one cache. A mask has a bit for each way that may be filled.</summary>
internal abstract class Replacer(CacheSets sets)
{
    /// <summary>The mask that allows every way, however many there are.</summary>
    public const ulong AnyWay = ulong.MaxValue;

    protected CacheSets Sets { get; } = sets;

    protected int Ways { get; } = sets.Ways;

    public static Replacer For(CacheLevel level, CacheSets sets, int firstCore) => level.Replacement switch
    {
        ReplacementPolicy.Lru or ReplacementPolicy.Fifo when level.Ways <= PackedAges.MostWays && level.WayMasks.IsEmpty =>
            new PackedAges(sets, hitsRenew: level.Replacement == ReplacementPolicy.Lru),
        ReplacementPolicy.Lru or ReplacementPolicy.Fifo => new AgeRing(sets, hitsRenew: level.Replacement == ReplacementPolicy.Lru),
        ReplacementPolicy.TreePlru => new PlruTree(sets),
        ReplacementPolicy.Srrip => new RereferenceIntervals(sets),
        _ => new RandomWays(sets, unchecked(level.Seed + firstCore)),
    };

    public virtual void Hit(int set, int way)
    {
    }

    /// <summary>Chooses the way for a new line, and notes its arrival.</summary>
    public abstract int Fill(int set, ulong mask);

    public virtual void Emptied(int set, int way)
    {
    }

    /// <summary>The way with the oldest line. A policy that keeps no ages goes by position.</summary>
    public virtual int Oldest(int set) => 0;

    /// <summary>The way with the next younger line.</summary>
    public virtual int Younger(int set, int way) => way + 1;

    public abstract void Clear();

    // A shift wraps at 64, which only AnyWay meets.
    protected static bool Allows(ulong mask, int way) => ((mask >> way) & 1) != 0;

    /// <summary>The lowest allowed way that is empty, or −1.</summary>
    protected int FindEmpty(int set, ulong mask)
    {
        for (int way = 0; way < Ways; way++)
        {
            if (Sets[(set * Ways) + way] == CacheSets.Empty && Allows(mask, way)) return way;
        }
        return -1;
    }
}

/// <summary>Random replacement.</summary>
internal sealed class RandomWays(CacheSets sets, int seed) : Replacer(sets)
{
    private Xoshiro256StarStar random = new(seed, threadSafe: false);

    public override int Fill(int set, ulong mask)
    {
        int way = FindEmpty(set, mask);
        while (way < 0 || !Allows(mask, way)) way = random.Next(Ways);
        return way;
    }

    public override void Clear() => random = new(seed, threadSafe: false);
}

/// <summary>SRRIP: a line arrives with a long predicted interval, a hit makes it near, and the first distant line is evicted.</summary>
internal sealed class RereferenceIntervals(CacheSets sets) : Replacer(sets)
{
    private const byte Near = 0, Long = 2, Distant = 3;

    private readonly byte[] intervals = new byte[sets.Count * sets.Ways];

    public override void Hit(int set, int way) => intervals[(set * Ways) + way] = Near;

    public override int Fill(int set, ulong mask)
    {
        Span<byte> ofSet = intervals.AsSpan(set * Ways, Ways);
        int way = FindEmpty(set, mask);
        if (way < 0) way = AgeUntilDistant(ofSet, mask);
        ofSet[way] = Long;
        return way;
    }

    public override void Clear() => Array.Clear(intervals);

    private static int AgeUntilDistant(Span<byte> ofSet, ulong mask)
    {
        while (true)
        {
            for (int way = 0; way < ofSet.Length; way++)
            {
                if (ofSet[way] == Distant && Allows(mask, way)) return way;
            }
            for (int way = 0; way < ofSet.Length; way++)
            {
                if (Allows(mask, way)) ofSet[way]++;
            }
        }
    }
}

/// <summary>Tree-PLRU. A node divides a range of ways at its middle, and is stored at that way's slot.</summary>
internal sealed class PlruTree(CacheSets sets) : Replacer(sets)
{
    private readonly bool[] pointsUp = new bool[sets.Count * sets.Ways];

    public override void Hit(int set, int way)
    {
        for (int low = 0, high = Ways; high - low > 1;)
        {
            int middle = (low + high) / 2;
            pointsUp[(set * Ways) + middle] = way < middle;
            (low, high) = way < middle ? (low, middle) : (middle, high);
        }
    }

    public override int Fill(int set, ulong mask)
    {
        int way = FindEmpty(set, mask);
        if (way < 0) way = FollowBits(set, mask);
        Hit(set, way);
        return way;
    }

    public override void Clear() => Array.Clear(pointsUp);

    private static bool AllowsAny(ulong mask, int low, int high) => mask == AnyWay || ((mask >> low) & ((1UL << (high - low)) - 1)) != 0;

    private int FollowBits(int set, ulong mask)
    {
        int low = 0, high = Ways;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            bool up = pointsUp[(set * Ways) + middle] ? AllowsAny(mask, middle, high) : !AllowsAny(mask, low, middle);
            (low, high) = up ? (middle, high) : (low, middle);
        }
        return low;
    }
}
