using System.Globalization;
using PerfModels.ForkJoin;
using PerfModels.Formats;
using static PerfModels.Tests.ForkJoin.Systems;

namespace PerfModels.Tests.ForkJoin;

/// <summary>The approximation's error beyond the reference cases. Each test prints the figures that the manual gives.</summary>
public class AccuracyTests(ITestOutputHelper output)
{
    private readonly Random random = new(2015);

    [Fact]
    public void TwoClosedClassesInAPool() =>
        ExpectErrors(
            100, mean: 1, worst: 10, () => new([Cpu(random.Next(1, 9))], [Threaded(ClosedClass("a"), 4), Threaded(ClosedClass("b"), 4)]));

    [Fact]
    public void ClosedParallelQueues() =>
        ExpectErrors(50, mean: 2.5, worst: 6, () =>
            Closed(Cpu(0).WithParallelQueues(3), Steps.Io(Time(0.05, 0.6)).Branches(ThreeBranches()), random.Next(2, 7), Time(0.2, 5)));

    [Fact]
    public void AnOpenAndAClosedClassInAPool() =>
        ExpectErrors(12, mean: 4, worst: 15, () =>
            new([Cpu(random.Next(4, 9))], [Threaded(TaskClass.Open("a", Time(0.1, 0.25)), 8), Threaded(ClosedClass("b"), 8)]));

    [Fact]
    public void AnOpenAndAClosedClassAtParallelQueues() =>
        ExpectErrors(12, mean: 6, worst: 25, () =>
            new([Cpu(0).WithParallelQueues(3)], [Branching(TaskClass.Open("a", Time(0.2, 0.7))), Branching(ClosedClass("b"))]));

    [Theory]
    [InlineData(GpuAdmission.ThreadPerCore)]
    [InlineData(GpuAdmission.OneClass)]
    public void TwoClassesOnOneGpu(GpuAdmission admission) =>
        ExpectErrors(12, mean: 7, worst: 25, () =>
            new([Cpu(4).WithGpu(16, admission: admission)], [OnGpu(ClosedClass("a")), OnGpu(ClosedClass("b"))]));

    [Fact]
    public void MeasuredRunTimesAreFittedOverThreadCounts()
    {
        var table = DelimitedTable.Read(OutsideData.PathOf("samples/scaling/loghin_runtime_by_threads.csv"));
        var (machines, programs) = (table.Column("machine"), table.Column("program"));
        var (threads, times) = (table.Column("threads"), table.Column("time_s"));
        ForkJoinFit[] fits =
        [
            .. Enumerable.Range(0, table.RowCount).GroupBy(row => (machines.Text(row), programs.Text(row)))
                .Select(rows => FitRuns([.. rows.Select(row => ((int)threads.Number(row), times.Number(row)))])),
        ];
        double[] errors = [.. fits.Select(fit => fit.CrossValidatedError).OfType<double>().Order()];
        Print($"{errors.Length} curves: cross-validated error {errors.Average():F1}% on average, {errors[^1]:F1}% at worst");
        Expect.AtMost(errors.Average(), 15);

        static ForkJoinFit FitRuns((int Threads, double Time)[] runs)
        {
            double longest = runs.Max(run => run.Time);
            var model =
                Closed(Cpu(runs.Max(run => run.Threads)), Steps.Serial(longest / 20).Parallel(longest, 1, TimeDistribution.Deterministic));
            return model.Fit(
                [ForkJoinUnknown.Demand("a", "n", 0), ForkJoinUnknown.Demand("a", "n", 1)],
                runs.Select(run => new ForkJoinMeasurement(model.WithThreads("a", "n", 1, run.Threads), "a", run.Time)));
        }
    }

    private void ExpectErrors(int models, double mean, double worst, Func<ForkJoinModel> draw)
    {
        double[] errors =
        [
            .. from model in Enumerable.Range(0, models).Select(_ => draw())
               let isSmall = model.Nodes[0].GpuCores == 0 && !model.Classes[0].IsOpen
               from pair in model.Solve().Classes.Zip((isSmall ? model.SolveMarkovChain() : model.Simulate()).Classes)
               select 100 * Math.Abs(pair.First.ResponseTime / pair.Second.ResponseTime - 1),
        ];
        Print($"{models} models: error {errors.Average():F1}% on average, {errors.Max():F1}% at worst");
        Expect.AtMost(errors.Average(), mean);
        Expect.AtMost(errors.Max(), worst);
    }

    private void Print(FormattableString line) => output.WriteLine(line.ToString(CultureInfo.InvariantCulture));

    private double Time(double least, double most) => least * Math.Pow(most / least, random.NextDouble());

    private double[] ThreeBranches() => [Time(0.2, 1), Time(0.2, 1), Time(0.2, 1)];

    private TaskClass ClosedClass(string name) => TaskClass.Closed(name, random.Next(1, 4), Time(0.2, 4));

    private TaskClass Threaded(TaskClass owner, int mostThreads) =>
        owner.Run("n", Steps.Io(Time(0.02, 0.4)).Serial(Time(0.03, 0.5)).Parallel(Time(0.15, 1.5), random.Next(1, mostThreads + 1)));

    private TaskClass Branching(TaskClass owner) => owner.Run("n", Steps.Branches(ThreeBranches()));

    private TaskClass OnGpu(TaskClass owner) => owner.Run("n", Steps.Serial(Time(0.05, 0.5)).Gpu(Time(0.2, 1), 4 << random.Next(4)));
}
