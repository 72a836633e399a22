namespace PerfModels.Bfo;

/// <summary>A value of every unknown in μ + δ·[job = beside] + a + b + λ·a·b + Σ u·v, the model of a standardised log slowdown.</summary>
/// <remarks>
/// a is the job's sensitivity and b its neighbour's pressure. Their product says that pressure hurts sensitive jobs most, at the
/// price of one unknown rather than a factor's two per job.
/// </remarks>
internal sealed class LowRankModel(double[][] rows, double[][] columns, double[] calmness)
{
    /// <summary>[0][job] is a, and [k][job] the k-th u.</summary>
    public double[][] Rows => rows;

    /// <summary>[0][beside] is b, and [k][beside] the k-th v.</summary>
    public double[][] Columns => columns;

    /// <summary>What <see cref="NoiseVariance"/> is divided by in each job's row.</summary>
    public double[] Calmness => calmness;

    public double Mean { get; set; }

    public double Diagonal { get; set; }

    public double Product { get; set; }

    public double NoiseVariance { get; set; } = 1;

    public double Predict(int job, int beside)
    {
        double sensitivity = rows[0][job], pressure = columns[0][beside];
        double sum = Mean + (job == beside ? Diagonal : 0) + sensitivity + pressure + Product * sensitivity * pressure;
        for (int k = 1; k < rows.Length; k++) sum += rows[k][job] * columns[k][beside];
        return sum;
    }

    public LowRankModel Copy() =>
        new([.. rows.Select(row => row.ToArray())], [.. columns.Select(column => column.ToArray())], [.. calmness])
        {
            Mean = Mean,
            Diagonal = Diagonal,
            Product = Product,
            NoiseVariance = NoiseVariance,
        };
}
