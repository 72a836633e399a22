using PerfModels.Caches;

namespace PerfModels.FollowerCore;

/// <summary>A design of cores, caches and memory, to be simulated with any number of cores. Immutable and thread-safe.</summary>
/// <remarks>
/// The method of Agarwal, Jones and Bhowmik (2019), doi:10.1145/3297663.3309678: a few main cores run in detail, and the others replay
/// their first-level misses. Each core runs its own process, so no data is shared. Results are deterministic.
/// </remarks>
public sealed class MulticoreDesign : TabularResult
{
    /// <summary>The number of first-level caches, which belong to a main core and which a follower lacks.</summary>
    internal const int FirstLevels = 2;

    /// <summary>Checks that the caches suit the method.</summary>
    /// <param name="caches">A private cache for instructions and one for data, then one or more unified levels.</param>
    /// <param name="core">The limits of each core; null for the defaults.</param>
    /// <param name="dram">Main memory; null for the defaults.</param>
    public MulticoreDesign(CacheHierarchy caches, CoreDesign? core = null, DramDesign? dram = null)
    {
        ArgumentNullException.ThrowIfNull(caches);
        bool suits = caches.Levels is [{ SharedBy: 1 } first, { SharedBy: 1 } second, _, ..]
            && first.HoldsData != first.HoldsInstructions && first.HoldsData != second.HoldsData
            && first.HoldsInstructions != second.HoldsInstructions
            && caches.Levels.Skip(FirstLevels).All(level => level.Contents == CacheContents.Unified);
        if (!suits)
        {
            string given = string.Join(
                ", ", caches.Levels.Select(level => Invariant($"'{level.Name}' ({level.Contents}, SharedBy {level.SharedBy})")));
            throw new ArgumentException(
                $"The caches are {given}. A timed simulation needs a private cache for instructions and one for data, then unified levels.",
                nameof(caches));
        }
        (Caches, Core, Dram) = (caches, core ?? new(), dram ?? new());
    }

    /// <summary>The caches.</summary>
    public CacheHierarchy Caches { get; }

    /// <summary>The limits of each core.</summary>
    public CoreDesign Core { get; }

    /// <summary>Main memory.</summary>
    public DramDesign Dram { get; }

    /// <summary>A copy with some parts replaced; null keeps a part.</summary>
    public MulticoreDesign With(CacheHierarchy? caches = null, CoreDesign? core = null, DramDesign? dram = null) =>
        new(caches ?? Caches, core ?? Core, dram ?? Dram);

    /// <summary>Runs the main cores in detail, and their followers from the second level down, until every trace has ended.</summary>
    /// <param name="mainCores">
    /// In the order of core numbers: each main core, then its followers. All start in cycle 0 with empty caches.
    /// </param>
    /// <param name="progress">Receives the number of records done, over all main cores.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    /// <remarks>Time grows with the main cores' records and all cores' first-level misses. Memory does not grow with the traces.</remarks>
    public MulticoreResult Simulate(
        IEnumerable<MainCore> mainCores, IProgress<long>? progress = null, CancellationToken cancellationToken = default)
    {
        using var feed = new TraceFeed(progress, cancellationToken);
        return Run(Require.Items(mainCores), allInDetail: false, feed);
    }

    /// <summary>The all-cores baseline: the same engine, with a main core in place of each follower. All start in cycle 0.</summary>
    /// <inheritdoc cref="Simulate" path="/param"/>
    public MulticoreResult SimulateBaseline(
        IEnumerable<MainCore> mainCores, IProgress<long>? progress = null, CancellationToken cancellationToken = default)
    {
        using var feed = new TraceFeed(progress, cancellationToken);
        return Run(Require.Items(mainCores), allInDetail: true, feed);
    }

    /// <summary>Runs <see cref="Simulate"/> and then <see cref="SimulateBaseline"/>, and sets their statistics side by side.</summary>
    /// <inheritdoc cref="Simulate" path="/param"/>
    public FollowerComparison Compare(
        IEnumerable<MainCore> mainCores, IProgress<long>? progress = null, CancellationToken cancellationToken = default)
    {
        var mains = Require.Items(mainCores);
        using var feed = new TraceFeed(progress, cancellationToken);
        return new(Run(mains, allInDetail: false, feed), Run(mains, allInDetail: true, feed));
    }

    /// <summary>Runs a trace alone on core 0, and again with another on core 1 throughout, and compares its two times.</summary>
    /// <param name="job">The trace that is timed.</param>
    /// <param name="beside">The trace on the neighbouring core. It starts over, on the same addresses, whenever it ends first.</param>
    /// <param name="progress">Receives the number of records done, over both runs.</param>
    /// <param name="cancellationToken">Stops the runs.</param>
    public PairSlowdown SimulatePair(
        MemoryTrace job, MemoryTrace beside, IProgress<long>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(job);
        ArgumentNullException.ThrowIfNull(beside);
        using var feed = new TraceFeed(progress, cancellationToken);
        double alone = Run([new(job)], allInDetail: true, feed).Cores[0].Cycles;
        double together = new MulticoreRun(this, [new(job), new(Repeat(beside))], feed).CyclesOfFirstCore();
        return PairSlowdown.FromTimes(job.Name, beside.Name, alone, together);
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        .. Caches.ToTables(),
        new(
            "Core",
            [new("Frequency", "GHz"), new("Issue width"), new("Window"), new("Miss registers"), new("Write buffers")],
            [[Core.Frequency / 1e9, Core.IssueWidth, Core.WindowSize, Core.MissRegisters, Core.WriteBuffers]]),
        new(
            "Memory",
            [new("Channels"), new("Banks of each"), new("Peak bandwidth", "GB/s")],
            [[Dram.Channels, Dram.Banks, Dram.PeakBandwidth / 1e9]]),
    ];

    private static IEnumerable<MainCore> Copies(MainCore main) =>
        Enumerable.Repeat(new MainCore(main.Threads[0], new(count: 0), main.Threads.ElementAtOrDefault(1)), 1 + main.Followers.Count);

    private static MemoryTrace Repeat(MemoryTrace trace)
    {
        return MemoryTrace.FromChunks(trace.Name, Chunks());

        // A trace that would take no time is not repeated, for the run would never get past it.
        IEnumerable<ReadOnlyMemory<TraceRecord>> Chunks()
        {
            bool takesTime = false;
            do
            {
                foreach (var chunk in trace.ReadChunks())
                {
                    for (int i = 0; i < chunk.Length && !takesTime; i++) takesTime = chunk.Span[i].Kind < AccessKind.CopyBack;
                    yield return chunk;
                }
            }
            while (takesTime);
        }
    }

    private MulticoreResult Run(ImmutableArray<MainCore> mainCores, bool allInDetail, TraceFeed feed)
    {
        var run = new MulticoreRun(this, allInDetail ? [.. mainCores.SelectMany(Copies)] : mainCores, feed);
        return new(run.ToEnd(), mainCores, run.Warnings);
    }
}
