namespace PerfModels.Testing;

/// <summary>Assertions that xUnit lacks.</summary>
internal static class Expect
{
    /// <summary>Passes if |actual − expected| ≤ absolute + relative · |expected|. NaN never passes.</summary>
    public static void Close(double expected, double actual, double relative = 1e-9, double absolute = 0, string what = "Value")
    {
        if (!(Math.Abs(actual - expected) <= absolute + relative * Math.Abs(expected)))
            Assert.Fail(
                FormattableString.Invariant($"{what}: expected {expected}, got {actual} (relative {relative}, absolute {absolute})."));
    }

    public static void Close(
        ReadOnlySpan<double> expected, ReadOnlySpan<double> actual, double relative = 1e-9, double absolute = 0, string what = "Value")
    {
        Assert.Equal(expected.Length, actual.Length);
        for (int i = 0; i < expected.Length; i++) Close(expected[i], actual[i], relative, absolute, $"{what}[{i}]");
    }

    /// <summary>Passes if <paramref name="value"/> ≤ <paramref name="bound"/>, but for rounding.</summary>
    public static void AtMost(double value, double bound, double relative = 1e-9, string what = "Value")
    {
        if (!(value <= bound + relative * Math.Abs(bound))) Assert.Fail(FormattableString.Invariant($"{what}: {value} is above {bound}."));
    }

    /// <summary>Passes if the call throws a <typeparamref name="T"/> whose message has every one of <paramref name="naming"/>.</summary>
    public static T Refused<T>(Action call, params string[] naming) where T : Exception
    {
        T error = Assert.ThrowsAny<T>(call);
        foreach (string part in naming)
            Assert.True(error.Message.Contains(part, StringComparison.Ordinal), $"'{part}' is not in: {error.Message}");
        return error;
    }

    /// <inheritdoc cref="Refused{T}(Action, string[])"/>
    public static T Refused<T>(Func<object?> call, params string[] naming) where T : Exception => Refused<T>(() => { _ = call(); }, naming);
}
