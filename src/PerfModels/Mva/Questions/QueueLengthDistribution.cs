using System.Numerics.Tensors;

namespace PerfModels.Mva;

/// <summary>The exact chance of each number of jobs at a station, waiting or in service. Immutable and thread-safe.</summary>
public sealed class QueueLengthDistribution : TabularResult
{
    private const double NegligibleTail = 1e-12;

    // A geometric tail falls below 1e-30 within this many of its means.
    private const double TailMeans = 70;

    internal QueueLengthDistribution(QueueingNetwork network, int station, int? maxJobs, in SolverContext context)
    {
        Station = network.Stations[station].Name;
        NetworkChecks.RequireExactMethod(context.Options, "A distribution is always exact.");
        var spans = network.SpansFor(network.Loads, MvaMethod.Exact);
        double closedJobs = network.Classes.Sum(jobClass => jobClass.Population), load = spans.OpenLoad(station);
        double tail = TailMeans * load / (network.Stations[station].FinalRate - load);
        double firstGuess = closedJobs + (load > 0 ? Math.Ceiling(2 * load + tail) + 64 : 0);
        double length = 1 + (maxJobs is int most ? Require.AtLeast(most, 0, name: nameof(maxJobs)) : firstGuess);
        for (; ; length *= 4)
        {
            context.Require(new(length, 2.0 * sizeof(double) * length), "Pass a smaller maxJobs");
            var chances = new double[checked((int)length)];
            StationMarginal.AllJobs(spans, station, closedJobs, chances, context);

            // A long sum can miss 1 by more than the tail, so the last chance is also asked whether any tail is left.
            double beyond = load == 0 && length > closedJobs ? 0 : Math.Max(1 - TensorPrimitives.Sum<double>(chances), 0);
            if (maxJobs is null && beyond > NegligibleTail / 2 && (beyond > 1e-6 || chances[^1] > 1e-30)) continue;

            int count = chances.Length;
            while (maxJobs is null && load > 0 && beyond + chances[count - 1] < NegligibleTail) beyond += chances[--count];
            (Probabilities, Beyond) = ([.. chances.AsSpan(0, count)], beyond);
            return;
        }
    }

    /// <summary>The station's name.</summary>
    public string Station { get; }

    /// <summary>The chance of n jobs, at index n.</summary>
    public ImmutableArray<double> Probabilities { get; }

    /// <summary>The chance of more jobs than <see cref="Probabilities"/> covers, to within about 1e-13.</summary>
    public double Beyond { get; }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            $"Jobs at station '{Station}'",
            [new("Jobs"), new("Probability")],
            Probabilities.Select(TableCell[] (chance, jobs) => [jobs, chance]),
            Beyond > 0 ? [Invariant($"The chance of more is {Beyond:G3}.")] : []),
    ];
}
