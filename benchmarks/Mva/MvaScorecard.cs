using System.Globalization;
using PerfModels.Mva;

namespace PerfModels.Benchmarks.Mva;

/// <summary>Our kernels against textbook MVA in C, on the same models and variants.</summary>
internal sealed class MvaScorecard : IScorecardArea
{
    private const int Turns = 5, SchweitzerVariants = 100;

    public string Name => "mva";

    public void Measure()
    {
        var exact = new SpanSolver(BaselineModels.Large(), MvaMethod.Exact);
        var workspace = new MvaWorkspace();
        SpanSolver[] variants =
            [.. Enumerable.Range(0, SchweitzerVariants)
                .Select(i => new SpanSolver(BaselineModels.Large(i), MvaMethod.BardSchweitzer) { Workspace = workspace })];
        var batch = BaselineModels.Batch();
        void SolveVariants()
        {
            foreach (var variant in variants) variant.Solve();
        }

        if (Baseline.CompileC("mva") is string program)
        {
            Race(program, new()
            {
                ["exact"] = (() => exact.Solve(), 1, exact.Solve),
                ["schweitzer"] = (SolveVariants, variants.Length, variants[0].Solve),
                ["batch"] = (() => batch.Solve(), batch.Count, () => batch.Throughputs("UBench")[0]),
            });
        }
        else Scorecard.Skip("mva.*.speedup", "gcc is not installed.");

        var oneClass =
            new QueueingNetwork([JobClass.Closed("jobs", 1, 1)], [Station.MultiServer("cores", 16, [1]), Station.Queue("disk", [0.05])]);
        double[] throughputs = new double[100], responseTimes = new double[100];
        double[] bytes =
        [
            exact.BytesPerCall(), variants[0].BytesPerCall(), Allocation.BytesPerCall(() => batch.Solve()),
            new SpanSolver(oneClass.WithPopulation("jobs", 100), MvaMethod.Exact).BytesPerCall(),
            new SpanSolver(oneClass, MvaMethod.Seidmann).BytesPerCall(),
            Allocation.BytesPerCall(() => oneClass.Curve(throughputs, responseTimes, workspace)),
        ];
        Scorecard.Print("mva.exact.workspace_mb", exact.Workspace.Bytes / 1e6);
        Scorecard.Print("mva.bytes", bytes.Max());
    }

    // One run of the C program times all three models, and prints each one's name, best nanoseconds and first throughput.
    private static void Race(string program, Dictionary<string, (Action Run, int Solutions, Func<double> Throughput)> models)
    {
        var best = models.Keys.ToDictionary(name => name, _ => (Theirs: double.PositiveInfinity, Ours: double.PositiveInfinity));
        foreach (var model in models.Values) Timing.WarmUp(model.Run);
        for (int turn = 0; turn < Turns; turn++)
        {
            foreach (string[] line in Baseline.Run(program))
            {
                var (run, solutions, throughput) = models[line[0]];
                double theirs = double.Parse(line[1], CultureInfo.InvariantCulture), ours = 1e9 * Timing.BestSeconds(run) / solutions;
                best[line[0]] = (Math.Min(best[line[0]].Theirs, theirs), Math.Min(best[line[0]].Ours, ours));
                Scorecard.CheckAgreement(line[0], double.Parse(line[2], CultureInfo.InvariantCulture), throughput(), relative: 1e-9);
            }
        }
        foreach (var (name, (theirs, ours)) in best)
        {
            Scorecard.Print($"mva.{name}.speedup", theirs / ours);
            Scorecard.Print($"mva.{name}.ns", ours);
        }
    }
}
