using MathNet.Numerics.Random;

namespace PerfModels.Placement;

/// <summary>Improves a placement by random moves and swaps that keep every limit, and returns the best state that it met.</summary>
internal sealed class LocalSearch(SearchState state, int seed, IProgress<double>? progress, CancellationToken cancellation)
{
    private const int Stages = 100, Samples = 200;

    // Temperatures, as shares of the median change that a step makes. A short search has no time to recover from a hot start.
    private const double Hottest = 0.5, Coldest = 0.003, IterationsPerJobForHottest = 1000;

    // The surcharge on a move falls to this share of where it began, and then to nothing for the last stages.
    private const double LeastSurcharge = 0.01;
    private const int StagesWithSurcharge = 80;

    // Under the worst slowdown: how much the mean counts beside it.
    private const double MeanAlone = 1e6, MeanAsTieBreak = 1e-3;

    private readonly Xoshiro256StarStar random = new(seed, threadSafe: false);
    private long stepsDone;

    private bool CanMove => state.JobCount > 0 && !state.Nodes.IsEmpty;

    /// <summary>Simulated annealing. A step that places one more job is always taken.</summary>
    public NodeMix[] Anneal(long iterations)
    {
        // The worst slowdown is mostly plateaus and cliffs, so the mean, which is smooth, first leads to a good region.
        long forMean = state.SeeksWorst ? iterations / 3 : 0;
        var best = (state.Unplaced, state.Value, state.Total);
        Cool(forMean, MeanAlone, iterations, ref best);
        Cool(iterations - forMean, MeanAsTieBreak, iterations, ref best);
        return state.Recall();
    }

    /// <summary>Takes only steps that pay for their moves. A falling surcharge saves a limited number for the largest gains.</summary>
    public NodeMix[] Descend(long iterations, double moveCost, int maxMoves)
    {
        double largest = SampleChanges(iterations, MeanAsTieBreak).DefaultIfEmpty().Max(), best = state.Value;
        foreach (var (stage, steps) in Schedule(iterations, budget: iterations))
        {
            double surcharge = stage < StagesWithSurcharge ? largest * Math.Pow(LeastSurcharge, (double)stage / StagesWithSurcharge) : 0;
            for (long i = 0; i < steps; i++)
            {
                var step = Propose(fromWorstNode: state.SeeksWorst);
                int extra = state.ExtraMoves(step);
                if (state.Moves + extra > maxMoves || state.Try(step, MeanAsTieBreak) is not double change) continue;
                if (change + moveCost * extra + surcharge * Math.Max(extra, 0) >= -Verdict.Tie) continue;
                state.Take(step);
                if (state.Value + moveCost * state.Moves >= best - Verdict.Tie) continue;
                best = state.Value + moveCost * state.Moves;
                state.Remember();
            }
        }
        return state.Recall();
    }

    private void Cool(long iterations, double meanWeight, long budget, ref (int Unplaced, double Value, double Total) best)
    {
        double[] changes = [.. SampleChanges(iterations, meanWeight).Order()];
        double scale = changes.Length > 0 ? changes[changes.Length / 2] : 0;
        double hottest = Math.Clamp(Hottest * iterations / (IterationsPerJobForHottest * Math.Max(state.JobCount, 1)), Coldest, Hottest);
        foreach (var (stage, steps) in Schedule(iterations, budget))
        {
            double temperature = scale * hottest * Math.Pow(Coldest / hottest, (double)stage / Stages);
            for (long i = 0; i < steps; i++)
            {
                var step = Propose(fromWorstNode: state.SeeksWorst && random.Next(4) == 0);
                if (state.Try(step, meanWeight) is not double change) continue;
                bool placesMore = step.Other < 0 && state.PlaceOf(step.Job).IsNowhere;
                if (!placesMore && change > 0 && change >= -temperature * Math.Log(1 - random.NextDouble())) continue;
                state.Take(step);
                if ((state.Unplaced, state.Value, state.Total).CompareTo(best) >= 0) continue;
                best = (state.Unplaced, state.Value, state.Total);
                state.Remember();
            }
        }
    }

    private IEnumerable<(int Stage, long Steps)> Schedule(long iterations, long budget)
    {
        for (int stage = 0; stage < Stages && iterations > 0 && CanMove; stage++)
        {
            long steps = iterations / Stages + (stage >= Stages - iterations % Stages ? 1 : 0);
            yield return (stage, steps);
            progress?.Report((double)(stepsDone += steps) / budget);
        }
    }

    private IEnumerable<double> SampleChanges(long iterations, double meanWeight)
    {
        for (int i = 0; i < Math.Min(Samples, iterations) && CanMove; i++)
        {
            double size = Math.Abs(state.Try(Propose(fromWorstNode: false), meanWeight) ?? 0);
            if (size > Verdict.Tie * Math.Max(meanWeight, 1)) yield return size;
        }
    }

    // Half are swaps with any other job. The rest go to any domain, and displace a job of that node only if there is no room.
    private SearchStep Propose(bool fromWorstNode)
    {
        cancellation.ThrowIfCancellationRequested();
        int job = fromWorstNode && AnyJobOn(state.WorstNode) is >= 0 and int worst ? worst : random.Next(state.JobCount);
        int other = random.Next(state.JobCount);
        if (random.NextBoolean() && !state.PlaceOf(other).IsNowhere) return new(job, state.PlaceOf(other), other);

        int node = random.Next(state.Nodes.Length);
        int[] domains = state.Nodes[node].Type.Homes;
        var to = new Place(node, domains[random.Next(domains.Length)]);
        other = state.HasRoom(job, to) ? -1 : AnyJobOn(node);
        return new(job, other < 0 ? to : state.PlaceOf(other), other);
    }

    private int AnyJobOn(int node) => state.Nodes[node].Count == 0 ? -1 : state.JobAt(node, random.Next(state.Nodes[node].Count));
}
