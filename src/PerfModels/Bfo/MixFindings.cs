namespace PerfModels.Bfo;

/// <summary>What one or more predictions rested on. Only the friendly calls collect it, since it costs a scan of each job's row.</summary>
internal sealed class MixFindings
{
    public bool Extrapolates { get; set; }

    public bool UsesEstimates { get; set; }

    public bool WasRaisedToFloor { get; set; }

    public ImmutableArray<string> Warnings()
    {
        List<string> warnings = [];
        if (UsesEstimates) warnings.Add("Some of the pairs were estimated, not measured.");
        if (WasRaisedToFloor) warnings.Add("Gains added up to an implausible slowdown, which was raised to the matrix's least.");
        return [.. warnings];
    }
}
