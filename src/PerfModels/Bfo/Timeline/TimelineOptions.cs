namespace PerfModels.Bfo;

/// <summary>How tasks that are ready at once share a core.</summary>
public enum CoreScheduling
{
    /// <summary>All run. Where their loads sum to more than 1, each is scaled down in proportion.</summary>
    TimeShared,

    /// <summary>One runs at a time, in order of start and then as listed: CloudSim's space-shared policy.</summary>
    FirstComeFirstServed,
}

/// <summary>Settings of <see cref="CoRunMachine.Simulate"/>.</summary>
public sealed record TimelineOptions
{
    /// <summary>Each type's work per second when alone, such as MIPS. By default there are none, and sizes are seconds alone.</summary>
    public IReadOnlyDictionary<string, double>? SoloRates
    {
        get;
        init => field =
            value?.ToImmutableDictionary(rate => rate.Key, rate => Require.Positive(rate.Value, $"'{rate.Key}'", nameof(SoloRates)));
    }

    /// <summary>How tasks share a core. The default is time sharing.</summary>
    public CoreScheduling Scheduling { get; init => field = Require.Defined(value, nameof(Scheduling)); }

    /// <summary>The limit on 2 · tasks · (cores + distinct pairs of core and type), which bounds the work. The default is 2·10⁹.</summary>
    public long MaxUpdates { get; init => field = Require.AtLeast(value, 1, name: nameof(MaxUpdates)); } = 2_000_000_000;
}
