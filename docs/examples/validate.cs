#:project ../../src/PerfModels.Formats/PerfModels.Formats.csproj
// Finds where a simulator's error comes from, and checks a new version of it against the old.
//
//   dotnet run validate.cs                                       made-up runs
//   dotnet run validate.cs -- HARDWARE SIMULATOR [NEW_VERSION]   exits with 2 if the new version is worse
//
// Each is a table of runs. A simulator may also be a folder that holds WORKLOAD/stats.txt from gem5.
// Add Mapping=FILE to match events whose names differ, and Model=FILE (.json or .params) for the errors in power and energy.
using PerfModels;
using PerfModels.Formats;
using PerfModels.Power;
using PerfModels.Validation;

try
{
    List<string> paths = [.. args];
    string? mappingPath = TakeOption(paths, "Mapping="), modelPath = TakeOption(paths, "Model=");
    if (args.Length > 0 && paths.Count is < 2 or > 3)
        throw new ArgumentException("Give HARDWARE SIMULATOR [NEW_VERSION] [Mapping=FILE] [Model=FILE], or no arguments.");
    WorkloadRun[][] runs = args.Length > 0 ? [.. paths.Select(Read)] : MadeUpRuns();
    PowerModel? model = args.Length == 0 ? PowerExamples.CortexA15 : modelPath is null ? null : ReadModel(modelPath);
    ValidationOptions options = new()
    {
        Mapping = mappingPath is null ? null : EventMappingFile.Read(mappingPath),
        Power = model is null ? null : run => model.Predict(run).Components,
    };

    var report = ValidationReport.Compare(runs[0], runs[1], options);
    Console.WriteLine(report);
    if (runs.Length < 3) return 0;

    var versions = new VersionComparison(report, ValidationReport.Compare(runs[0], runs[2], options));
    Console.WriteLine($"\n{versions}");
    return versions.Passed ? 0 : 2;
}
catch (Exception error) when (error is InputFormatException or ArgumentException or LimitExceededException
    or IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}

static string? TakeOption(List<string> arguments, string prefix)
{
    string? found = arguments.Find(argument => argument.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));
    if (found is not null) arguments.Remove(found);
    return found?[prefix.Length..];
}

static PowerModel ReadModel(string path) =>
    path.EndsWith(".params", StringComparison.OrdinalIgnoreCase) ? GemStoneParamsFile.Read(path) : PowerModelFile.Read(path);

static WorkloadRun[] Read(string path)
{
    if (Directory.Exists(path))
    {
        string[] files = Directory.GetFiles(path, "stats.txt", SearchOption.AllDirectories);
        return files.Length > 0
            ? [.. files.Order(StringComparer.Ordinal).Select(ReadGem5)]
            : throw new ArgumentException($"{path} holds no stats.txt.");
    }
    var table = RunTable.Read(path);
    foreach (string warning in table.Warnings) Console.WriteLine($"{path}: {warning}");
    return [.. table.Runs];
}

static WorkloadRun ReadGem5(string path)
{
    var stats = Gem5Stats.Read(path);
    foreach (string warning in stats.Warnings) Console.WriteLine($"{path}: {warning}");
    if (stats.Dumps.Length > 1) Console.WriteLine($"{path}: There are several dumps, and the first was used.");
    return stats.Dumps[0].ToRun(new FileInfo(path).Directory?.Name ?? path);
}

// The simulator charges 150 ns too much for each bus access (0x19), and its next version 20 ns.
static WorkloadRun[][] MadeUpRuns()
{
    WorkloadRun[] hardware = [.. PowerExamples.SyntheticRuns(workloads: 16)];
    return [hardware, [.. hardware.Select(run => Simulate(run, 150e-9))], [.. hardware.Select(run => Simulate(run, 20e-9))]];

    static WorkloadRun Simulate(WorkloadRun run, double penalty)
    {
        double slowdown = 1 + penalty * run.Rates["0x19"];
        var rates = run.Rates.Events.Select(name => name == "0x11" ? run.Rates[name] : run.Rates[name] / slowdown);
        return run with { Time = run.Time * slowdown, Rates = run.Rates.WithValues([.. rates]), Power = null };
    }
}
