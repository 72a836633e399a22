namespace PerfModels.Mva;

/// <summary>The Bard-Schweitzer solution of one network at nearby populations, each started from the last.</summary>
/// <remarks>
/// Where a station's speed depends on its load, the stretch is a curve in the queue found (<see cref="FiniteSource"/>). The core solves
/// with a tangent to that curve, and moves the tangent until the two agree. Tables are indexed by class · stations + station.
/// </remarks>
internal readonly ref struct SchweitzerCore
{
    private readonly ClosedNetwork network;
    private readonly SolverContext context;
    private readonly SchweitzerNewton<OneLane> newton;

    // Residence time is intercept + slope · (queue − own share).
    private readonly Span<double> intercepts, slopes;

    public SchweitzerCore(scoped in ClosedNetwork network, scoped in SolverContext context)
    {
        this.network = network;
        this.context = context;
        newton = new(network.Classes, network.Stations, context.Workspace);
        Offsets = context.Workspace.TakeCleared<double>(network.Demands.Length);
        intercepts = context.Workspace.Take<double>(Offsets.Length);
        slopes = context.Workspace.Take<double>(Offsets.Length);
        for (int k = 0; k < network.Stations; k++)
        {
            // For several servers this first tangent is close to Seidmann's approximation.
            double alone = network.Rates(k).Stretch(0), perJob = 1 / network.Rates(k).Final;
            for (int at = k; at < Offsets.Length; at += network.Stations)
                (intercepts[at], slopes[at]) = (network.Demands[at] * alone, network.Demands[at] * perJob);
        }
        newton.Start(network.Populations.AsLanes(), network.ThinkTimes.AsLanes(), intercepts.AsLanes(), slopes.AsLanes());
        if (!network.HasConstantRates) SolveWithTangents(network.Populations);
    }

    /// <summary>Jobs to add to the queue that an arrival finds: Linearizer's correction.</summary>
    public Span<double> Offsets { get; }

    /// <summary>The fraction of each class's cycle spent at each station.</summary>
    public Span<double> Fractions => newton.Fractions.AsDoubles();

    private Span<double> Queues => newton.Queues.AsDoubles();

    private Span<double> CycleRates => newton.CycleRates.AsDoubles();

    public bool Solve(ReadOnlySpan<double> populations)
    {
        bool solved = false;
        double step = 1, lastGap = double.PositiveInfinity;
        for (int iteration = 0; iteration <= context.Options.MaxIterations; iteration++)
        {
            double gap = MoveTangents(populations, iteration == 0 ? 1 : step);
            if (solved && gap <= context.Options.Tolerance) return true;
            solved = SolveWithTangents(populations);
            if (network.HasConstantRates) return solved;

            // Speeds that rise and fall can make the tangents swing to and fro.
            if (iteration > 0) (step, lastGap) = (gap < lastGap ? Math.Min(1, step * 1.2) : Math.Max(step / 2, 0.01), gap);
        }
        return false;
    }

    /// <summary>Writes the stretches, after a <see cref="Solve"/> at the full population.</summary>
    public void Report(in ClosedSolution solution)
    {
        var populations = network.Populations;
        for (int k = 0; k < network.Stations; k++)
        {
            var rates = network.Rates(k);
            var crowd = rates.Levels > 1 ? CrowdAt(populations, k) : default;
            double perJob = 1 / rates.Final, least = rates.LeastStretch();
            for (int r = 0, at = k; r <= network.Classes; r++, at += network.Stations)
            {
                var (own, fraction, offset) = r < network.Classes ? (Math.Min(populations[r], 1), Fractions[at], Offsets[at]) : default;
                double found = Math.Max(Queues[k] - own * fraction + offset, 0);
                if (rates.Levels == 1)
                {
                    solution.Stretches[at] = (1 + found) * perJob;
                    continue;
                }
                var arrival = FiniteSource.Meet(rates, found, crowd.Sources(own, fraction));
                (solution.Stretches[at], solution.Slowness[at]) = (Math.Max(arrival.Stretch, least), arrival.Slowness);
            }
        }
    }

    /// <summary>Room for <see cref="Save"/>. It starts with a copy of <see cref="Fractions"/>.</summary>
    public Span<double> NewSnapshot(MvaWorkspace workspace) =>
        workspace.Take<double>((long)Fractions.Length + Queues.Length + CycleRates.Length);

    public void Save(Span<double> snapshot)
    {
        Fractions.CopyTo(snapshot);
        Queues.CopyTo(snapshot[Fractions.Length..]);
        CycleRates.CopyTo(snapshot[^CycleRates.Length..]);
    }

    public void Restore(ReadOnlySpan<double> snapshot)
    {
        snapshot[..Fractions.Length].CopyTo(Fractions);
        snapshot.Slice(Fractions.Length, Queues.Length).CopyTo(Queues);
        snapshot[^CycleRates.Length..].CopyTo(CycleRates);
    }

    private bool SolveWithTangents(ReadOnlySpan<double> populations) =>
        newton.Solve(populations.AsLanes(), network.ThinkTimes.AsLanes(), intercepts.AsLanes(), slopes.AsLanes(), context);

    // Returns the largest relative gap between a curve and its old tangent, at the present queues.
    private double MoveTangents(ReadOnlySpan<double> populations, double step)
    {
        double gap = 0;
        for (int k = 0; k < network.Stations; k++)
        {
            var rates = network.Rates(k);
            if (rates.Levels == 1)
            {
                for (int at = k; at < Offsets.Length; at += network.Stations) intercepts[at] = slopes[at] * (1 + Offsets[at]);
                continue;
            }

            var crowd = CrowdAt(populations, k);
            for (int r = 0, at = k; r < network.Classes; r++, at += network.Stations)
            {
                if (network.Demands[at] == 0) continue;
                double own = Math.Min(populations[r], 1), others = Queues[k] - own * Fractions[at];
                var arrival = FiniteSource.Meet(rates, others + Offsets[at], crowd.Sources(own, Fractions[at]));
                double old = intercepts[at] + slopes[at] * others, residence = network.Demands[at] * arrival.Stretch;
                gap = Math.Max(gap, Math.Abs(residence - old) / residence);

                // Any line through the point gives the same answer; Newton's method wants one that rises and starts above 0.
                residence = old + step * (residence - old);
                slopes[at] = Math.Clamp(network.Demands[at] * arrival.Slope, 0, residence / (Math.Max(others, 0) + 0.5));
                intercepts[at] = residence - slopes[at] * others;
            }
        }
        return gap;
    }

    private Crowd CrowdAt(ReadOnlySpan<double> populations, int station)
    {
        double mean = 0, squares = 0;
        for (int r = 0; r < network.Classes; r++)
        {
            double fraction = Fractions[r * network.Stations + station];
            (mean, squares) = (mean + populations[r] * fraction, squares + populations[r] * fraction * fraction);
        }
        return new(mean, squares, network.Jobs);
    }

    /// <summary>The sums, over all jobs, of the chance of being at a station and of its square.</summary>
    private readonly record struct Crowd(double Mean, double Squares, double Jobs)
    {
        /// <summary>How many equal sources give the mean and variance of all jobs but the arrival, were they independent.</summary>
        public double Sources(double own, double fraction)
        {
            double mean = Mean - own * fraction, squares = Squares - own * fraction * fraction;
            return squares > 0 ? Math.Min(mean * mean / squares, Jobs) : 0;
        }
    }
}
