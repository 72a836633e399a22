using PerfModels.Caches;

namespace PerfModels.Tests.Caches;

/// <summary>Dinero IV's rules written as plainly as possible, with time stamps and lists, and nothing in common with the kernel.</summary>
internal sealed class NaiveCache(CacheLevel level, NaiveCache? next)
{
    private readonly Line?[][] sets = [.. Enumerable.Range(0, (int)level.Sets).Select(_ => new Line?[level.Ways])];
    private readonly Dictionary<(ulong Set, int Low, int High), bool> pointsHigh = [];
    private readonly List<ulong> fullyAssociative = [];
    private readonly HashSet<ulong> seen = [];
    private readonly ulong lineBytes = (ulong)level.LineBytes;
    private long clock;

    public CacheCounts Counts { get; private set; } = level.ClassifyMisses ? new() { CompulsoryMisses = 0, ConflictMisses = 0 } : new();

    public void Access(AccessKind kind, ulong address, int size, int core)
    {
        while (size > 0)
        {
            int piece = (int)Math.Min((ulong)size, lineBytes - (address % lineBytes));
            AccessPiece(kind, address, piece, core);
            (address, size) = (address + (ulong)piece, size - piece);
        }
    }

    public void Maintain(TraceRecord record, int core)
    {
        bool Covered(ulong number) =>
            record.Size == 0 || (number >= record.Address / lineBytes && number <= (record.Address + (ulong)record.Size - 1) / lineBytes);
        bool keepsAges = level.Replacement is ReplacementPolicy.Lru or ReplacementPolicy.Fifo;
        var lines = sets.Reverse().SelectMany(set => set.OfType<Line>().OrderBy(line => keepsAges ? line.Stamp : 0))
            .Where(line => Covered(line.Number));
        foreach (Line line in lines.OrderBy(line => record.Size == 0 ? 0 : line.Number).ToList())
        {
            if (record.Kind == AccessKind.CopyBack) Clean(line, core);
            else SetOf(line.Number)[Array.IndexOf(SetOf(line.Number), line)] = null;
        }
        if (record.Kind != AccessKind.Invalidate) return;
        fullyAssociative.RemoveAll(Covered);
        seen.RemoveWhere(Covered);
    }

    private Line?[] SetOf(ulong number) => sets[number % (ulong)sets.Length];

    private void AccessPiece(AccessKind kind, ulong address, int size, int core)
    {
        ulong number = address / lineBytes;
        bool write = kind == AccessKind.Write, allocates = !write || level.WriteAllocate;
        Line? line = Touch(number);
        bool missed = line is null, wasPrefetched = line is { Prefetched: true };
        Count(kind, missed ? 1 : 0);
        if (missed && !seen.Contains(number)) Counts = Counts with { CompulsoryMisses = Counts.CompulsoryMisses + 1 };
        if (missed && fullyAssociative.Contains(number)) Counts = Counts with { ConflictMisses = Counts.ConflictMisses + 1 };
        Shadow(number, allocates);

        if (missed && allocates && !(write && size == level.LineBytes)) ReadLine(write ? AccessKind.Read : kind, number, core);
        if (write && (!level.WriteBack || (missed && !allocates))) WriteOn(address, size, core);
        if (missed && allocates) line = Fill(number, core);
        if (line is not null) (line.Dirty, line.Prefetched) = (line.Dirty || (write && level.WriteBack), false);

        bool triggers = level.Prefetch != PrefetchPolicy.None
            && (missed || (wasPrefetched && level.Prefetch == PrefetchPolicy.NextLineTagged));
        if (triggers && kind is AccessKind.Fetch or AccessKind.Read) Prefetch(kind, number, core);
    }

    private void Count(AccessKind kind, int missed) => Counts = kind switch
    {
        AccessKind.Fetch => Counts with { Fetches = Counts.Fetches + 1, FetchMisses = Counts.FetchMisses + missed },
        AccessKind.Write => Counts with { Writes = Counts.Writes + 1, WriteMisses = Counts.WriteMisses + missed },
        _ => Counts with { Reads = Counts.Reads + 1, ReadMisses = Counts.ReadMisses + missed },
    };

