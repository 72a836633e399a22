using FsCheck;
using FsCheck.Fluent;
using PerfModels.Scaling;

namespace PerfModels.Properties.Scaling;

public class ScalingLaws
{
    private static readonly Gen<double> Fraction = Gen.OneOf(Gen.Elements(0, 1, 1e-12), Gen.Choose(1, 999).Select(n => n / 1000.0));
    private static readonly Gen<double> Cores = Gen.OneOf(Gen.Choose(4, 400).Select(n => n / 4.0), Gen.Elements(1.0, 4096));

    private static readonly Gen<ScalingLaw> AnyLaw =
        from s in Fraction
        from t in Fraction
        from law in Gen.Elements(
            ScalingLaw.Amdahl(s), ScalingLaw.Gustafson(s), ScalingLaw.GeneralizedScaled(s), ScalingLaw.SunNi(s, 4 * t),
            ScalingLaw.MemoryQueue(s), ScalingLaw.Universal(s, t * t * t), ScalingLaw.HillMartyDynamic(s),
            ScalingLaw.HillMartySymmetric(s, 1 + 30 * t), ScalingLaw.HillMartyAsymmetric(s, 1 + 30 * t))
        select law;

    [Law(MaxTest = 500)]
    public Property SpeedupStartsAtOneAndKeepsItsBounds() => Prop.ForAll(AnyLaw.ToArbitrary(), Cores.ToArbitrary(), (law, cores) =>
    {
        Expect.Close(1, law.Speedup(1));
        Expect.AtMost(law.Speedup(cores), Math.Min(cores, law.SpeedupLimit));
        Assert.InRange(law.Speedup(1 / cores), double.Epsilon, double.MaxValue);
        if (law.PeakCores is null) Expect.AtMost(law.Speedup(cores), law.Speedup(cores + 1));
    });

    [Law]
    public Property RicherLawsContainTheSimplerOnes() => Prop.ForAll(Fraction.ToArbitrary(), Cores.ToArbitrary(), (serial, cores) =>
    {
        ScalingLaw[] amdahls =
        [
            ScalingLaw.SunNi(serial, 0), ScalingLaw.Universal(serial, 0),
            ScalingLaw.HillMartySymmetric(serial, 1), ScalingLaw.HillMartyAsymmetric(serial, 1),
        ];
        foreach (var law in amdahls) Expect.Close(1 / (serial + (1 - serial) / cores), law.Speedup(cores));
        Expect.Close(serial + (1 - serial) * cores, ScalingLaw.SunNi(serial, 1).Speedup(cores));
    });

    [Law]
    public Property AFitIsNoWorseThanTheTruth() => Prop.ForAll(AnyLaw.ToArbitrary(), Gen.Choose(0, 9999).ToArbitrary(), (law, seed) =>
    {
        var random = new Random(seed);
        double[] cores = [1, 2, 3, 5, 8, 16, 16, 40];
        double[] measured = [.. cores.Select(n => law.Speedup(n) * (0.95 + 0.1 * random.NextDouble()))];
        var fit = ScalingFit.Fit(law.Kind, ScalingData.FromThroughputs(cores, measured));
        Expect.AtMost(Loss(n => fit.UnitThroughput.Value * fit.Law.Speedup(n)), Loss(law.Speedup), 1e-6);
        Assert.DoesNotContain("NaN", fit.ToString(), StringComparison.Ordinal);

        double Loss(Func<double, double> curve) => cores.Zip(measured, (n, throughput) => Math.Pow(curve(n) - throughput, 2)).Sum();
    });
}
