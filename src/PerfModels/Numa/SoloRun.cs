namespace PerfModels.Numa;

/// <summary>The measurements of one job running alone, and the demands that follow from them. Immutable and thread-safe.</summary>
/// <remarks>
/// Equations 1–4 of Bardhan and Menascé (2015), doi:10.1109/TC.2014.2361511. They take every back-end stall for contended memory
/// time, which is only a first guess: a fit to run times at two concurrency levels is several times more accurate.
/// </remarks>
public sealed class SoloRun : TabularResult
{
    // task-clock and the wall clock differ by a little even for a job of one thread.
    private const double ClockSlack = 0.02;

    /// <summary>Checks the measurements and derives the demands.</summary>
    /// <param name="elapsed">E(1): wall-clock seconds.</param>
    /// <param name="stalledShare">The fraction of cycles stalled in the back end, from 0 to 1.</param>
    /// <param name="cpuTime">
    /// Seconds on a core (perf's task-clock). Time beyond it and the disks becomes a plain delay. Null follows Equation 2, which counts
    /// all time outside the disks as CPU time.
    /// </param>
    /// <param name="disks">Each disk's activity during the run. Together they can be busy for at most all of it.</param>
    /// <param name="warnings">Doubts about the measurements, to be shown with the demands.</param>
    /// <param name="stallSource">The counters that gave <paramref name="stalledShare"/>, to be shown with it.</param>
    public SoloRun(
        double elapsed,
        double stalledShare,
        double? cpuTime = null,
        IEnumerable<DiskActivity>? disks = null,
        IEnumerable<string>? warnings = null,
        string? stallSource = null)
    {
        StallSource = stallSource;
        Elapsed = Require.Positive(elapsed);
        StalledShare = Require.Fraction(stalledShare);
        CpuTime = cpuTime is double seconds ? Require.NonNegative(seconds, name: nameof(cpuTime)) : null;
        Disks = Require.Items(disks ?? [], least: 0, nameof(disks));
        _ = new NameIndex(Disks.Select(disk => disk.Name), "disk", nameof(disks));
        List<string> doubts = [.. Require.Items(warnings ?? [], least: 0, nameof(warnings))];

        if (Disks.Any(disk => disk.MayBeSinceBoot))
            doubts.Add("The disk figures are from iostat's first report, which is the average since boot unless it ran with -y.");

        double diskShare = Disks.Sum(disk => disk.Utilization);
        if (diskShare > 1 + ClockSlack)
        {
            string busy = string.Join(", ", Disks.Select(disk => Invariant($"'{disk.Name}' {100 * disk.Utilization:F1}%")));
            throw new ArgumentException(
                $"The disks were busy for more than the whole run ({busy}), and a job uses one resource at a time. "
                + "Leave out partitions, stacked devices and disks that other jobs used.",
                nameof(disks));
        }

        double outsideDisks = elapsed * Math.Max(1 - diskShare, 0);
        double onCore = Math.Min(CpuTime ?? outsideDisks, outsideDisks);
        if (IsThreaded)
        {
            doubts.Add(Invariant($"The job is threaded: it used {CpusUtilized:F2} CPUs. ")
                + "These demands stand for one of its threads, so count each thread as a job, or measure a run with one thread.");
        }
        else if (CpuTime > outsideDisks + ClockSlack * elapsed)
        {
            doubts.Add(
                Invariant(
                    $"The job computed for {CpuTime - outsideDisks:G3} s while its disks were busy. The model counts that time as I/O."));
        }

        var diskDemands = JobDemands.NoDisks.AddRange(
            Disks.Where(disk => disk.Utilization > 0)
                .Select(disk => KeyValuePair.Create(disk.Name, elapsed * disk.Utilization / Math.Max(diskShare, 1))));
        Demands = new(onCore * (1 - stalledShare), onCore * stalledShare, remoteMemory: 0, delay: outsideDisks - onCore, diskDemands);
        Warnings = [.. doubts];
    }

    /// <summary>E(1): wall-clock seconds.</summary>
    public double Elapsed { get; }

    /// <summary>The fraction of cycles stalled in the back end.</summary>
    public double StalledShare { get; }

    /// <summary>The counters that gave <see cref="StalledShare"/>, such as "stalled-cycles-backend over cycles", or null.</summary>
    public string? StallSource { get; }

    /// <summary>Seconds on a core, summed over threads, or null where it was not measured.</summary>
    public double? CpuTime { get; }

    /// <summary>Each disk's activity during the run.</summary>
    public ImmutableArray<DiskActivity> Disks { get; }

    /// <summary>The mean number of CPUs in use, or null where <see cref="CpuTime"/> was not measured.</summary>
    public double? CpusUtilized => CpuTime / Elapsed;

    /// <summary>Whether more than one CPU was in use, beyond the 2% by which the clocks can differ.</summary>
    public bool IsThreaded => CpusUtilized > 1 + ClockSlack;

    /// <summary>The demands, which sum to <see cref="Elapsed"/>.</summary>
    public JobDemands Demands { get; }

    /// <summary>Reasons to doubt the demands, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        Demands.ToTable(
            Invariant($"Demands from a solo run of {Elapsed:G6} s with {100 * StalledShare:F2}% of cycles stalled"),
            StallSource is null ? Warnings : [$"The stalled share is {StallSource}.", .. Warnings]),
    ];
}
