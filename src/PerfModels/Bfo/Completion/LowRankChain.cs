using MathNet.Numerics.Distributions;

namespace PerfModels.Bfo;

/// <summary>A Gibbs sampler of <see cref="LowRankModel"/>, given some cells with mean 0 and variance 1.</summary>
/// <remarks>
/// The model is linear in each unknown, so each has a normal conditional. Every prior variance is sampled too, which leaves no
/// penalty to tune. The noise is Student's t, as a weight per cell, so that one wild pair does not bend its row and column.
/// Each job has its own level of noise, since a sensitive job strays further from any model than an indifferent one.
/// </remarks>
internal sealed class LowRankChain
{
    private const double NoiseDegreesOfFreedom = 4;

    // Scales of inverse-gamma priors of shape 1, which weigh as much as two observations. The data have variance 1.
    private const double BiasScale = 0.25, FactorScale = 0.002, NoiseScale = 0.05;

    private readonly Random random;
    private readonly int[] jobs, neighbors;
    private readonly double[] residuals, weights, slopes, precisions, pulls, misfits;
    private readonly int[] zeros, cellsOfJob;

    // A job that suffers from a resource tends to use it, so a job's pressure is drawn around a multiple of its sensitivity.
    private double pressurePerSensitivity;

    public LowRankChain(int[] jobs, int[] neighbors, double[] values, int jobTypes, int rank, Random random)
    {
        (this.jobs, this.neighbors, this.random) = (jobs, neighbors, random);
        Model = new(Start(), Start(), [.. Enumerable.Repeat(1.0, jobTypes)]);
        residuals = [.. values.Select((value, cell) => value - Model.Predict(jobs[cell], neighbors[cell]))];
        weights = [.. values.Select(_ => 1.0)];
        (slopes, zeros) = (new double[values.Length], new int[values.Length]);
        (precisions, pulls, misfits, cellsOfJob) = (new double[jobTypes], new double[jobTypes], new double[jobTypes], new int[jobTypes]);
        foreach (int job in jobs) cellsOfJob[job]++;

        double[][] Start() => [.. Enumerable.Range(0, rank + 1).Select(_ => Normal.Samples(random, 0, 0.3).Take(jobTypes).ToArray())];
    }

    public LowRankModel Model { get; }

    public void Sweep()
    {
        DrawBiases();
        DrawSharedTerms();
        for (int k = 1; k < Model.Rows.Length; k++) DrawFactor(Model.Rows[k], Model.Columns[k]);
        DrawNoise();
    }

    private void DrawBiases()
    {
        double[] a = Model.Rows[0], b = Model.Columns[0];
        double squares = 0, products = 0, misfit = 0;
        for (int job = 0; job < a.Length; job++)
        {
            squares += a[job] * a[job];
            products += a[job] * b[job];
            double gap = b[job] - pressurePerSensitivity * a[job];
            misfit += gap * gap;
        }
        double aPrecision = DrawPrecision(BiasScale, a.Length, squares), bPrecision = DrawPrecision(BiasScale, b.Length, misfit);
        double link = pressurePerSensitivity = DrawNormal(1 + squares * bPrecision, products * bPrecision);

        for (int cell = 0; cell < slopes.Length; cell++) slopes[cell] = 1 + Model.Product * b[neighbors[cell]];
        for (int job = 0; job < a.Length; job++) pulls[job] = link * b[job] * bPrecision;
        Draw(a, jobs, aPrecision + link * link * bPrecision);

        for (int cell = 0; cell < slopes.Length; cell++) slopes[cell] = 1 + Model.Product * a[jobs[cell]];
        for (int job = 0; job < b.Length; job++) pulls[job] = link * a[job] * bPrecision;
        Draw(b, neighbors, bPrecision);
    }

    private void DrawSharedTerms()
    {
        Array.Fill(slopes, 1);
        Model.Mean = DrawShared(Model.Mean);
        for (int cell = 0; cell < slopes.Length; cell++) slopes[cell] = jobs[cell] == neighbors[cell] ? 1 : 0;
        Model.Diagonal = DrawShared(Model.Diagonal);
        for (int cell = 0; cell < slopes.Length; cell++) slopes[cell] = Model.Rows[0][jobs[cell]] * Model.Columns[0][neighbors[cell]];
        Model.Product = DrawShared(Model.Product);
    }

    private double DrawShared(double value)
    {
        Draw(new(ref value), unknownOfCell: zeros, priorPrecision: 1);
        return value;
    }

    private void DrawFactor(double[] u, double[] v)
    {
        double squares = 0;
        foreach (double value in v) squares += value * value;
        for (int cell = 0; cell < slopes.Length; cell++) slopes[cell] = v[neighbors[cell]];
        Draw(u, jobs, priorPrecision: 1);
        for (int cell = 0; cell < slopes.Length; cell++) slopes[cell] = u[jobs[cell]];
        Draw(v, neighbors, DrawPrecision(FactorScale, v.Length, squares));
    }

    private void DrawNoise()
    {
        double[] calm = Model.Calmness;
        Array.Clear(misfits);
        for (int cell = 0; cell < weights.Length; cell++)
        {
            double square = residuals[cell] * residuals[cell] / Model.NoiseVariance;
            weights[cell] = DrawWeight(1, calm[jobs[cell]] * square);
            misfits[jobs[cell]] += weights[cell] * square;
        }
        double squares = 0;
        for (int job = 0; job < calm.Length; job++)
        {
            calm[job] = DrawWeight(cellsOfJob[job], misfits[job]);
            squares += calm[job] * misfits[job] * Model.NoiseVariance;
        }
        for (int cell = 0; cell < weights.Length; cell++) weights[cell] *= calm[jobs[cell]];
        Model.NoiseVariance = 1 / DrawPrecision(NoiseScale, weights.Length, squares);
    }

    private double DrawWeight(int count, double squares) =>
        Gamma.Sample(random, (NoiseDegreesOfFreedom + count) / 2, (NoiseDegreesOfFreedom + squares) / 2);

    // Redraws unknowns that each cell meets once, at its slope. On entry, pulls holds each one's prior mean times its prior precision.
    private void Draw(Span<double> unknowns, int[] unknownOfCell, double priorPrecision)
    {
        double noisePrecision = 1 / Model.NoiseVariance;
        precisions.AsSpan(0, unknowns.Length).Fill(priorPrecision);
        for (int cell = 0; cell < residuals.Length; cell++)
        {
            int unknown = unknownOfCell[cell];
            double weighted = weights[cell] * noisePrecision * slopes[cell];
            residuals[cell] += slopes[cell] * unknowns[unknown];
            precisions[unknown] += weighted * slopes[cell];
            pulls[unknown] += weighted * residuals[cell];
        }
        for (int unknown = 0; unknown < unknowns.Length; unknown++)
            (unknowns[unknown], pulls[unknown]) = (DrawNormal(precisions[unknown], pulls[unknown]), 0);
        for (int cell = 0; cell < residuals.Length; cell++) residuals[cell] -= slopes[cell] * unknowns[unknownOfCell[cell]];
    }

    private double DrawNormal(double precision, double pull) => Normal.Sample(random, pull / precision, 1 / Math.Sqrt(precision));

    private double DrawPrecision(double priorScale, int count, double squares) =>
        Gamma.Sample(random, 1 + count / 2.0, priorScale + squares / 2);
}
