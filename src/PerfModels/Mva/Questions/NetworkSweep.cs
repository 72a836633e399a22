namespace PerfModels.Mva;

/// <summary>The outcome at one value of a <see cref="WhatIf"/>.</summary>
/// <param name="Value">The value.</param>
/// <param name="Solution">The steady state; null if the network saturates.</param>
/// <param name="SaturatedStation">The name of the station that saturates, or null.</param>
public sealed record SweepPoint(double Value, NetworkSolution? Solution, string? SaturatedStation);

/// <summary>A network's solutions over the values of a <see cref="WhatIf"/>. Immutable and thread-safe.</summary>
public sealed class NetworkSweep : TabularResult
{
    internal NetworkSweep(QueueingNetwork network, WhatIf whatIf, in SolverContext context, IProgress<double>? progress)
    {
        (Network, WhatIf) = (network, whatIf);
        var points = ImmutableArray.CreateBuilder<SweepPoint>(whatIf.Values.Length);
        foreach (var (index, value) in whatIf.Values.Index())
        {
            try
            {
                points.Add(new(value, whatIf.Apply(network, index).Solve(context), null));
            }
            catch (SaturatedNetworkException saturation)
            {
                points.Add(new(value, null, saturation.Station));
            }
            progress?.Report((index + 1.0) / whatIf.Values.Length);
        }
        Points = points.MoveToImmutable();
    }

    /// <summary>The network before it was varied.</summary>
    public QueueingNetwork Network { get; }

    /// <summary>What was varied.</summary>
    public WhatIf WhatIf { get; }

    /// <summary>One point per value, in order.</summary>
    public ImmutableArray<SweepPoint> Points { get; }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            "Sweep",
            [new(WhatIf.ToString()), new("Class"), new("Throughput", "jobs/s"), new("Response time", "s"), new("Bottleneck"),
                new("Method")],
            Points.SelectMany(Rows)),
    ];

    private static IEnumerable<TableCell[]> Rows(SweepPoint point) =>
        point.Solution is { } solution
            ? solution.Classes.Select(TableCell[] (c) =>
                [point.Value, c.Name, c.Throughput, c.ResponseCell, solution.Bottleneck?.Name,
                    solution.Method + (solution.Converged ? "" : ", not converged")])
            : [[point.Value, default, default, default, point.SaturatedStation, "saturated"]];
}
