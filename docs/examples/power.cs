#:project ../../src/PerfModels.Formats/PerfModels.Formats.csproj
// Chooses events, fits a power model and predicts with it.
//
//   dotnet run power.cs                                  made-up runs
//   dotnet run power.cs -- RUNS.csv [Option=value]...    a table with a measured power in each row
//
// The options are Workload, Frequency, Voltage, Power, Energy, Time, CountTime and Cluster, as in RunTableOptions;
// Counters=N, the budget; and Save=MODEL.json.
using System.Globalization;
using PerfModels;
using PerfModels.Formats;
using PerfModels.Power;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
try
{
    var options = Options(args.Skip(1));
    var runs = args.Length > 0 ? Read(args[0], options) : [.. PowerExamples.SyntheticRuns()];
    if (!int.TryParse(options.GetValueOrDefault("Counters", "7"), out int counters))
        throw new ArgumentException($"Counters is '{options["Counters"]}'; it must be a whole number.");

    var selection = EventSelection.Run(runs, new() { MaxCounters = counters });
    PowerModel model = selection.Fit.Model;
    Console.WriteLine($"{selection}\n\n{model.Predict(runs[^1])}");
    if (options.TryGetValue("Save", out string? path)) PowerModelFile.Write(path, model);

    if (args.Length == 0)
    {
        var scaling = new DvfsAnalysis(new CoreType("A15", model, runs));
        Console.WriteLine($"\n{scaling}\n\nLeast energy within 30 s: {scaling.LowestEnergy("w01", deadline: 30)}");
    }
    return 0;
}
catch (Exception error) when (error is InputFormatException or ArgumentException or LimitExceededException
    or IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}

static Dictionary<string, string> Options(IEnumerable<string> arguments)
{
    string[] known = ["Workload", "Frequency", "Voltage", "Power", "Energy", "Time", "CountTime", "Cluster", "Counters", "Save"];
    Dictionary<string, string> options = new(StringComparer.OrdinalIgnoreCase);
    foreach (string argument in arguments)
    {
        if (argument.Split('=', 2) is not [string name, string value] || !known.Contains(name, options.Comparer))
            throw new ArgumentException($"'{argument}' is not Option=value. The options are {string.Join(", ", known)}.");
        options[name] = value;
    }
    return options;
}

static WorkloadRun[] Read(string path, Dictionary<string, string> options)
{
    var table = RunTable.Read(path, new()
    {
        Workload = options.GetValueOrDefault("Workload"),
        Frequency = options.GetValueOrDefault("Frequency"),
        Voltage = options.GetValueOrDefault("Voltage"),
        Power = options.GetValueOrDefault("Power"),
        Energy = options.GetValueOrDefault("Energy"),
        Time = options.GetValueOrDefault("Time"),
        CountTime = options.GetValueOrDefault("CountTime"),
        Cluster = options.GetValueOrDefault("Cluster"),
    });
    Console.WriteLine($"{table}\n");
    return [.. table.Runs];
}
