namespace PerfModels.Power;

/// <summary>The terms that a <see cref="PowerForm"/> gives for some runs: the static ones, and those that each event gets.</summary>
internal sealed record TermLayout(PowerForm Form, PowerTerm[] Static, PowerTerm[] PerEvent)
{
    private const int PowmonStaticTerms = 8;

    // A supply sags by about 2% under load, which does not make it another level.
    private const double LevelWidth = 1.03;

    // With fewer rows a term than this, a second term for each event costs more in variance than it gains.
    private const int RowsPerTerm = 5;

    public static TermLayout For(IReadOnlyList<WorkloadRun> runs, int events, PowerFitOptions options)
    {
        int frequencies = Levels(runs.Select(run => run.Point.Frequency)), voltages = Levels(runs.Select(run => run.Point.Voltage));
        bool Fits(int staticTerms) => runs.Count >= RowsPerTerm * (staticTerms + 2 * events);

        // Voltages from a table leave the eight static terms free to pass through every level, and to go anywhere between them.
        bool measured = runs.GroupBy(new FrequencyLevels(runs).Of).All(level => level.DistinctBy(run => run.Point.Voltage).Skip(1).Any());
        var form = options.Form != PowerForm.Automatic ? options.Form
            : measured && frequencies >= PowmonStaticTerms && voltages > 2 && Fits(PowmonStaticTerms) ? PowerForm.Extended
            : PowerForm.Compact;
        var layout = form == PowerForm.Compact
            ? Compact(frequencies, voltages, Fits(staticTerms: 4))
            : Published(form, frequencies, voltages);
        return options.UseTemperature
            ? layout with { Static = [.. layout.Static, Term(v: Math.Min(voltages, 1)) with { TemperatureExponent = 1 }] }
            : layout;
    }

    public IEnumerable<PowerTerm> Terms(IEnumerable<PowerEvent> events) =>
        Static.Concat(PerEvent.SelectMany(term => events.Select(one => term with { Event = one })));

    private static TermLayout Published(PowerForm form, int frequencies, int voltages) =>
        frequencies > 0 && voltages > 0
            ? new(
                form,
                [.. Enumerable.Range(0, PowmonStaticTerms).Select(k => Term(f: k % 2, v: k / 2))],
                form == PowerForm.Powmon ? [Term(v: 2)] : [Term(v: 2), Term(v: 3)])
            : throw new ArgumentException(
                $"The {form} form needs a frequency and a voltage in every run. Give PowerFitOptions.Voltages, or use the Compact form.");

    private static TermLayout Compact(int frequencies, int voltages, bool manyRows)
    {
        bool second = manyRows && (voltages == 0 ? frequencies > 1 : voltages > 2);
        PowerTerm[] statics = (frequencies, voltages) switch
        {
            (_, 0) => [Term(), Term(f: 1), Term(f: 2)],
            (_, 1) => [Term(), Term(f: 1, v: 2)],
            ( < 2, _) => [Term(), Term(v: 2), Term(v: 3)],
            _ => [Term(), Term(f: 1, v: 2), Term(v: 1), Term(f: 1, v: 3)],
        };
        PowerTerm[] perEvent = voltages == 0 ? [Term(), Term(f: 1)] : [Term(v: 2), Term(v: 3)];
        return new(PowerForm.Compact, [.. statics.Take(Math.Max(1, Math.Max(frequencies, voltages)))], second ? perEvent : perEvent[..1]);
    }

    private static PowerTerm Term(int f = 0, int v = 0) => new(0) { FrequencyExponent = f, VoltageExponent = v };

    private static int Levels(IEnumerable<double?> values)
    {
        int levels = 0;
        double start = 0;
        foreach (double value in values.OfType<double>().Distinct().Order())
        {
            if (value > start * LevelWidth) (levels, start) = (levels + 1, value);
        }
        return levels;
    }
}
