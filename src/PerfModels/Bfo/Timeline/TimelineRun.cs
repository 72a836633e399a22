namespace PerfModels.Bfo;

/// <summary>One run of <see cref="CoRunMachine.Simulate"/>. Speeds are constant between events, so it steps from one to the next.</summary>
internal sealed class TimelineRun
{
    private readonly CoRunMachine machine;
    private readonly ImmutableArray<CoRunTask> tasks;
    private readonly bool oneAtATime;
    private readonly TaskCohort[] cohortOfTask;
    private readonly double[] soloTimes, began, finished;
    private readonly Dictionary<int, Queue<int>> queueOfBusyCore = [];
    private readonly List<TaskCohort> active = [];
    private readonly int[] types, cores;
    private readonly double[] loads, slowdowns, demandOnCore;
    private readonly CoRunWorkspace workspace = new();
    private readonly MixFindings findings = new();
    private double now;

    public TimelineRun(CoRunMachine machine, ImmutableArray<CoRunTask> tasks, TimelineOptions options)
    {
        (this.machine, this.tasks, oneAtATime) = (machine, tasks, options.Scheduling == CoreScheduling.FirstComeFirstServed);
        Dictionary<(int Type, int Core), TaskCohort> cohorts = [];
        cohortOfTask = new TaskCohort[tasks.Length];
        foreach (var (i, task) in tasks.Index())
        {
            (int Type, int Core) key =
                (machine.Matrix.IndexOf(task.Type), Require.InRange(task.Core, 0, machine.Cores - 1, $"task '{task.Type}'", "core"));
            cohortOfTask[i] = cohorts.TryGetValue(key, out var cohort) ? cohort : cohorts[key] = new(key.Type, key.Core);
        }
        double updates = 2.0 * tasks.Length * (machine.Cores + cohorts.Count);
        if (updates > options.MaxUpdates)
            throw new LimitExceededException(
                "updates", updates, options.MaxUpdates, "Simulate a shorter period, or raise TimelineOptions.MaxUpdates.");

        soloTimes = [.. tasks.Select(task => SoloTime(task, options.SoloRates))];
        (began, finished, demandOnCore) = (new double[tasks.Length], new double[tasks.Length], new double[machine.Cores]);
        (types, cores, loads, slowdowns) =
            (new int[cohorts.Count], new int[cohorts.Count], new double[cohorts.Count], new double[cohorts.Count]);
    }

    public CoRunTimeline Run(IProgress<double>? progress, CancellationToken cancellationToken)
    {
        var arrivals = new Queue<int>(Enumerable.Range(0, tasks.Length).OrderBy(task => tasks[task].Start));
        List<CoRunPhase> phases = [];
        List<int> leaving = [];
        for (int done = 0; done < tasks.Length; leaving.Clear())
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (active.Count == 0) now = Math.Max(now, tasks[arrivals.Peek()].Start);
            while (arrivals.TryPeek(out int task) && tasks[task].Start <= now) Arrive(arrivals.Dequeue());

            var phase = Advance(arrivals.TryPeek(out int next) ? tasks[next].Start : double.PositiveInfinity, leaving);
            if (phase.To > phase.From) phases.Add(phase);
            foreach (int task in leaving) Leave(task);
            done += leaving.Count;
            if (leaving.Count > 0) progress?.Report((double)done / tasks.Length);
        }
        return new([.. tasks.Select((task, i) => new CoRunTaskResult(task, began[i], finished[i], soloTimes[i]))], [.. phases], findings);
    }

    private static double SoloTime(CoRunTask task, IReadOnlyDictionary<string, double>? rates)
    {
        double rate = 1;
        if (rates is not null && !rates.TryGetValue(task.Type, out rate))
            throw new ArgumentException(
                NameIndex.DescribeUnknown("solo rate for", task.Type, [.. rates.Keys.Order(StringComparer.Ordinal)]));
        return Require.Positive(task.Size / rate / task.Load, $"task '{task.Type}'", "The solo time");
    }

    private CoRunPhase Advance(double nextArrival, List<int> leaving)
    {
        double from = now, throughput = SetSpeeds(), toNextFinish = active.Min(cohort => cohort.SecondsToNextFinish);
        int running = active.Sum(cohort => cohort.Count);
        now = Require.Finite(Math.Min(from + toNextFinish, nextArrival), name: "The time of the next finish");
        double seconds = from + toNextFinish <= nextArrival ? toNextFinish : nextArrival - from;
        foreach (var cohort in active) cohort.Advance(seconds, leaving);
        active.RemoveAll(cohort => cohort.Count == 0);
        return new(from, now, running, throughput);
    }

    private double SetSpeeds()
    {
        int count = active.Count;
        foreach (var cohort in active) demandOnCore[cohort.Core] = 0;
        foreach (var cohort in active) demandOnCore[cohort.Core] += cohort.Load;
        for (int i = 0; i < count; i++)
            (types[i], cores[i], loads[i]) = (active[i].Type, active[i].Core, active[i].Load / Math.Max(demandOnCore[active[i].Core], 1));
        try
        {
            CheckCopies();
            double throughput = machine.Predict(
                types.AsSpan(..count), cores.AsSpan(..count), loads.AsSpan(..count), slowdowns.AsSpan(..count), workspace, findings);
            for (int i = 0; i < count; i++) active[i].Speed = 1 / (Math.Max(demandOnCore[cores[i]], 1) * slowdowns[i]);
            return throughput;
        }
        catch (ArgumentException refusal)
        {
            throw new ArgumentException(Invariant($"At {now:G6} s: {refusal.Message}"), refusal);
        }
    }

    // A cohort enters the prediction as one job, which would hide two copies that cannot co-run.
    private void CheckCopies()
    {
        var nearest = machine.NearestMatrix;
        foreach (var cohort in active)
        {
            if (cohort.Count > 1 && nearest.StatusOf(cohort.Type, cohort.Type) == PairStatus.CannotCoRun)
                throw nearest.Unusable(cohort.Type, cohort.Type);
        }
    }

    private void Arrive(int task)
    {
        if (oneAtATime && queueOfBusyCore.TryGetValue(tasks[task].Core, out var waiting))
        {
            waiting.Enqueue(task);
            return;
        }
        if (oneAtATime) queueOfBusyCore[tasks[task].Core] = [];
        Begin(task);
    }

    private void Begin(int task)
    {
        began[task] = now;
        if (cohortOfTask[task].Count == 0) active.Add(cohortOfTask[task]);
        cohortOfTask[task].Add(task, tasks[task].Load, soloTimes[task]);
    }

    private void Leave(int task)
    {
        finished[task] = now;
        if (!oneAtATime) return;
        if (queueOfBusyCore[tasks[task].Core].TryDequeue(out int next)) Begin(next);
        else queueOfBusyCore.Remove(tasks[task].Core);
    }
}
