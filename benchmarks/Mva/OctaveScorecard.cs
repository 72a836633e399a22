using System.Globalization;
using PerfModels.Mva;

namespace PerfModels.Benchmarks.Mva;

/// <summary>Our friendly call beside Octave's queueing package, where that is installed.</summary>
internal sealed class OctaveScorecard : IScorecardArea
{
    public string Name => "octave";

    public void Measure()
    {
        if (!Baseline.Succeeds("octave-cli", "--eval", "pkg load queueing"))
        {
            Scorecard.Skip("octave.*", "install Debian's octave-queueing.");
            return;
        }

        var network = BaselineModels.Large();
        foreach (string[] line in Baseline.Run("octave-cli", Baseline.PathOf("queueing.m")))
        {
            var method = line[0] == "exact" ? MvaMethod.Exact : MvaMethod.BardSchweitzer;
            Scorecard.CheckAgreement(
                line[0], double.Parse(line[2], CultureInfo.InvariantCulture), network.Solve(method).Classes[0].Throughput, 1e-7);
            Timing.WarmUp(() => network.Solve(method));
            Scorecard.Print($"octave.{line[0]}.theirs_ms", 1e3 * double.Parse(line[1], CultureInfo.InvariantCulture));
            Scorecard.Print($"octave.{line[0]}.ours_ms", 1e3 * Timing.BestSeconds(() => network.Solve(method), calls: 10));
        }
    }
}
