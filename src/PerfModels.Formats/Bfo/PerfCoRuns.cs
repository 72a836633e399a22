using PerfModels.Bfo;

namespace PerfModels.Formats;

/// <summary>Turns what <c>perf stat</c> reported of one job into a <see cref="CoRunMeasurement"/>.</summary>
public static class PerfCoRuns
{
    /// <summary>The elapsed time of a job that does a fixed amount of work.</summary>
    /// <param name="report">The report of the job's own process. One made with <c>-r</c> counts as a single run.</param>
    /// <param name="job">The job's type.</param>
    /// <param name="beside">The jobs that ran on other cores throughout; none for a solo run.</param>
    /// <exception cref="InputFormatException">The report gives no elapsed time.</exception>
    public static CoRunMeasurement ToCoRunTime(this PerfReport report, string job, params IEnumerable<string> beside)
    {
        ArgumentNullException.ThrowIfNull(report);
        return CoRunMeasurement.FromTime(job, Elapsed(report), beside);
    }

    /// <summary>The instructions a second of a job that runs for a fixed time, as in Jorge and Wille.</summary>
    /// <inheritdoc cref="ToCoRunTime" path="/param"/>
    /// <remarks>A job that spins while it waits executes instructions without doing work. Time such a job instead.</remarks>
    /// <exception cref="InputFormatException">The report gives no elapsed time, or no instructions.</exception>
    public static CoRunMeasurement ToCoRunThroughput(this PerfReport report, string job, params IEnumerable<string> beside)
    {
        ArgumentNullException.ThrowIfNull(report);
        double rate = report.Total("instructions") / Elapsed(report);
        return double.IsFinite(rate) && rate > 0
            ? CoRunMeasurement.FromThroughput(job, rate, beside)
            : throw report.Error(Invariant($"The report gives {rate} instructions a second, so it did not count the job."));
    }

    private static double Elapsed(PerfReport report) =>
        report.Elapsed ?? throw report.Error("The report does not give the elapsed time. Add '-e duration_time' to perf stat.");
}
