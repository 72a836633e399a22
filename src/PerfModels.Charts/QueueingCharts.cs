using PerfModels.Charts.Drawing;
using PerfModels.Mva;

namespace PerfModels.Charts;

/// <summary>Charts of queueing networks.</summary>
public static class QueueingCharts
{
    private static readonly ValueRange Gap = new(double.NaN, double.NaN), FullHeight = new(0, double.PositiveInfinity);

    private static readonly Measure Throughput = new("Throughput", "jobs/s", solution => solution.Throughput, bounds => bounds.Throughput);

    // A closed class without jobs has no response time.
    private static readonly Measure ResponseTime = new(
        "Response time", "s", solution => solution is { Throughput: 0, ResponseTime: 0 } ? double.NaN : solution.ResponseTime,
        bounds => bounds.ResponseTime);

    /// <summary>Throughput against the number of jobs, within its asymptotic and balanced-job bounds.</summary>
    public static ResultChart ToChart(this PopulationCurve curve)
    {
        ArgumentNullException.ThrowIfNull(curve);
        return Draw(curve, Throughput, curve.Throughputs);
    }

    /// <summary>Response time against the number of jobs, within its asymptotic and balanced-job bounds.</summary>
    public static ResultChart ToResponseTimeChart(this PopulationCurve curve)
    {
        ArgumentNullException.ThrowIfNull(curve);
        return Draw(curve, ResponseTime, curve.ResponseTimes);
    }

    /// <summary>Throughput against the swept value. Values that saturate the network are shaded.</summary>
    /// <param name="sweep">The sweep.</param>
    /// <param name="jobClass">The class to draw, or null for the first eight. A class that is drawn alone gets its bounds.</param>
    public static ResultChart ToChart(this NetworkSweep sweep, string? jobClass = null) => Draw(sweep, Throughput, jobClass);

    /// <summary>Response time against the swept value. Values that saturate the network are shaded.</summary>
    /// <inheritdoc cref="ToChart(NetworkSweep, string)" path="/param"/>
    public static ResultChart ToResponseTimeChart(this NetworkSweep sweep, string? jobClass = null) => Draw(sweep, ResponseTime, jobClass);

    private static ResultChart Draw(PopulationCurve curve, Measure measure, ImmutableArray<double> values)
    {
        int[] jobs = Plot.Steps(values.Length);
        BoundsAt[] bounds = [.. jobs.Select(n => BoundsOf(n, curve.Network.WithPopulation(curve.ClassName, n), curve.ClassName, measure))];
        var plot = new Plot(
            Scale.Counts("Jobs", [.. jobs.Select(n => (double)n)]),
            Scale.Linear(measure.Name, measure.Unit, jobs.Select(n => values[n - 1]).Concat(Ends(bounds))));
        DrawBounds(plot, bounds);
        plot.Draw(Pen.Curve("Exact", 0, jobs.Length <= Plot.MostMarked), jobs.Select(n => ((double)n, values[n - 1])));
        return plot.ToChart($"{measure.Name} of {curve.ClassName}");
    }

    private static ResultChart Draw(NetworkSweep sweep, Measure measure, string? jobClass)
    {
        ArgumentNullException.ThrowIfNull(sweep);
        string[] all = [.. sweep.Network.Classes.Select(one => one.Name)];
        if (jobClass is not null && !all.Contains(jobClass))
            throw new ArgumentException(NameIndex.DescribeUnknown("class", jobClass, [.. all]), nameof(jobClass));
        string[] classes = jobClass is null ? [.. all.Take(Palette.Count)] : [jobClass];
        SweepPoint[] points = [.. sweep.Points.OrderBy(point => point.Value)];
        (double X, double Y)[][] curves = [.. classes.Select(name => points
            .Select(point => (point.Value, point.Solution is null ? double.NaN : measure.Value(point.Solution.Class(name)))).ToArray())];
        BoundsAt[] bounds = classes is [string only]
            ? [.. curves[0].Select((at, i) => BoundsOf(at.X, double.IsNaN(at.Y) ? null : points[i].Solution?.Network, only, measure))]
            : [];

        var plot = new Plot(
            SweptScale(sweep.WhatIf),
            Scale.Linear(measure.Name, measure.Unit, curves.SelectMany(curve => curve.Select(point => point.Y)).Concat(Ends(bounds))));
        plot.Band(new("Saturated", Palette.Shade), points.Select(point => (point.Value, point.Solution is null ? FullHeight : Gap)));
        DrawBounds(plot, bounds);
        foreach (var (k, curve) in curves.Index()) plot.Draw(Pen.Curve(classes[k], k, points.Length <= Plot.MostMarked), curve);
        plot.Note([.. Doubts(points), .. jobClass is null ? Palette.Omitted(all.Length, "classes") : []]);
        return plot.ToChart(classes.Length == 1 ? $"{measure.Name} of {classes[0]}" : $"{measure.Name} by class");
    }

