using MathNet.Numerics.Random;

namespace PerfModels.Power;

/// <summary>A published model, and made-up runs to try the library on.</summary>
public static class PowerExamples
{
    /// <summary>The voltages that GemStone assumes for the Cortex-A15 cluster of an ODROID-XU3.</summary>
    public static VoltageTable CortexA15Voltages { get; } = new((600e6, 0.912), (1000e6, 0.954), (1400e6, 1.042), (1800e6, 1.183));

    /// <summary>
    /// The Powmon model of that cluster, by Walker et al. (2017), IEEE TCAD 36(1), as published with GemStone. Rates are means over
    /// the four cores. Its static terms hold only near <see cref="CortexA15Voltages"/>.
    /// </summary>
    public static PowerModel CortexA15 { get; } = new(
        [
            Static(-752.5773198197522, f: 0, v: 0), Static(0.15156115764402214e-6, f: 1, v: 0),
            Static(2506.4031159976585, f: 0, v: 1), Static(-0.6025387920783244e-6, f: 1, v: 1),
            Static(-2774.438446189505, f: 0, v: 2), Static(0.7649683490065091e-6, f: 1, v: 2),
            Static(1020.9510614494442, f: 0, v: 3), Static(-0.31399318221257083e-6, f: 1, v: 3),
            Dynamic(5.721403172781597e-10, "0x11"), Dynamic(7.297232058623318e-10, "0x1b - 0x73"), Dynamic(8.114944087555288e-9, "0x50"),
            Dynamic(1.6057190919368205e-8, "0x6a"), Dynamic(8.573801510537552e-11, "0x73"), Dynamic(1.0829435342782468e-9, "0x14"),
            Dynamic(2.504871295490473e-9, "0x19"),
        ],
        CortexA15Voltages);

    /// <summary>Made-up workloads at the four frequencies, with the power of <see cref="CortexA15"/> and up to 2% of noise.</summary>
    /// <param name="workloads">How many workloads, named "w01" onwards; from 1 to 10,000.</param>
    /// <param name="seed">The same seed gives the same runs.</param>
    public static ImmutableArray<WorkloadRun> SyntheticRuns(int workloads = 30, int seed = 1)
    {
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        List<WorkloadRun> runs = [];
        foreach (int number in Enumerable.Range(1, Require.InRange(workloads, 1, 10_000)))
        {
            double instructions = Between(2e9, 2e10), perCycle = Between(0.6, 2), busy = Between(0.25, 1), misses = Between(0, 0.008);
            double[] perInstruction = [1, Between(0.3, 0.7), misses * Between(1, 3), Between(0, 0.004), Between(0.2, 0.5), misses];
            foreach (var (frequency, voltage) in CortexA15Voltages.Frequencies.Zip(CortexA15Voltages.Voltages))
            {
                // Time spent waiting on memory does not shrink as the clock rises.
                double seconds = instructions * (1 / perCycle / frequency + misses * 80e-9) / busy;
                var rates = new CounterRates(
                    ["0x11", "0x1b", "0x73", "0x50", "0x6a", "0x14", "0x19"],
                    [busy * frequency, .. perInstruction.Select(share => share * instructions / seconds)]);
                var run = new WorkloadRun(Invariant($"w{number:00}"), rates, new(frequency, voltage)) { Time = seconds };
                runs.Add(run with { Power = CortexA15.Sum(run) * Between(0.98, 1.02) });
            }
        }
        return [.. runs];

        double Between(double least, double most) => double.Lerp(least, most, random.NextDouble());
    }

    private static PowerTerm Static(double coefficient, int f, int v) => new(coefficient) { FrequencyExponent = f, VoltageExponent = v };

    private static PowerTerm Dynamic(double coefficient, string name) => new(coefficient, PowerEvent.Parse(name)) { VoltageExponent = 2 };
}
