using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PerfModels.Mva;

/// <summary>The Bard-Schweitzer fixed point by Newton's method, for one model in each lane.</summary>
/// <remarks>
/// A job's residence time is a + b·q, where q is the station's queue T less the job's own share, min(N, 1)·F, and F is the fraction of its
/// cycle spent there. With w = 1 / cycle time that gives F = w·(a + b·T) / (1 + min(N, 1)·w·b), and leaves one equation per class,
/// w·Z + ΣF = 1, and one per station, ΣN·F = T. Nothing is divided by N, so an empty class needs no special case. The plain iteration takes
/// about as many steps as there are jobs; this takes about six. Tables are indexed by class · stations + station.
/// </remarks>
internal readonly ref struct SchweitzerNewton<T> where T : unmanaged, ILanes<T>
{
    private const double Epsilon = 2.3e-16, LargestShrink = 0.03;

    private readonly int classes, stations;

    // The Jacobian has two diagonal blocks. The larger is eliminated, and the smaller ("kept") is solved as a dense system.
    private readonly int kept, eliminated, classStride, stationStride;
    private readonly Span<T> classDiagonal, stationDiagonal, classSteps, stationSteps, byQueue, byRate, dense;

    public SchweitzerNewton(int classes, int stations, MvaWorkspace workspace)
    {
        (this.classes, this.stations) = (classes, stations);
        (kept, eliminated) = (Math.Min(classes, stations), Math.Max(classes, stations));
        (classStride, stationStride) = KeepsClasses ? (stations, 1) : (1, classes);
        CycleRates = workspace.Take<T>(classes);
        Queues = workspace.Take<T>(stations);
        classDiagonal = workspace.Take<T>(classes);
        classSteps = workspace.Take<T>(classes);
        stationDiagonal = workspace.Take<T>(stations);
        stationSteps = workspace.Take<T>(stations);
        Fractions = workspace.Take<T>((long)classes * stations);
        byQueue = workspace.Take<T>(Fractions.Length);
        byRate = workspace.Take<T>(Fractions.Length);
        dense = workspace.Take<T>((long)kept * kept);
    }

    /// <summary>w, per class.</summary>
    public Span<T> CycleRates { get; }

    /// <summary>T, per station.</summary>
    public Span<T> Queues { get; }

    /// <summary>F, at the point that <see cref="Solve"/> last reached.</summary>
    public Span<T> Fractions { get; }

    private bool KeepsClasses => classes <= stations;

    /// <summary>Starts from queues in proportion to each class's slopes b.</summary>
    public void Start(ReadOnlySpan<T> populations, ReadOnlySpan<T> thinkTimes, ReadOnlySpan<T> intercepts, ReadOnlySpan<T> slopes)
    {
        Queues.Clear();
        for (int r = 0; r < classes; r++)
        {
            T cycle = thinkTimes[r];
            foreach (T intercept in intercepts.Slice(r * stations, stations)) cycle += intercept;
            T throughput = populations[r] / cycle;
            for (int k = 0; k < stations; k++) Queues[k] = T.MultiplyAdd(throughput, intercepts[r * stations + k], Queues[k]);
        }
        for (int r = 0; r < classes; r++)
        {
            T cycle = thinkTimes[r];
            for (int k = 0, at = r * stations; k < stations; k++, at++) cycle += T.MultiplyAdd(slopes[at], Queues[k], intercepts[at]);
            CycleRates[r] = T.Of(1) / cycle;
        }
    }

    /// <summary>Moves from the present point to the fixed point, and says whether every lane got there.</summary>
    public bool Solve(
        ReadOnlySpan<T> populations, ReadOnlySpan<T> thinkTimes, ReadOnlySpan<T> intercepts, ReadOnlySpan<T> slopes,
        in SolverContext context)
    {
        for (int iteration = 0; ; iteration++)
        {
            Linearize(populations, thinkTimes, intercepts, slopes);
            if (IsSolved(T.Of(context.Options.Tolerance))) return true;
            if (iteration == context.Options.MaxIterations) return false;
            context.Cancellation.ThrowIfCancellationRequested();
            if (KeepsClasses) SolveBlocks(classDiagonal, byQueue, classSteps, stationDiagonal, byRate, stationSteps);
            else SolveBlocks(stationDiagonal, byRate, stationSteps, classDiagonal, byQueue, classSteps);
            Advance();
        }
    }

    // Leaves the residuals in the steps, and the derivatives by log w and by T in the blocks.
    private void Linearize(ReadOnlySpan<T> populations, ReadOnlySpan<T> thinkTimes, ReadOnlySpan<T> intercepts, ReadOnlySpan<T> slopes)
    {
        T one = T.Of(1);
        Span<T> queues = Queues, slack = stationDiagonal[..queues.Length], excess = stationSteps[..queues.Length];
        for (int k = 0; k < queues.Length; k++) (slack[k], excess[k]) = (one, default(T) - queues[k]);
        for (int r = 0; r < classes; r++)
        {
            T jobs = populations[r], own = T.Min(jobs, one), rate = CycleRates[r], total = rate * thinkTimes[r], diagonal = total;
            ReadOnlySpan<T> a = intercepts.Slice(r * stations, queues.Length), b = slopes.Slice(r * stations, queues.Length);
            Span<T> fractions = Fractions.Slice(r * stations, queues.Length);
            for (int k = 0, at = r * classStride; k < queues.Length; k++, at += stationStride)
            {
                T load = rate * b[k], relief = one / T.MultiplyAdd(own, load, one);
                T fraction = fractions[k] = T.MultiplyAdd(load, queues[k], rate * a[k]) * relief;
                T perQueue = byQueue[at] = load * relief, perRate = fraction * relief;
                byRate[at] = default(T) - jobs * perRate;
                total += fraction;
                diagonal += perRate;
                slack[k] -= jobs * perQueue;
                excess[k] = T.MultiplyAdd(jobs, fraction, excess[k]);
            }
            (classDiagonal[r], classSteps[r]) = (diagonal, one - total);
        }

        // At the fixed point slack · T is the positive P = excess + slack · T. An overloaded station takes its slack from that instead.
        for (int k = 0; k < queues.Length; k++)
            slack[k] = T.Max(T.Max(slack[k], T.MultiplyAdd(slack[k], queues[k], excess[k]) / (queues[k] + one)), T.Of(Epsilon));
    }

    private bool IsSolved(T tolerance)
    {
        T rounding = T.Of(Epsilon * (classes + stations + 8));
        foreach (T residual in classSteps)
        {
            if (!T.AllAtMost(T.Abs(residual), tolerance + rounding)) return false;
        }
        for (int k = 0; k < stations; k++)
        {
            if (!T.AllAtMost(T.Abs(stationSteps[k]), T.MultiplyAdd(rounding, Queues[k], tolerance))) return false;
        }
        return true;
    }

    // Solves  d·x + B·y = f  and  e·y + Cᵀ·x = g  in place of f and g. B and C have a row for each kept unknown.
    private void SolveBlocks(Span<T> d, Span<T> b, Span<T> f, Span<T> e, Span<T> c, Span<T> g)
    {
        for (int j = 0; j < e.Length; j++) e[j] = T.Of(1) / e[j];
        for (int i = 0; i < kept; i++)
        {
            var row = b.Slice(i * eliminated, e.Length);
            for (int j = 0; j < e.Length; j++) row[j] *= e[j];
            f[i] -= Dot(row, g);
            for (int column = 0; column < kept; column++)
                dense[i * kept + column] = (i == column ? d[i] : default) - Dot(row, c.Slice(column * eliminated, e.Length));
        }
        SolveDense(f);
        for (int j = 0; j < e.Length; j++)
        {
            T rest = g[j];
            for (int i = 0; i < kept; i++) rest -= c[i * eliminated + j] * f[i];
            g[j] = rest * e[j];
        }
    }

    // Gaussian elimination. Lanes cannot pivot apart, and need not: the matrix is close to symmetric and positive definite.
    private void SolveDense(Span<T> x)
    {
        for (int pivot = 0; pivot < x.Length; pivot++)
        {
            var top = dense.Slice(pivot * kept, x.Length);
            T inverse = top[pivot] = T.Of(1) / top[pivot];
            for (int i = pivot + 1; i < x.Length; i++)
            {
                var row = dense.Slice(i * kept, x.Length);
                T factor = row[pivot] * inverse;
                for (int j = pivot + 1; j < x.Length; j++) row[j] -= factor * top[j];
                x[i] -= factor * x[pivot];
            }
        }
        for (int i = x.Length - 1; i >= 0; i--)
        {
            var row = dense.Slice(i * kept, x.Length);
            T rest = x[i];
            for (int j = i + 1; j < x.Length; j++) rest -= row[j] * x[j];
            x[i] = rest * row[i];
        }
    }

    private void Advance()
    {
        for (int r = 0; r < classes; r++) CycleRates[r] = Step(CycleRates[r], CycleRates[r] * classSteps[r]);
        for (int k = 0; k < stations; k++) Queues[k] = Step(Queues[k], stationSteps[k]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Step(T value, T step) => T.Max(value + step, value * T.Of(LargestShrink));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Dot(ReadOnlySpan<T> a, ReadOnlySpan<T> b)
    {
        if (T.Count == 1 && a.Length >= 32)
            return T.Of(TensorPrimitives.Dot(MemoryMarshal.Cast<T, double>(a), MemoryMarshal.Cast<T, double>(b)));
        T sum = default;
        b = b[..a.Length];
        for (int i = 0; i < a.Length; i++) sum = T.MultiplyAdd(a[i], b[i], sum);
        return sum;
    }
}
