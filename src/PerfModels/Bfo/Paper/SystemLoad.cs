namespace PerfModels.Bfo;

/// <summary>The loads of Equations 1–8 of Jorge and Wille, as printed, in cores. Immutable and thread-safe.</summary>
public sealed class SystemLoad : TabularResult
{
    internal SystemLoad(double idealLoad, double overheadLoad) => (IdealLoad, OverheadLoad) = (idealLoad, overheadLoad);

    /// <summary>The sum of the jobs' loads.</summary>
    public double IdealLoad { get; }

    /// <summary>Equation 7: the overhead that every core imposes on every other. For two jobs, Equations 2 and 3.</summary>
    public double OverheadLoad { get; }

    /// <summary>Equation 1: the ideal load plus the overhead.</summary>
    public double TotalLoad => IdealLoad + OverheadLoad;

    /// <summary>Equation 8: the ideal load less the overhead. It can be negative; see <see cref="IsOutOfRange"/>.</summary>
    public double EffectiveLoad => IdealLoad - OverheadLoad;

    /// <summary>Whether the overhead takes up the whole ideal load, so that <see cref="EffectiveLoad"/> has no physical meaning.</summary>
    public bool IsOutOfRange => IdealLoad > 0 && EffectiveLoad <= 0;

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            "System load",
            [new("Load"), new("Value", "cores")],
            [["ideal", IdealLoad], ["overhead", OverheadLoad], ["total", TotalLoad], ["effective", EffectiveLoad]],
            IsOutOfRange
                ? ["The overhead takes up the whole ideal load, so Equation 8 is out of range. Predict from ToInterferenceMatrix()."]
                : []),
    ];
}
