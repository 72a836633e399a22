using System.Text.Json.Serialization;
using PerfModels.Bfo;

namespace PerfModels.Formats;

/// <summary>
/// An <see cref="InterferenceMatrix"/> as versioned JSON, with its estimates, their error and its correction. Nothing is rounded.
/// </summary>
public static partial class InterferenceFile
{
    private static readonly SavedFormat<InterferenceMatrix, Document> Saved =
        new("perfmodels.interference", Context.Default, Save, Load, allowNulls: true);

    /// <summary>Reads a file.</summary>
    /// <exception cref="InputFormatException">It is not a valid matrix of a version that this release knows.</exception>
    public static InterferenceMatrix Read(string path, ReadOptions? options = null) => Saved.Read(InputText.FromFile(path, options));

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    /// <inheritdoc cref="Read(string, ReadOptions?)" path="/exception"/>
    public static InterferenceMatrix Read(Stream stream, ReadOptions? options = null) => Saved.Read(InputText.FromStream(stream, options));

    /// <summary>Reads a string.</summary>
    /// <inheritdoc cref="Read(string, ReadOptions?)" path="/exception"/>
    public static InterferenceMatrix Parse(string text, ReadOptions? options = null) => Saved.Read(InputText.FromString(text, options));

    /// <summary>The matrix as JSON.</summary>
    public static string Format(InterferenceMatrix matrix) => Saved.Format(matrix);

    /// <summary>Writes the matrix to a file.</summary>
    public static void Write(string path, InterferenceMatrix matrix) => OutputText.Write(path, Format(matrix));

    /// <summary>Writes the matrix to a stream, and leaves it open.</summary>
    public static void Write(Stream stream, InterferenceMatrix matrix) => OutputText.Write(stream, Format(matrix));

    private static Document Save(InterferenceMatrix matrix)
    {
        var correction = matrix.Correction == CoRunCorrection.None
            ? null
            : new SavedCorrection(matrix.Correction.Form, matrix.Correction.Parameter);
        return new([.. matrix.JobTypes.Select(Row)], correction, matrix.CrossValidatedError);

        SavedJob Row(string job) => new(
            job,
            [.. matrix.JobTypes.Select(beside => matrix.StatusOf(job, beside) == PairStatus.CannotCoRun ? null : matrix[job, beside])],
            Neighbors(job, PairStatus.Estimated),
            Neighbors(job, PairStatus.CannotCoRun));

        string[]? Neighbors(string job, PairStatus status) =>
            matrix.JobTypes.Where(beside => matrix.StatusOf(job, beside) == status).ToArray() is { Length: > 0 } names ? names : null;
    }

    private static InterferenceMatrix Load(Document document)
    {
        var jobs = Require.Items(document.Jobs, name: "jobs");
        var names = new NameIndex(jobs.Select(job => job.Name), "job", "name");
        foreach (var job in jobs)
            Require.Length<double?>(job.Slowdowns, jobs.Length, $"one per job, in the row of '{job.Name}'", "slowdowns");

        var measured = new double?[jobs.Length, jobs.Length];
        List<PairSlowdown> estimates = [];
        foreach (var (row, job) in jobs.Index())
        {
            for (int column = 0; column < jobs.Length; column++) measured[row, column] = job.Slowdowns[column];
            foreach (int column in Columns(job.Estimated, "estimated"))
            {
                estimates.Add(
                    new(job.Name, names.Names[column], job.Slowdowns[column] ?? throw Contradiction(job, column, "estimated", "no")));
                measured[row, column] = null;
            }
            foreach (int column in Columns(job.CannotCoRun, "cannotCoRun"))
                measured[row, column] = job.Slowdowns[column] is null
                    ? double.PositiveInfinity
                    : throw Contradiction(job, column, "cannotCoRun", "a");
        }
        return new InterferenceMatrix(names.Names, measured)
            .WithEstimates(estimates, document.CrossValidatedError)
            .WithCorrection(document.Correction is { } saved ? new(saved.Form, saved.Parameter) : CoRunCorrection.None);

        IEnumerable<int> Columns(string[]? listed, string member) =>
            Require.Items(listed ?? [], 0, member).Select(name => names.IndexOf(name, member));

        ArgumentException Contradiction(SavedJob job, int column, string member, string article) =>
            new($"'{job.Name}' lists '{names.Names[column]}' in {member}, but has {article} slowdown beside it.", member);
    }

    private sealed record Document(SavedJob[] Jobs, SavedCorrection? Correction = null, double? CrossValidatedError = null) : SavedDocument;

    private sealed record SavedJob(string Name, double?[] Slowdowns, string[]? Estimated = null, string[]? CannotCoRun = null);

    private sealed record SavedCorrection(
        [property: JsonConverter(typeof(JsonStringEnumConverter<CoRunCorrectionForm>))] CoRunCorrectionForm Form, double Parameter);

    [JsonSerializable(typeof(Document))]
    private sealed partial class Context : JsonSerializerContext;
}
