using System.Text.RegularExpressions;
using PerfModels.Numa;

namespace PerfModels.Formats;

/// <summary>The reports of <c>iostat -x</c>, and what the disks did on average. Immutable and thread-safe.</summary>
/// <remarks>
/// The service time is the busy time over the requests (the utilisation law), since await includes queueing and svctm is no longer
/// printed. Reports are taken to be equally long.
/// </remarks>
public sealed partial class IostatLog : TabularResult
{
    private readonly ImmutableArray<IostatReport> reports;

    internal IostatLog(ImmutableArray<IostatReport> reports, List<string> warnings)
    {
        this.reports = reports;
        Devices = [.. reports.SelectMany(report => report.Devices).Select(device => device.Name).Distinct()];
        bool onlyFirsts = reports.All(report => report.IsFirst);
        var all = Mean([.. reports.Where(report => onlyFirsts || !report.IsFirst)], Devices);
        if (onlyFirsts) warnings.Add("Unless iostat ran with -y, its first report is the average since boot, and there is no other.");

        var busy = all.Where(disk => disk.Utilization > 0).ToList();
        var names = busy.Select(disk => disk.Name).ToHashSet();
        bool hasPhysical = Devices.Any(name => !Layered().IsMatch(name));
        var counted = busy.ToLookup(disk => !names.Contains(WholeDisk(disk.Name)) && !(hasPhysical && Layered().IsMatch(disk.Name)));
        Disks = [.. counted[true]];
        if (counted[false].Any())
            warnings.Add($"Left out as partitions or virtual devices: {string.Join(", ", counted[false].Select(disk => disk.Name))}.");
        Warnings = [.. warnings];
    }

    /// <summary>The number of reports, the first included.</summary>
    public int ReportCount => reports.Length;

    /// <summary>The name of every device, in order.</summary>
    public ImmutableArray<string> Devices { get; }

    /// <summary>The mean activity of each physical disk that was busy, for <see cref="PerfReport.ToSoloRun"/>.</summary>
    /// <remarks>
    /// The first report covers the time since boot, so it is left out unless it is the only one. So are partitions and the devices that
    /// lie on top of others (dm, md, loop), whose work the disks beneath already show.
    /// </remarks>
    public ImmutableArray<DiskActivity> Disks { get; }

    /// <summary>What was left out or is in doubt, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>The mean activity of chosen devices over chosen reports. A device that a report omits (<c>-z</c>) was idle.</summary>
    /// <param name="reports">At least one report, counted from 0: <c>1..</c> skips the first, and <c>..</c> suits <c>iostat -y</c>.</param>
    /// <param name="devices">The devices, or null for all.</param>
    public ImmutableArray<DiskActivity> Mean(Range reports, IEnumerable<string>? devices = null)
    {
        int start = reports.Start.GetOffset(ReportCount), end = reports.End.GetOffset(ReportCount);
        if (start < 0 || start >= end || end > ReportCount)
        {
            throw new ArgumentOutOfRangeException(
                nameof(reports), Invariant($"reports is {reports}; it must hold some of the {ReportCount} reports."));
        }
        var names = devices is null ? Devices : Require.Items(devices);
        if (names.Except(Devices).FirstOrDefault() is string unknown)
            throw new ArgumentException(NameIndex.DescribeUnknown("device", unknown, Devices), nameof(devices));
        return Mean(this.reports[start..end], names);
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            "Disk activity",
            [new("Disk"), new("Requests", "1/s"), new("Service time", "s"), new("Utilisation", "%", "F2")],
            Disks.Select(disk => new TableCell[] { disk.Name, disk.RequestsPerSecond, disk.ServiceTime, 100 * disk.Utilization }),
            Warnings),
    ];

    private static ImmutableArray<DiskActivity> Mean(ImmutableArray<IostatReport> chosen, ImmutableArray<string> names)
    {
        var loads = chosen.SelectMany(report => report.Devices).ToLookup(device => device.Name);
        bool sinceBoot = chosen.All(report => report.IsFirst);
        return
        [
            .. names.Select(name =>
            {
                double requests = loads[name].Sum(load => load.Requests), busy = loads[name].Sum(load => load.Busy);
                // A rate that rounds to 0.00 beside some busy time is taken as half of the last digit, so that the time is kept.
                if (busy > 0) requests = Math.Max(requests, 0.005);
                return new DiskActivity(name, requests / chosen.Length, busy > 0 ? busy / requests : 0) { MayBeSinceBoot = sinceBoot };
            }),
        ];
    }

    // sda1 is part of sda, and nvme0n1p1 of nvme0n1; nvme0c0n1 is one path to nvme0n1. Empty for any other name.
    private static string WholeDisk(string name) =>
        string.Concat(Part().Match(name).Groups["disk"].Captures.Select(capture => capture.Value));

    [GeneratedRegex("^((?<disk>[a-z]+)[0-9]+|(?<disk>.{1,60}[0-9])p[0-9]+|(?<disk>nvme[0-9]+)c[0-9]+(?<disk>n[0-9]+))$")]
    private static partial Regex Part();

    // Device-mapper names have a hyphen, both as dm-0 and, with -N, as vg-root.
    [GeneratedRegex("-|^(md|loop|z?ram|bcache|drbd|zd)[0-9]|^mpath")]
    private static partial Regex Layered();
}
