using PerfModels.Mva;
using PerfModels.Numerics;

namespace PerfModels.Benchmarks.Mva;

/// <summary>The approximations' errors in response time, and how their cost grows.</summary>
internal sealed class QueueingScorecard : IScorecardArea
{
    private const int Networks = 1000;

    private static readonly MvaOptions Exact = new() { Method = MvaMethod.Exact, MaxSteps = 1e13, MaxBytes = 8L << 30 };

    public string Name => "queueing";

    public void Measure()
    {
        PrintErrors(multiServer: false, ("linearizer", MvaMethod.Linearizer), ("schweitzer", MvaMethod.BardSchweitzer));
        PrintErrors(
            multiServer: true, ("multiserver", MvaMethod.Linearizer), ("multiserver_schweitzer", MvaMethod.BardSchweitzer),
            ("seidmann", MvaMethod.Seidmann));
        PrintGrowth("queueing.large", MvaMethod.Linearizer);
        PrintGrowth("queueing.large_schweitzer", MvaMethod.BardSchweitzer);

        var mixed = new QueueingNetwork(
            [JobClass.Closed("a", 30, 1), JobClass.Closed("b", 10), JobClass.Open("c", 1)],
            [Station.Queue("disk", [0.1, 0.2, 0.1]), Station.MultiServer("cores", 8, [1, 2, 1]),
                Station.LoadDependent("bus", [1, 1.7, 2], [0.1, 0.2, 0.3])]);
        MvaMethod[] general = [MvaMethod.Automatic, MvaMethod.Convolution, MvaMethod.Linearizer, MvaMethod.BardSchweitzer];
        var solvers = general.Select(method => new SpanSolver(mixed, method))
            .Concat(Enum.GetValues<MvaMethod>().Select(method => new SpanSolver(BaselineModels.Large(), method)));
        Scorecard.Print("queueing.bytes", solvers.Max(solver => solver.BytesPerCall()));
    }

    private static void PrintErrors(bool multiServer, params (string Key, MvaMethod Method)[] methods)
    {
        NetworkSolution[] exact =
            [.. Enumerable.Range(0, Networks).AsParallel().AsOrdered().Select(seed => RandomNetworks.Draw(seed, multiServer).Solve(Exact))];
        foreach (var (key, method) in methods)
        {
            double[] errors = [.. exact.SelectMany(truth => truth.Classes.Zip(
                truth.Network.Solve(method).Classes,
                (right, ours) => Math.Abs(ErrorMeasures.PercentageError(right.ResponseTime, ours.ResponseTime))))];
            Scorecard.Print($"queueing.{key}.mean_error", errors.Average());
            Scorecard.Print($"queueing.{key}.max_error", errors.Max());
        }
    }

    private static void PrintGrowth(string key, MvaMethod method)
    {
        SpanSolver small = new(RandomNetworks.Wide(stations: 200), method), large = new(RandomNetworks.Wide(stations: 2000), method);
        Timing.WarmUp(() => small.Solve());
        var best = Timing.BestInTurns(() =>
            Timing.BestSeconds(() => small.Solve(), trials: 3), () => Timing.BestSeconds(() => large.Solve(), trials: 1));
        Scorecard.Print($"{key}.growth", best.Second / best.First);
        Scorecard.Print($"{key}.ms", 1e3 * best.Second);
    }
}
