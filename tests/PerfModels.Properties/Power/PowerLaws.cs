using FsCheck;
using FsCheck.Fluent;
using PerfModels.Formats;
using PerfModels.Numerics;
using PerfModels.Power;

namespace PerfModels.Properties.Power;

public class PowerLaws
{
    private static readonly Arbitrary<int> Seeds = Gen.Choose(1, 1_000_000).ToArbitrary();
    private static readonly Arbitrary<RegressionLoss> Losses = Gen.Elements(Enum.GetValues<RegressionLoss>()).ToArbitrary();
    private static readonly PowerEvent[] Events =
        [new("0x11"), PowerEvent.Parse("0x1b - 0x73"), new("0x73"), PowerEvent.Parse("2 * 0x50 - 0x19 / 4")];

    [Law]
    public Property AKnownModelIsRecovered() =>
        Prop.ForAll(Seeds, Losses, (seed, loss) =>
        {
            var random = new Random(seed);
            PowerModel known = new([new(random.NextDouble() + 0.1),
                .. Events.Select(one => new PowerTerm(1e-9 * (0.1 + random.NextDouble()), one) { VoltageExponent = 2 })]);
            var runs = PowerExamples.SyntheticRuns(12, seed).Select(run => run with { Power = known.Predict(run).Power });
            var found = PowerModel.Fit(
                runs, new() { Events = [.. Events.Select(one => one.Name)], Form = PowerForm.Powmon, Loss = loss, MaxFolds = 0 }).Model;
            foreach (var term in known.Terms)
                Expect.Close(term.Coefficient, found.Terms.Single(one => one.Name == term.Name).Coefficient, 1e-6, what: term.Name);
        });

    [Law]
    public Property RowOrderAndUnitsChangeNothing() =>
        Prop.ForAll(Seeds, Losses, (seed, loss) =>
        {
            var random = new Random(seed);
            WorkloadRun[] runs = [.. PowerExamples.SyntheticRuns(14, seed)];
            double[] units = [.. runs[0].Rates.Values.Select(_ => Math.Pow(10, random.Next(-12, 13)))];
            double watt = Math.Pow(10, random.Next(-6, 7));
            WorkloadRun[] converted = Array.ConvertAll(runs, run => run with
            {
                Rates = run.Rates.WithValues([.. run.Rates.Values.Zip(units, (rate, unit) => rate * unit)]),
                Point = new(run.Point.Frequency / 1e6, run.Point.Voltage * 1e3),
                Power = run.Power * watt,
            });
            WorkloadRun[] shuffled = [.. converted];
            random.Shuffle(shuffled);

            PowerFitOptions options = new() { Loss = loss, MaxFolds = 3 };
            var (plain, other) = (PowerModel.Fit(runs, options), PowerModel.Fit(shuffled, options));
            Expect.Close(plain.Regression.Fitted.AsSpan(), [.. converted.Select(run => other.Model.Predict(run).Power / watt)], 1e-6);
            Expect.Close(plain.CrossValidatedError ?? -1, other.CrossValidatedError ?? -2, 1e-5);
        });

    [Law]
    public Property ComponentsSumToTheTotalByEveryDoor() =>
        Prop.ForAll(Seeds, seed =>
        {
            var (model, run) = AnyModelAndRun(seed);
            var prediction = model.Predict(run);
            double slack = 1e-12 * prediction.Components.Sum(part => Math.Abs(part.Power));
            var atPoint = model.At(run.Point);
            Expect.Close(prediction.Power, prediction.Components.Sum(part => part.Power), absolute: slack);
            Expect.Close(prediction.Power, Math.Max(atPoint.StaticPower + atPoint.DynamicPower(run.Rates), 0), absolute: slack);
        });

    [Law]
    public Property AnExportedEquationEvaluatesToThePrediction() =>
        Prop.ForAll(Seeds, seed =>
        {
            var (model, run) = AnyModelAndRun(seed);
            var mapping = new EventMapping(model.Counters.Select((name, k) => (name, $"(cpu.s{k}::total - -2.5e-7 * cpu.other) / 4")));
            Dictionary<string, double> stats = new()
            {
                ["simSeconds"] = 0.25,
                ["cpu.other"] = 1e12,
                ["clock_period"] = 1e12 / (run.Point.Frequency ?? 0),
                ["voltage"] = run.Point.Voltage ?? 0,
                ["temp"] = run.Point.Temperature ?? 0,
            };
            foreach (var (k, name) in model.Counters.Index()) stats[$"cpu.s{k}"] = stats[$"cpu.s{k}::total"] = run.Rates[name];

            var parts = model.Predict(run with { Rates = mapping.Apply(stats, 0.25) }).Components.Take(model.Events.Length + 1).ToArray();
            var equation = new Gem5PowerEquation(model, mapping, new() { Point = seed % 2 == 0 ? run.Point : default });
            Expect.Close(
                [parts[0].Power, parts[1..].Sum(part => part.Power)],
                [Gem5Arithmetic.Evaluate(equation.Static, stats), Gem5Arithmetic.Evaluate(equation.Dynamic, stats)],
                absolute: 1e-12 * parts.Sum(part => Math.Abs(part.Power)));
        });

    [Law]
    public Property SavingAModelChangesNoPrediction() =>
        Prop.ForAll(Seeds, seed =>
        {
            var (model, run) = AnyModelAndRun(seed);
            Assert.Equal(
                model.Predict(run).Components.ToArray(), PowerModelFile.Parse(PowerModelFile.Format(model)).Predict(run).Components);
        });

    // Coefficients of either sign and of any size, with frost on the chip now and then.
    private static (PowerModel Model, WorkloadRun Run) AnyModelAndRun(int seed)
    {
        var random = new Random(seed);
        var terms = Enumerable.Range(0, random.Next(1, 10)).Select(k =>
            new PowerTerm((random.NextDouble() - 0.4) * Math.Pow(10, random.Next(-25, 18)), k == 0
                || random.Next(3) > 0 ? Events[random.Next(Events.Length)] : null)
            {
                FrequencyExponent = random.Next(-1, 2),
                VoltageExponent = random.Next(4),
                TemperatureExponent = random.Next(2),
            });
        var run = PowerExamples.SyntheticRuns(1, seed)[random.Next(4)];
        return (new(terms.DistinctBy(term => term.Name)), run with { Point = run.Point with { Temperature = random.Next(-20, 90) } });
    }
}
