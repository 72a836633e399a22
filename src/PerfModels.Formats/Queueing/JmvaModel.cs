using PerfModels.Mva;

namespace PerfModels.Formats;

/// <summary>One number that JMVA stored with a model.</summary>
/// <param name="Iteration">The position of the what-if value that it belongs to; 0 without a what-if.</param>
/// <param name="Algorithm">JMVA's name for the method, or null in files that do not give it.</param>
/// <param name="Station">The station's name.</param>
/// <param name="ClassName">The class's name.</param>
/// <param name="Measure">
/// "Number of Customers" (or, in older files, "Queue length"), "Throughput", "Residence time" or "Utilization".
/// </param>
/// <param name="Value">The number.</param>
public sealed record JmvaResult(int Iteration, string? Algorithm, string Station, string ClassName, string Measure, double Value);

/// <summary>The contents of a JMVA model file. Immutable and thread-safe.</summary>
public sealed class JmvaModel : TabularResult
{
    /// <summary>Checks that the what-if fits the network.</summary>
    /// <param name="network">The network.</param>
    /// <param name="whatIf">A what-if analysis of it, or null.</param>
    /// <param name="description">Free text about the model, or null.</param>
    public JmvaModel(QueueingNetwork network, WhatIf? whatIf = null, string? description = null)
    {
        ArgumentNullException.ThrowIfNull(network);
        _ = whatIf?.Apply(network, whatIf.Values.IndexOf(whatIf.Values.Max()));
        (Network, WhatIf, Description) = (network, whatIf, description);
    }

    /// <summary>The network.</summary>
    public QueueingNetwork Network { get; }

    /// <summary>The what-if analysis, to pass to <see cref="QueueingNetwork.Sweep"/>; null if there is none.</summary>
    public WhatIf? WhatIf { get; }

    /// <summary>Free text about the model, or null.</summary>
    public string? Description { get; }

    /// <summary>The results that JMVA stored in the file, if any.</summary>
    public ImmutableArray<JmvaResult> StoredResults { get; internal init; } = [];

    /// <summary>JMVA's own settings and results, as XML, which are written back as they were read.</summary>
    internal ImmutableArray<(string Name, string Xml)> KeptElements { get; init; } = [];

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
        WhatIf is null
            ? Network.ToTables()
            : Network.ToTables().Add(new("What if", [new(WhatIf.ToString())], WhatIf.Values.Select(TableCell[] (value) => [value])));
}
