namespace PerfModels.ForkJoin;

/// <summary>
/// A slow but dogged way to a fixed point, for when times that differ by orders of magnitude defeat <see cref="AndersonAcceleration"/>.
/// Each unknown has its own step, which halves when it overshoots and grows while it does not.
/// </summary>
internal sealed class AdaptiveDamping(int unknowns)
{
    private const double FirstStep = 0.25, Growth = 1.3;

    private readonly double[] steps = [.. Enumerable.Repeat(FirstStep, unknowns)], residuals = new double[unknowns];

    /// <inheritdoc cref="AndersonAcceleration.Next"/>
    public double[] Next(double[] guess, double[] improved)
    {
        for (int i = 0; i < unknowns; i++)
        {
            double residual = improved[i] - guess[i];
            steps[i] = residual * residuals[i] < 0 ? steps[i] / 2 : Math.Min(1, steps[i] * Growth);
            guess[i] += steps[i] * (residuals[i] = residual);
        }
        return guess;
    }
}
