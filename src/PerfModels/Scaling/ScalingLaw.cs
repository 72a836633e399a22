namespace PerfModels.Scaling;

/// <summary>Speed-up as a function of the number of cores, threads or users, with S(1) = 1. Immutable and thread-safe.</summary>
public sealed class ScalingLaw
{
    private const double FewestCores = 1e-9, MostCores = 1e15;

    internal ScalingLaw(ScalingLawKind kind, params ReadOnlySpan<double> parameters)
    {
        var terms = ScalingTerm.Of(kind);
        for (int k = 0; k < terms.Length; k++) terms[k].Check(parameters[k]);
        (Kind, Parameters) = (kind, [.. parameters]);
    }

    /// <summary>The law's family.</summary>
    public ScalingLawKind Kind { get; }

    /// <summary>The parameters, in the order that the law's factory takes them.</summary>
    public ImmutableArray<double> Parameters { get; }

    /// <summary>Where the speed-up is greatest, and at least 1: √((1 − σ)/κ) for the USL. Null for a law that never falls.</summary>
    public double? PeakCores =>
        Kind == ScalingLawKind.Universal && Second > 0 ? Math.Clamp(Math.Sqrt((1 - First) / Second), 1, MostCores) : null;

    /// <summary>The speed-up at the peak, or the one that ever more cores approach. Infinite where there is no ceiling.</summary>
    public double SpeedupLimit => Kind switch
    {
        ScalingLawKind.Universal when PeakCores is double peak => Speedup(peak),
        ScalingLawKind.Amdahl or ScalingLawKind.Universal or ScalingLawKind.MemoryQueue => 1 / First,
        ScalingLawKind.SunNi when Second == 0 => 1 / First,
        ScalingLawKind.HillMartySymmetric or ScalingLawKind.HillMartyAsymmetric => Math.Sqrt(Second) / First,
        ScalingLawKind.HillMartyDynamic => double.PositiveInfinity,
        _ => First == 1 ? 1 : double.PositiveInfinity,
    };

    private double First => Parameters[0];

    private double Second => Parameters[1];

    /// <summary>S = 1 / (s + (1 − s)/n). Amdahl (1967).</summary>
    /// <param name="serial">s: the fraction of the time on one core that cannot run in parallel.</param>
    public static ScalingLaw Amdahl(double serial) => new(ScalingLawKind.Amdahl, serial);

    /// <summary>S = s + (1 − s)·n: the work done in a fixed time. Gustafson (1988), doi:10.1145/42411.42415.</summary>
    /// <param name="serial">s: the serial fraction of that time.</param>
    public static ScalingLaw Gustafson(double serial) => new(ScalingLawKind.Gustafson, serial);

    /// <summary>S = (s + (1 − s)·G) / (s + (1 − s)·G/n), where memory lets the parallel work grow by G = n^b. Sun and Ni (1990).</summary>
    /// <param name="serial">s: the serial fraction on one core.</param>
    /// <param name="growth">b, from 0 to 4: 0 gives Amdahl's law, 1 Gustafson's, and 1.5 suits a dense matrix product.</param>
    public static ScalingLaw SunNi(double serial, double growth) => new(ScalingLawKind.SunNi, serial, growth);

    /// <summary>The generalised scaled speed-up of Juurlink and Meenderinck (2012): <see cref="SunNi"/> with G = √n.</summary>
    /// <param name="serial">s: the serial fraction on one core.</param>
    public static ScalingLaw GeneralizedScaled(double serial) => new(ScalingLawKind.GeneralizedScaled, serial);

    /// <summary>S = √r / (s + (1 − s)·r/n): a chip of n base cores' area, spent on cores of r each. Hill and Marty (2008).</summary>
    /// <param name="serial">s: the serial fraction on one base core.</param>
    /// <param name="coreSize">r ≥ 1: the area of a large core, which is √r times as fast. A smaller chip is all one core.</param>
    public static ScalingLaw HillMartySymmetric(double serial, double coreSize) => new(ScalingLawKind.HillMartySymmetric, serial, coreSize);

