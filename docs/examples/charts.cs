#:project ../../src/PerfModels.Charts/PerfModels.Charts.csproj
// Draws the manual's charts, and writes a validation report.
//
//   dotnet run charts.cs               into a new temporary folder
//   dotnet run charts.cs -- FOLDER     into that folder
using PerfModels.Bfo;
using PerfModels.Caches;
using PerfModels.Charts;
using PerfModels.Mva;
using PerfModels.Numa;
using PerfModels.Power;
using PerfModels.Validation;

try
{
    string folder = (args is [string path, ..] ? Directory.CreateDirectory(path) : Directory.CreateTempSubdirectory("charts-")).FullName;
    void Save(string name, ResultChart chart) => File.WriteAllText(Path.Combine(folder, name), chart.ToSvg());

    ResultChart chart = ContentionExamples.Westmere(18).Curve().ToChart();
    File.WriteAllText(Path.Combine(folder, "time-breakdown.svg"), chart.ToSvg());

    var network = new QueueingNetwork(
        [JobClass.Closed("users", population: 30, thinkTime: 1)],
        [Station.Queue("cpu", [0.1]), Station.Queue("disk", [0.08])]);
    Save("throughput.svg", network.Curve().ToChart());

    // Made-up slowdowns: each row is a job, and each column its neighbour.
    var matrix = new InterferenceMatrix(["web", "db", "encode", "build", "train"], new double?[,]
    {
        { 1.08, 1.20, 1.11, null, 1.30 },
        { 1.12, 1.33, 1.20, 1.26, 1.51 },
        { 1.04, 1.10, null, 1.09, 1.16 },
        { null, 1.18, 1.11, 1.15, 1.28 },
        { 1.08, 1.23, 1.13, 1.17, 1.36 },
    });
    Save("interference.svg", matrix.Complete().ToChart());

    var trace = new SyntheticTrace { ColdBytes = 256 << 10 }.Generate(seed: 1);
    Save("miss-curve.svg", MissRatioCurve.Measure(trace).ToChart());

    var runs = PowerExamples.SyntheticRuns(workloads: 12);
    var dvfs = new DvfsAnalysis(new CoreType("Cortex-A15", PowerExamples.CortexA15, runs));
    Save("dvfs.svg", dvfs.ToChart("w01").WithTitle("What a deadline costs"));

    // A made-up simulator that is too quick, but charges 100 ns too much for each bus access (0x19).
    var simulated = runs.Select(run => run with { Time = run.Time * (0.8 + 100e-9 * run.Rates["0x19"]), Power = null });
    var report = ValidationReport.Compare(runs, simulated);
    File.WriteAllText(Path.Combine(folder, "validation.html"), report.ToHtmlPage());
    Save("error-by-workload.svg", report.ToChart());

    Console.WriteLine($"The charts and validation.html are in {folder}");
    return 0;
}
catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}
