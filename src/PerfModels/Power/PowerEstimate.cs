namespace PerfModels.Power;

/// <summary>A predicted power, from a call that allocates nothing.</summary>
/// <param name="Power">The power, never below 0.</param>
/// <param name="Extrapolates">Whether an input lies outside the training data, or the model's sum was below 0.</param>
public readonly record struct PowerEstimate(double Power, bool Extrapolates)
{
    /// <summary>The joules used in a time, in seconds, at this power.</summary>
    public double Energy(double seconds) => Power * Require.NonNegative(seconds);

    /// <summary>The energy times the time, in joule-seconds.</summary>
    public double EnergyDelayProduct(double seconds) => Energy(seconds) * seconds;

    internal static PowerEstimate FromSum(double watts, bool extrapolates) =>
        double.IsFinite(watts)
            ? new(Math.Max(watts, 0), extrapolates || watts < 0)
            : throw new ArgumentException("The power overflows. Check the units of the rates and of the operating point.");
}