    /// <summary>S = 1 / (s/√r + (1 − s)/(√r + n − r)): one core of area r, and n − r base cores. Hill and Marty (2008).</summary>
    /// <inheritdoc cref="HillMartySymmetric" path="/param"/>
    public static ScalingLaw HillMartyAsymmetric(double serial, double coreSize) =>
        new(ScalingLawKind.HillMartyAsymmetric, serial, coreSize);

    /// <summary>S = 1 / (s/√n + (1 − s)/n): n base cores that all fuse for the serial part. Hill and Marty (2008).</summary>
    /// <param name="serial">s: the serial fraction on one base core.</param>
    public static ScalingLaw HillMartyDynamic(double serial) => new(ScalingLawKind.HillMartyDynamic, serial);

    /// <summary>S = n / (1 + σ·(n − 1) + κ·n·(n − 1)): the Universal Scalability Law. Gunther (2007).</summary>
    /// <param name="contention">σ, from 0 to 1: the cost of queueing for what is shared.</param>
    /// <param name="coherency">κ, from 0 to 1: the cost of keeping each pair of cores consistent.</param>
    public static ScalingLaw Universal(double contention, double coherency) => new(ScalingLawKind.Universal, contention, coherency);

    /// <summary>
    /// The throughput of n cores that each compute for 1 − m, then queue for m of one memory, by exact mean value analysis.
    /// </summary>
    /// <param name="stalledShare">m: the fraction of one core's time that it is stalled on memory when alone.</param>
    /// <remarks>It is nearly linear up to about 1/m cores and then flat. Between whole numbers of cores it is interpolated.</remarks>
    public static ScalingLaw MemoryQueue(double stalledShare) => new(ScalingLawKind.MemoryQueue, stalledShare);

    /// <summary>The throughput with this many cores over that with one. O(1), except for the memory queue's O(cores).</summary>
    /// <param name="cores">n, from 10⁻⁹ to 10¹⁵. It may be a fraction, such as a mean number of active users.</param>
    public double Speedup(double cores) =>
        Kind == ScalingLawKind.MemoryQueue ? Curve()(CheckCores(cores, nameof(cores))) : ClosedForm(CheckCores(cores, nameof(cores)));

    /// <summary>The speed-up per core.</summary>
    /// <inheritdoc cref="Speedup" path="/param"/>
    public double Efficiency(double cores) => Speedup(cores) / cores;

    /// <summary>The family and its parameters, whatever the current culture.</summary>
    public override string ToString() =>
        $"{Kind} ({string.Join(", ", ScalingTerm.Of(Kind).Zip(Parameters, (term, value) => Invariant($"{term.Name} = {value:G5}")))})";

    internal static double CheckCores(double cores, string name, int? index = null) =>
        cores is >= FewestCores and <= MostCores ? cores : throw Require.OutOfRange(name, null, cores, "from 1E-09 to 1E+15", index);

    /// <summary>The speed-up as a function, for use on one thread.</summary>
    internal Func<double, double> Curve() => Kind == ScalingLawKind.MemoryQueue ? new MemoryQueueCurve(First).Speedup : ClosedForm;

    private double ClosedForm(double n)
    {
        double serial = First, parallel = 1 - serial;
        return Kind switch
        {
            ScalingLawKind.Amdahl => Scaled(1),
            ScalingLawKind.Gustafson => Scaled(n),
            ScalingLawKind.GeneralizedScaled => Scaled(Math.Sqrt(n)),
            ScalingLawKind.SunNi => Scaled(Math.Pow(n, Second)),
            ScalingLawKind.HillMartySymmetric => Chip(Size(), n / Math.Sqrt(Size())),
            ScalingLawKind.HillMartyAsymmetric => Chip(Size(), Math.Sqrt(Size()) + (n - Size())),
            ScalingLawKind.HillMartyDynamic => Chip(n, n),
            _ => n / Math.Max(parallel + serial * n + Second * n * (n - 1), Math.Min(n * n, 1)),
        };

        double Scaled(double growth) => (serial + parallel * growth) / (serial + parallel * growth / n);

        double Size() => Math.Min(Second, n);

        double Chip(double largest, double parallelSpeed) => 1 / (serial / Math.Sqrt(largest) + parallel / parallelSpeed);
    }
}
