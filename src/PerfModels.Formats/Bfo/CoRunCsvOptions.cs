using PerfModels.Bfo;

namespace PerfModels.Formats;

/// <summary>Which rows and names <see cref="InterferenceCsv"/> and <see cref="CoRunMeasurementCsv"/> accept.</summary>
public sealed record CoRunCsvOptions
{
    /// <summary>Read only the rows with this text in the column "machine". A file of several machines is refused without it.</summary>
    public string? Machine { get; init; }

    /// <summary>The job types, so that any other name is an error; a matrix has them in this order. Null takes the file's.</summary>
    public IReadOnlyList<string>? JobTypes
    {
        get;
        init =>
            field = value is null ? null : new NameIndex(Require.Items(value, name: nameof(JobTypes)), "job type", nameof(JobTypes)).Names;
    }

    /// <summary>The most job types to accept, up to 46,000. The default is 2,000.</summary>
    public int MaxJobTypes { get; init => field = Require.InRange(value, 1, 46_000, name: nameof(MaxJobTypes)); } =
        InterferenceMatrix.DefaultMaxJobTypes;

    /// <inheritdoc cref="RunTableOptions.Read"/>
    public ReadOptions? Read { get; init; }
}
