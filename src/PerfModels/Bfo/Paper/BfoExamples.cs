namespace PerfModels.Bfo;

/// <summary>Tables 1 and 2 of Jorge and Wille: the stress-ng stressors INT128, FFT, MPROD and CALLF on three processors.</summary>
public static class BfoExamples
{
    private static readonly ImmutableArray<string> Stressors = ["INT128", "FFT", "MPROD", "CALLF"];

    /// <summary>Table 2(a): the coupling factors of an Intel i7-6500U.</summary>
    public static CouplingMatrix CoreI7 { get; } = new(Stressors, new double?[,]
    {
        { 0.3966, 0.1785, 0.1078, 0.1265 },
        { 0.3691, 0.0192, 0.2203, 0.2101 },
        { 0.3059, 0.3025, 0.1287, 0.2588 },
        { 0.4317, 0.3468, 0.3112, 2.0482 },
    });

    /// <summary>Table 2(b): the coupling factors of an AMD Opteron 2214HE.</summary>
    public static CouplingMatrix Opteron { get; } = new(Stressors, new double?[,]
    {
        { 0.1973, 0.553, 1.2441, 0.0698 },
        { 0.6207, 0.0487, 0.0583, 0.0524 },
        { 0.6865, 0.0286, 0.0536, 0.00125 },
        { 0.0792, 0.0530, 0.0026, 0.2161 },
    });

    /// <summary>Table 2(c): the coupling factors of an Intel Xeon E5-2680v4.</summary>
    /// <remarks>CALLF→MPROD is 0.7054 as printed, although Equation 18 and Table 1 imply 0.254.</remarks>
    public static CouplingMatrix Xeon { get; } = new(Stressors, new double?[,]
    {
        { 0.2847, 0.1792, 0.0927, 0.1140 },
        { 0.3816, 0.0752, 0.2054, 0.2228 },
        { 0.2592, 0.2696, 0.1376, 0.2158 },
        { 0.3754, 0.3445, 0.7054, 1.1595 },
    });

    /// <summary>Table 1: millions of instructions a second of each stressor alone on the i7-6500U.</summary>
    public static IReadOnlyDictionary<string, double> CoreI7Mips { get; } = Rates(1550.14, 3204.71, 4399.28, 5289.63);

    /// <summary>Table 1: the same on the Opteron 2214HE.</summary>
    public static IReadOnlyDictionary<string, double> OpteronMips { get; } = Rates(1927.93, 2163.79, 1063.88, 2190.07);

    /// <summary>Table 1: the same on the Xeon E5-2680v4.</summary>
    public static IReadOnlyDictionary<string, double> XeonMips { get; } = Rates(1873.95, 3990.38, 5238.49, 6168.87);

    private static ImmutableSortedDictionary<string, double> Rates(params double[] mips) =>
        Stressors.Zip(mips, KeyValuePair.Create).ToImmutableSortedDictionary(StringComparer.Ordinal);
}