    private static Scale SweptScale(WhatIf whatIf)
    {
        string heading = whatIf.ToString();
        string? unit = whatIf switch
        {
            { Kind: WhatIfKind.ArrivalRate, ClassName: not null } => "jobs/s",
            { Kind: WhatIfKind.Demand, ClassName: not null } => "s",
            _ => null,
        };

        // The unit is taken off the heading, so that the scale can give it a prefix.
        return unit is not null && heading.EndsWith($" ({unit})", StringComparison.Ordinal)
            ? Scale.Linear(heading[..^(unit.Length + 3)], unit, whatIf.Values)
            : Scale.Counts(heading, whatIf.Values);
    }

    private static IEnumerable<string> Doubts(SweepPoint[] points)
    {
        string[] saturated = [.. points.Select(point => point.SaturatedStation).OfType<string>().Distinct()];
        if (saturated.Length > 0) yield return $"Where it is shaded, the open classes overload {Wording.Names(saturated)}.";
        NetworkSolution[] rough = [.. points.Select(point => point.Solution).OfType<NetworkSolution>().Where(one => !one.IsExact)];
        string methods = Wording.List([.. rough.Select(one => one.Method).Distinct()]);
        if (rough.Length > 0) yield return Invariant($"Approximate at {rough.Length} of {points.Length} values: {methods}.");
        if (rough.Any(solution => !solution.Converged)) yield return "Some of the solutions did not converge.";
    }

    private static BoundsAt BoundsOf(double x, QueueingNetwork? network, string jobClass, Measure measure)
    {
        return new(x, Range(BoundKind.Asymptotic), Range(BoundKind.BalancedJob));

        ValueRange Range(BoundKind kind) => network is null ? Gap : measure.Bounds(network.Bounds(kind).Class(jobClass));
    }

    private static IEnumerable<double> Ends(BoundsAt[] bounds) => bounds.Select(at => at.Asymptotic.Upper);

    // Bounds that meet, as an open class's throughput does, would only hide beneath the curve. The band is drawn where it is tighter.
    private static void DrawBounds(Plot plot, BoundsAt[] bounds)
    {
        if (!bounds.Any(at => Width(at.Asymptotic) > 0)) return;
        if (bounds.Any(at => Width(at.Balanced) > 0 && Width(at.Balanced) < 0.999 * Width(at.Asymptotic)))
            plot.Band(new("Balanced-job bounds", Palette.Tint(Palette.Blue)), bounds.Select(at => (at.X, at.Balanced)));
        var guide = Pen.Guide("Asymptotic bounds");
        plot.Draw(guide, bounds.Select(at => (at.X, at.Asymptotic.Lower)));
        plot.Draw(guide, bounds.Select(at => (at.X, at.Asymptotic.Upper)));

        static double Width(ValueRange range) => range.Upper - range.Lower;
    }

    private sealed record Measure(string Name, string Unit, Func<ClassSolution, double> Value, Func<ClassBounds, ValueRange> Bounds);

    private readonly record struct BoundsAt(double X, ValueRange Asymptotic, ValueRange Balanced);
}
