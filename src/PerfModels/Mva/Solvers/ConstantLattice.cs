using System.Numerics;

namespace PerfModels.Mva;

/// <summary>
/// The layout of a table of normalising constants G(n), one for each population vector n, and the operations on such tables.
/// </summary>
/// <remarks>
/// A row holds every population of the largest class, after one zero. Write 𝒟 for the operator (𝒟G)(n) = Σ D(r)·G(n − e(r)). Adding a
/// station turns G into (1 + 𝒟/rate(1)·(1 + 𝒟/rate(2)·(…)))G, so it costs one pass for each distinct rate instead of a full convolution.
/// </remarks>
internal readonly ref struct ConstantLattice
{
    private readonly SolverContext context;
    private readonly ReadOnlySpan<double> populations;
    private readonly int rowClass, rowLength, rowStride, lanes;

    // For each class, the rows between neighbours. For each row, its jobs outside the row class, and a bit for each class that has any.
    private readonly Span<int> rowSteps, rowJobs, rowClasses;

    public ConstantLattice(scoped in ClosedNetwork network, scoped in SolverContext context)
    {
        this.context = context;
        populations = network.Populations;
        Jobs = checked((int)network.Jobs);
        rowClass = network.LargestClass();
        rowLength = (int)populations[rowClass] + 1;
        lanes = Lanes.For(rowLength);
        rowStride = checked((int)Lanes.RoundUp(rowLength, lanes) + 1);
        rowSteps = context.Workspace.TakeCleared<int>(Classes);
        int rows = checked((int)(network.LatticeSize / rowLength));
        rowJobs = context.Workspace.TakeCleared<int>(rows);
        rowClasses = context.Workspace.TakeCleared<int>(rows);
        for (int r = 0, step = 1; r < Classes; r++)
        {
            if (r == rowClass) continue;
            rowSteps[r] = step;
            for (int row = step; row < step * ((int)populations[r] + 1); row++)
                (rowJobs[row], rowClasses[row]) = (rowJobs[row - step] + 1, rowClasses[row - step] | 1 << r);
            step *= (int)populations[r] + 1;
        }
    }

    public int Jobs { get; }

    private int Classes => populations.Length;

    private int Rows => rowJobs.Length;

    /// <summary>An upper bound on the numbers in one table, whatever the CPU.</summary>
    public static double TableSize(in ClosedNetwork network)
    {
        double rowLength = network.Populations[network.LargestClass()] + 1;
        return network.LatticeSize / rowLength * (Lanes.RoundUp(rowLength, rowLength < 4 ? 2 : Lanes.Widest) + 1);
    }

    /// <summary>Where population <paramref name="jobs"/> lies in the table of a network of one class.</summary>
    public static int IndexOf(int jobs) => 1 + jobs;

    public ScaledSpan NewTable() => new(context.Workspace, (long)Rows * rowStride);

    /// <summary>The constants of a network that has only think times: Π Z^n / n!.</summary>
    public ScaledSpan Thinking(ReadOnlySpan<double> thinkTimes)
    {
        var table = NewTable();
        table[1] = Scaled.One;
        for (int n = 1; n < rowLength; n++) table[1 + n] = table[n] * thinkTimes[rowClass] / n;
        for (int row = 1; row < Rows; row++)
        {
            int r = BitOperations.TrailingZeroCount(rowClasses[row]), from = (row - rowSteps[r]) * rowStride;
            Scaled factor = (Scaled)thinkTimes[r] / JobsIn(row, r);
            for (int n = 1; n <= rowLength; n++) table[row * rowStride + n] = table[from + n] * factor;
        }
        return table;
    }

    /// <summary>Adds a station, with one demand per class, to the network that <paramref name="table"/> describes.</summary>
    public void AddStation(ScaledSpan table, ReadOnlySpan<double> demands, StationRates rates)
    {
        using var scope = context.Workspace.Open();
        int levels = Math.Min(rates.Levels, Jobs);
        var before = levels == 1 ? table : NewTable();
        if (levels > 1) table.CopyTo(before);
        var weights = context.Workspace.Take<Scaled>(Classes);
        for (int level = levels; level >= 1; level--)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            for (int r = 0; r < Classes; r++) weights[r] = (Scaled)demands[r] / rates.With(level);

            // The passes still to come each move the values up by one job, so the fullest vectors are not needed yet.
            int mostJobs = Jobs - (level - 1);
            if (lanes == 1) Pass<OneLane>(before, table, weights, mostJobs, isGeometric: level == levels);
            else if (lanes == VectorLanes.Count) Pass<VectorLanes>(before, table, weights, mostJobs, isGeometric: level == levels);
            else Pass<EightLanes>(before, table, weights, mostJobs, isGeometric: level == levels);
        }
    }

    /// <summary>
    /// The weight of j jobs at a station, for each j, when the rest of the network has the constants <paramref name="others"/>.
    /// </summary>
    /// <param name="others">The constants without the station.</param>
    /// <param name="demands">The station's demands.</param>
    /// <param name="rates">The station's speeds.</param>
    /// <param name="absent">A class that lacks one job, as its own arrivals find it; or the number of classes, for none.</param>
    /// <param name="probabilities">Receives the weights over their sum, from 0 jobs to <see cref="Jobs"/>.</param>
    public void Distribution(ScaledSpan others, ReadOnlySpan<double> demands, StationRates rates, int absent, Span<double> probabilities)
    {
        using var scope = context.Workspace.Open();
        context.Cancellation.ThrowIfCancellationRequested();
        int jobs = absent < Classes ? Jobs - 1 : Jobs;
        var byJobsElsewhere = new ScaledSpan(context.Workspace, Jobs + 1L + Lanes.Widest);
        if (lanes == 1) SumByJobs<OneLane>(others, demands, absent, byJobsElsewhere);
        else if (lanes == VectorLanes.Count) SumByJobs<VectorLanes>(others, demands, absent, byJobsElsewhere);
        else SumByJobs<EightLanes>(others, demands, absent, byJobsElsewhere);

        Scaled orderings = Scaled.One, total = Scaled.Zero;
        for (int j = 0; j <= jobs; j++)
        {
            total += byJobsElsewhere[jobs - j] *= orderings;
            orderings = orderings * (j + 1) / rates.With(j + 1);
        }
        probabilities.Clear();
        for (int j = 0; j <= jobs; j++) probabilities[j] = (byJobsElsewhere[jobs - j] / total).ToDouble();
    }

    private int JobsIn(int row, int jobClass) => row / rowSteps[jobClass] % ((int)populations[jobClass] + 1);

    // table = before + 𝒟·table. Going down uses each neighbour's old value; going up uses its new one, which sums the geometric series.
    private void Pass<T>(ScaledSpan before, ScaledSpan table, ReadOnlySpan<Scaled> weights, int mostJobs, bool isGeometric)
        where T : unmanaged, ILanes<T>
    {
        var rowWeight = Scaled<T>.Of(weights[rowClass]);
        for (int i = 0; i < Rows; i++)
        {
            int row = isGeometric ? i : Rows - 1 - i, start = row * rowStride + 1, last = Math.Min(rowLength - 1, mostJobs - rowJobs[row]);
            if (last < 0) continue;
            for (int at = start + last / T.Count * T.Count; at >= start; at -= T.Count)
            {
                var sum = before.Load<T>(at);
                if (!isGeometric) sum = sum.PlusProduct(rowWeight, table.Load<T>(at - 1));
                for (int rest = rowClasses[row]; rest != 0; rest &= rest - 1)
                {
                    int r = BitOperations.TrailingZeroCount(rest);
                    sum = sum.PlusProduct(Scaled<T>.Of(weights[r]), table.Load<T>(at - rowSteps[r] * rowStride));
                }
                table.Store(at, sum.Normalized());
            }
            if (isGeometric) Accumulate(table, start, last, weights[rowClass]);
        }
    }

    private static void Accumulate(ScaledSpan table, int start, int last, Scaled weight)
    {
        var previous = table[start];
        for (int at = start + 1; at <= start + last; at++) table[at] = previous = table[at].PlusProduct(weight, previous).Normalized();
    }

    // sums(m) = Σ others(n) · Π D^(N − n) / (N − n)!, over the vectors n of m jobs.
    private void SumByJobs<T>(ScaledSpan others, ReadOnlySpan<double> demands, int absent, ScaledSpan sums) where T : unmanaged, ILanes<T>
    {
        var factors = new ScaledSpan(context.Workspace, (long)Classes * rowStride);
        for (int r = 0; r < Classes; r++)
        {
            int jobs = (int)populations[r] - (r == absent ? 1 : 0), full = r * rowStride + jobs;
            factors[full] = Scaled.One;
            for (int here = 1; here <= jobs; here++) factors[full - here] = factors[full - here + 1] * demands[r] / here;
        }

        for (int row = 0; row < Rows; row++)
        {
            var factor = Scaled.One;
            for (int r = 0; r < Classes; r++)
            {
                if (r != rowClass) factor *= factors[r * rowStride + JobsIn(row, r)];
            }
            var rowFactor = Scaled<T>.Of(factor);
            for (int n = 0; n < rowLength; n += T.Count)
            {
                var here = rowFactor * factors.Load<T>(rowClass * rowStride + n);
                sums.Store(rowJobs[row] + n, sums.Load<T>(rowJobs[row] + n).PlusProduct(here, others.Load<T>(row * rowStride + 1 + n)));
            }
        }
    }
}
