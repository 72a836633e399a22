namespace PerfModels.Charts;

/// <summary>The note beneath the chart of a fit.</summary>
internal static class FitWording
{
    public static string Errors(double error, double? crossValidated) =>
        Invariant($"Mean absolute error: {error:F1}%")
            + (crossValidated is null ? "." : Invariant($", {crossValidated:F1}% cross-validated."));
}
