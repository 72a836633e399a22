namespace PerfModels.Bfo;

/// <summary>The coupling factors β of Jorge and Wille, with their equations as printed. Immutable and thread-safe.</summary>
/// <remarks>
/// "Improving the Accuracy of Multi-Core Systems Simulations using Behavioral Modeling". Equation 8 does not return the measurement
/// from which Equation 17 takes β, and can go negative. To predict, use <see cref="ToInterferenceMatrix"/>, which does return it.
/// </remarks>
public sealed class CouplingMatrix : TabularResult
{
    private readonly NameIndex names;
    private readonly double?[,] factors;
    private readonly InterferenceMatrix pairs;

    /// <summary>From a table of factors, such as Table 2.</summary>
    /// <param name="jobTypes">The names of the rows, and of the columns.</param>
    /// <param name="factors">[A, B]: β[A→B], the interference of A on B. Null is missing. β[A→B] + β[B→A] must be above −1.</param>
    public CouplingMatrix(IEnumerable<string> jobTypes, double?[,] factors)
    {
        ArgumentNullException.ThrowIfNull(factors);
        names = InterferenceMatrix.Names(jobTypes);
        PairGrid.CheckShape(names, factors);
        this.factors = (double?[,])factors.Clone();
        var slowdowns = new double?[names.Count, names.Count];
        for (int a = 0; a < names.Count; a++)
        {
            for (int b = 0; b < names.Count; b++)
            {
                if (factors[a, b] is double factor) Require.Finite(factor, $"'{JobTypes[a]}' on '{JobTypes[b]}'");
                slowdowns[a, b] = 1 + (factors[a, b] + factors[b, a]);
            }
        }
        pairs = new(JobTypes, slowdowns);
    }

    /// <summary>The names of the job types.</summary>
    public ImmutableArray<string> JobTypes => names.Names;

    /// <summary>β[from→onto], or null where it is missing.</summary>
    public double? this[string from, string onto] => factors[names.IndexOf(from), names.IndexOf(onto)];

    /// <summary>Equations 10–18: the factors from one combined count of instructions for each pair.</summary>
    /// <param name="soloCounts">X: each job's instructions when alone for a fixed time, or its rate.</param>
    /// <param name="pairCounts">
    /// Z: the instructions of both jobs of a pair in the same time. Repeats, in either order, are averaged.
    /// </param>
    /// <remarks>β = (X_A + X_B − Z) / Z, split in the ratio of the solo counts. A job beside itself gets half of β.</remarks>
    public static CouplingMatrix Calibrate(
        IEnumerable<(string Job, double Count)> soloCounts, IEnumerable<(string A, string B, double Count)> pairCounts)
    {
        var solos = Require.Items(soloCounts).GroupBy(solo => solo.Job).ToArray();
        var names = InterferenceMatrix.Names(solos.Select(repeats => repeats.Key));
        PairGrid.CheckSize(names, InterferenceMatrix.DefaultMaxJobTypes, "Group like jobs into one type, or pass the factors as a table.");
        double[] alone =
            [.. solos.Select(repeats => repeats.Average(solo => Require.Positive(solo.Count, $"'{solo.Job}' alone", "count")))];
        var factors = new double?[names.Count, names.Count];
        foreach (var repeats in Require.Items(pairCounts, least: 0).GroupBy(pair => Unordered(pair.A, pair.B)))
        {
            var (a, b) = repeats.Key;
            double ideal = alone[a] + alone[b];
            double together = repeats.Average(pair => Require.Positive(pair.Count, PairSlowdown.Describe(pair.A, pair.B), "count"));
            double beta = (ideal - together) / together;
            (factors[a, b], factors[b, a]) = (alone[a] / ideal * beta, alone[b] / ideal * beta);
        }
        return new(names.Names, factors);

        (int, int) Unordered(string first, string second)
        {
            int a = names.IndexOf(first, nameof(pairCounts)), b = names.IndexOf(second, nameof(pairCounts));
            return (Math.Min(a, b), Math.Max(a, b));
        }
    }

    /// <summary>The matrix that predicts the combined counts: both jobs of a pair slow by 1 + β[A→B] + β[B→A].</summary>
    public InterferenceMatrix ToInterferenceMatrix() => pairs;

    /// <summary>Equations 4–6: the overhead load T₁ᵀ·B·T₂ that the jobs on one core impose on those on another.</summary>
    /// <param name="from">T₁: the load of each job type on the first core, in the order of <see cref="JobTypes"/>.</param>
    /// <param name="onto">T₂: the same for the second core.</param>
    public double OverheadLoad(ReadOnlySpan<double> from, ReadOnlySpan<double> onto)
    {
        Require.Length(Require.AllNonNegative(from), names.Count, "one per job type", nameof(from));
        Require.Length(Require.AllNonNegative(onto), names.Count, "one per job type", nameof(onto));
        double sum = 0;
        for (int a = 0; a < from.Length; a++)
        {
            for (int b = 0; b < onto.Length; b++)
            {
                if (from[a] == 0 || onto[b] == 0) continue;
                sum += from[a] * onto[b]
                    * (factors[a, b] ?? throw new ArgumentException($"The factor of '{JobTypes[a]}' on '{JobTypes[b]}' is missing."));
            }
        }
        return sum;
    }

    /// <summary>Equations 1–3, 7 and 8: the ideal, overhead and effective load of a mix, in O(jobs · types) time.</summary>
    /// <param name="jobs">The jobs, with their cores and loads.</param>
    /// <param name="gamma">γ of Equation 19, for n the number of busy cores. The paper takes 0.1.</param>
    public SystemLoad LoadOf(IEnumerable<CoRunJob> jobs, double gamma = 0)
    {
        var mix = Require.Items(jobs, least: 0);
        var correction = new CoRunCorrection(CoRunCorrectionForm.Logarithmic, gamma);
        int lastCore = Require.InRange(mix.Select(job => job.Core).DefaultIfEmpty().Max(), 0, CoRunMachine.MostCores - 1, name: "core");
        var machine = new CoRunMachine(pairs, lastCore + 1);
        var (types, cores, loads) = machine.Columns(mix);
        double[] interference = new double[mix.Length];
        machine.SumInterference(types, cores, loads, interference, new(), findings: null);

        // The pairs' coefficients are B + Bᵀ, so their sum over the jobs counts each term of Equation 7 twice.
        double overhead = loads.Zip(interference, (load, felt) => load * felt).Sum() / 2;
        int others = Math.Max(mix.Where(job => job.Load > 0).DistinctBy(job => job.Core).Count() - 1, 0);
        return new(loads.Sum(), overhead * correction.Factor(others, others));
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            "Coupling factor of each job (row) on another (column)",
            [new("Job"), .. JobTypes.Select(type => new TableColumn(type))],
            JobTypes.Select((type, a) => (TableCell[])[type, .. Enumerable.Range(0, names.Count).Select(b => (TableCell)factors[a, b])])),
    ];
}