    private void Prefetch(AccessKind kind, ulong after, int core)
    {
        for (ulong number = after + 1; number <= after + (ulong)level.PrefetchDegree && number <= ulong.MaxValue / lineBytes; number++)
        {
            Counts = Counts with { Prefetches = Counts.Prefetches + 1 };
            Shadow(number, allocates: true);
            if (Touch(number) is not null) continue;
            Counts = Counts with { PrefetchMisses = Counts.PrefetchMisses + 1 };
            ReadLine(kind, number, core);
            Fill(number, core).Prefetched = true;
        }
    }

    private void Shadow(ulong number, bool allocates)
    {
        seen.Add(number);
        if (fullyAssociative.Remove(number) || allocates) fullyAssociative.Add(number);
        if (fullyAssociative.Count > sets.Length * level.Ways) fullyAssociative.RemoveAt(0);
    }

    private Line? Touch(ulong number)
    {
        int way = Array.FindIndex(SetOf(number), line => line?.Number == number);
        if (way < 0 || SetOf(number)[way] is not Line found) return null;
        if (level.Replacement == ReplacementPolicy.Lru) found.Stamp = ++clock;
        found.Interval = 0;
        PointAway(number % (ulong)sets.Length, way, 0, level.Ways);
        return found;
    }

    private Line Fill(ulong number, int core)
    {
        Line?[] set = SetOf(number);
        int[] allowed = [.. Enumerable.Range(0, level.Ways).Where(
            way => level.WayMasks.IsEmpty || (level.WayMasks[core % level.SharedBy] >> way) % 2 == 1)];
        int way = allowed.Any(way => set[way] is null) ? allowed.First(way => set[way] is null) : Victim(number, allowed);
        if (set[way] is Line victim) Clean(victim, core);
        PointAway(number % (ulong)sets.Length, way, 0, level.Ways);
        return set[way] = new(number) { Stamp = ++clock, Interval = 2 };
    }

    private int Victim(ulong number, int[] allowed)
    {
        if (level.Replacement == ReplacementPolicy.TreePlru) return Follow(number % (ulong)sets.Length, allowed, 0, level.Ways);
        Line[] lines = [.. allowed.Select(way => SetOf(number)[way]).OfType<Line>()];
        if (level.Replacement != ReplacementPolicy.Srrip) return Array.IndexOf(SetOf(number), lines.MinBy(line => line.Stamp));
        int ageing = 3 - lines.Max(line => line.Interval);
        foreach (Line line in lines) line.Interval += ageing;
        return Array.IndexOf(SetOf(number), lines.First(line => line.Interval == 3));
    }

    private void PointAway(ulong set, int way, int low, int high)
    {
        if (high - low == 1) return;
        int middle = low + ((high - low) / 2);
        pointsHigh[(set, low, high)] = way < middle;
        PointAway(set, way, way < middle ? low : middle, way < middle ? middle : high);
    }

    private int Follow(ulong set, int[] allowed, int low, int high)
    {
        if (allowed.Length == 1) return allowed[0];
        int middle = low + ((high - low) / 2);
        int[] lower = [.. allowed.Where(way => way < middle)], upper = [.. allowed.Except(lower)];
        return lower.Length == 0 || (upper.Length > 0 && pointsHigh[(set, low, high)])
            ? Follow(set, upper, middle, high)
            : Follow(set, lower, low, middle);
    }

    private void Clean(Line line, int core)
    {
        if (!line.Dirty) return;
        line.Dirty = false;
        Counts = Counts with { WriteBacks = Counts.WriteBacks + 1 };
        WriteOn(line.Number * lineBytes, level.LineBytes, core);
    }

    private void ReadLine(AccessKind kind, ulong number, int core)
    {
        Counts = Counts with { BytesFromNext = Counts.BytesFromNext + level.LineBytes };
        next?.Access(kind, number * lineBytes, level.LineBytes, core);
    }

    private void WriteOn(ulong address, int size, int core)
    {
        Counts = Counts with { BytesToNext = Counts.BytesToNext + size };
        next?.Access(AccessKind.Write, address, size, core);
    }

    private sealed class Line(ulong number)
    {
        public ulong Number => number;

        public long Stamp { get; set; }

        public int Interval { get; set; }

        public bool Dirty { get; set; }

        public bool Prefetched { get; set; }
    }
}
