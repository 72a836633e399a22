namespace PerfModels.Caches;

/// <summary>The caches between the cores and memory. Immutable and thread-safe.</summary>
/// <remarks>
/// A miss goes to the next listed cache that holds its kind. Levels are neither inclusive nor exclusive, and are not kept coherent.
/// With a first level for data only, fetches are counted as ignored, and likewise the other way round.
/// </remarks>
public sealed class CacheHierarchy : TabularResult
{
    /// <summary>Checks that the caches fit together.</summary>
    /// <param name="levels">The caches from the core outwards, such as L1I, L1D, L2, L3. Their names must differ.</param>
    /// <param name="maxLines">
    /// The most lines that a simulation may hold over all its caches. Each takes up to 13 bytes, and 8 more when timed.
    /// </param>
    public CacheHierarchy(IEnumerable<CacheLevel> levels, int maxLines = 1 << 26)
    {
        Levels = Require.Items(levels);
        MaxLines = Require.InRange(maxLines, 1, 1 << 30);
        Names = new(Levels.Select(level => level.Name), "cache", nameof(levels));
        for (int i = 0; i < Levels.Length; i++)
        {
            if (FindFault(i) is string fault) throw new ArgumentException(fault, nameof(levels));
        }
    }

    /// <summary>The caches from the core outwards.</summary>
    public ImmutableArray<CacheLevel> Levels { get; }

    /// <summary>The most lines that a simulation may hold over all its caches.</summary>
    public int MaxLines { get; }

    internal NameIndex Names { get; }

    /// <summary>The cache of that name.</summary>
    public CacheLevel this[string name] => Levels[Names.IndexOf(name)];

    /// <summary>A copy in which <paramref name="level"/> replaces the cache of the same name.</summary>
    public CacheHierarchy With(CacheLevel level)
    {
        ArgumentNullException.ThrowIfNull(level);
        return new(Levels.SetItem(Names.IndexOf(level.Name, nameof(level)), level), MaxLines);
    }

    /// <summary>Runs a trace on one core, from empty caches. Dirty lines stay where they are at the end.</summary>
    /// <param name="trace">The accesses. Their addresses are used as they are.</param>
    /// <param name="progress">Receives the number of records done.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    /// <remarks>Time grows with the records, and memory with the caches only. <see cref="CacheSimulator"/> gives finer control.</remarks>
    public CacheResult Simulate(MemoryTrace trace, IProgress<long>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(trace);
        var simulator = new CacheSimulator(this);
        foreach (var chunk in trace.ReadChunks())
        {
            cancellationToken.ThrowIfCancellationRequested();
            simulator.Access(chunk.Span);
            progress?.Report(simulator.Records);
        }
        return simulator.ToResult();
    }

    /// <summary>
    /// Runs one trace on each core, as separate processes (see <see cref="AddressSpace"/>) that take turns record by record.
    /// </summary>
    /// <param name="traces">The trace of each core. A core whose trace has ended is idle.</param>
    /// <param name="progress">Receives the number of records done, over all cores.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    /// <remarks>A miss takes no time here, so it does not slow its core. The follower-core simulation models that.</remarks>
    public CacheResult Simulate(
        IEnumerable<MemoryTrace> traces, IProgress<long>? progress = null, CancellationToken cancellationToken = default)
    {
        var programs = Require.Items(traces);
        var simulator = new CacheSimulator(this, programs.Length);
        using var feed = new TraceFeed(progress, cancellationToken);
        List<(int Core, TraceCursor Cursor)> running = [.. programs.Select((trace, core) => (core, feed.Open(trace)))];
        while (running.Count > 0)
        {
            running.RemoveAll(entry => entry.Cursor.Rest.IsEmpty && !entry.Cursor.NextChunk());
            foreach (var (core, cursor) in running)
            {
                TraceRecord record = cursor.Rest[0];
                simulator.Access([new(record.Kind, AddressSpace.Translate(record.Address, core), record.Size)], core);
                cursor.Skip(1);
            }
        }
        return simulator.ToResult();
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            "Caches",
            [
                new("Cache"), new("Holds"), new("Size", "KiB"), new("Ways"), new("Line", "B"), new("Cores"),
                new("Replacement"), new("Writes"), new("Prefetch"),
            ],
            Levels.Select(level => new TableCell[]
            {
                level.Name, level.Contents.ToString(), level.SizeBytes / 1024.0, level.Ways, level.LineBytes, level.SharedBy,
                level.Replacement.ToString(), (level.WriteBack ? "back" : "through") + (level.WriteAllocate ? "" : ", no allocation"),
                level.Prefetch.ToString(),
            })),
    ];

    /// <summary>The index of the first cache from <paramref name="start"/> on that holds a kind, or −1 for memory.</summary>
    internal int Find(int start, bool instructions)
    {
        for (int i = start; i < Levels.Length; i++)
        {
            if (instructions ? Levels[i].HoldsInstructions : Levels[i].HoldsData) return i;
        }
        return -1;
    }

    /// <summary>The index of the cache that a core sends a kind to, or −1 where the first level leaves that kind out.</summary>
    internal int FindFirstLevel(bool instructions)
    {
        int index = Find(0, instructions);
        return index > 0 && Levels[index].Contents == CacheContents.Unified ? -1 : index;
    }

    private string? FindFault(int index)
    {
        CacheLevel level = Levels[index];
        if (!level.WayMasks.IsEmpty && level.WayMasks.Length != level.SharedBy)
            return Invariant(
                $"Cache '{level.Name}' has {level.WayMasks.Length} way masks; it needs one for each of its {level.SharedBy} cores.");
        return Misfit(level.HoldsInstructions, instructions: true) ?? Misfit(level.HoldsData, instructions: false);

        string? Misfit(bool holds, bool instructions) =>
            holds && Find(index + 1, instructions) is int next and >= 0 && Levels[next].SharedBy % level.SharedBy != 0
                ? Invariant($"Cache '{Levels[next].Name}' has SharedBy {Levels[next].SharedBy}; ")
                    + Invariant($"it must be a multiple of {level.SharedBy}, that of '{level.Name}' above it.")
                : null;
    }
}
