#:project ../../src/PerfModels.Formats/PerfModels.Formats.csproj
// Predicts a job's run time as more copies of it share a machine.
using System.Globalization;
using PerfModels;
using PerfModels.Formats;
using PerfModels.Numa;

const string Usage = """
    dotnet run -c Release docs/examples/predict.cs -- [PERF_FILE] [options]

      PERF_FILE          `perf stat` output for one copy running alone; without it, a built-in profile
      --cores N          the machine's cores, sharing one memory queue (default 12)
      --topology FILE    the output of `numactl --hardware` or `lscpu`, for a memory queue per domain
      --jobs N           the most copies to predict for (default: half as many again as the cores)
      --iostat FILE      `iostat -x` output from the same run, for the disks
      --report N         which report of PERF_FILE to use, from 1
      --elapsed SECONDS  the run's wall-clock time, where PERF_FILE lacks it
      --runs N=S,N=S     in place of PERF_FILE: measured seconds S with N copies, such as 1=28,12=99.7
    """;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
if (args is ["--help"] or ["-h"])
{
    Console.WriteLine(Usage);
    return 0;
}

try
{
    var options = new Options(args);
    var machine = options["--topology"] is string topology
        ? TopologyFile.Read(topology)
        : MachineTopology.SingleDomain(options.Count("--cores") ?? 12);
    int jobs = options.Count("--jobs") ?? machine.Cores * 3 / 2;
    var (demands, origin) = Demands(options, machine);

    var curve = new ContentionModel(machine, [new JobGroup("job", demands, jobs)]).Curve();
    Console.WriteLine($"{origin}\n");
    Console.WriteLine(options["--topology"] is null ? $"Cores: {machine.Cores}, sharing one memory queue.\n" : $"{machine}\n");
    Console.WriteLine(curve);
    return 0;
}
catch (Exception error) when (error is FormatException or ArgumentException or InvalidOperationException or OverflowException
    or IOException or UnauthorizedAccessException)
{
    string message = error is ArgumentException bad ? bad.Message.Replace($" (Parameter '{bad.ParamName}')", "") : error.Message;
    Console.Error.WriteLine(message.Replace("ContentionFit.Fit", "--runs"));
    return 1;
}

static (JobDemands Demands, string Origin) Demands(Options options, MachineTopology machine)
{
    if (options["--runs"] is string runs)
    {
        var fit = ContentionFit.Fit(machine, runs.Split(',').Select(run => run.Split('=') is [var copies, var seconds]
            ? new MeasuredRun(Options.Parse<int>("--runs", copies), Options.Parse<double>("--runs", seconds))
            : throw new FormatException($"--runs: '{run}' is not copies=seconds.")));
        return (fit.Demands, fit.ToString());
    }
    if (options.File is null)
    {
        var builtIn = ContentionExamples.Westmere(jobs: 1).Groups[0].Demands;
        return (builtIn, $"Built-in profile: MBench on a Westmere-EP (Bardhan and Menascé, 2015). Try --help.\n\n{builtIn}");
    }

    var reports = PerfStat.Read(options.File);
    int chosen = options.Count("--report") ?? 1;
    if (chosen > reports.Length) throw new ArgumentException($"--report is {chosen}, but {options.File} has only {reports.Length}.");
    var iostat = options["--iostat"] is string path ? Iostat.Read(path) : null;
    double? elapsed = options["--elapsed"] is string text ? Options.Parse<double>("--elapsed", text) : null;
    var solo = reports[chosen - 1].ToSoloRun(iostat?.Disks, elapsed);
    List<string> lines = [solo.ToString(), .. iostat?.Warnings ?? []];
    if (reports.Length > 1) lines.Add($"This is report {chosen} of {reports.Length}; --report picks another.");
    return (solo.Demands, string.Join('\n', lines));
}

internal sealed class Options
{
    private static readonly string[] OfFile =
        ["--iostat", "--report", "--elapsed"], Known = ["--cores", "--topology", "--jobs", "--runs", .. OfFile];

    private readonly Dictionary<string, string> values = [];

    public Options(string[] args)
    {
        for (int i = 0; i < args.Length; i++)
        {
            if (!args[i].StartsWith('-') && File is null) File = args[i];
            else if (!Known.Contains(args[i])) throw new ArgumentException($"'{args[i]}' is not an option. Try --help.");
            else if (i + 1 == args.Length || !values.TryAdd(args[i], args[++i]))
                throw new ArgumentException("Give each option once, with a value. Try --help.");
        }
        if (this["--cores"] is not null && this["--topology"] is not null)
            throw new ArgumentException("Give --cores or --topology, not both.");
        if (File is not null && this["--runs"] is not null) throw new ArgumentException("Give a perf file or --runs, not both.");
        if (File is null && OfFile.FirstOrDefault(values.ContainsKey) is string orphan)
            throw new ArgumentException($"{orphan} needs a perf file.");
    }

    public string? File { get; }

    public string? this[string name] => values.GetValueOrDefault(name);

    public static T Parse<T>(string name, string text) where T : System.Numerics.INumber<T> =>
        T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value > T.Zero
            ? value
            : throw new FormatException($"{name}: '{text}' is not a {(typeof(T) == typeof(int) ? "whole " : "")}number above 0.");

    public int? Count(string name) => this[name] is string text ? Parse<int>(name, text) : null;
}
