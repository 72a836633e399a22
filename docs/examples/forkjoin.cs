#:project ../../src/PerfModels.Formats/PerfModels.Formats.csproj
// Builds the three systems of Cerotti et al. (Figures 2, 3 and 10), and sweeps the mix of CPU and GPU jobs.
//
//   dotnet run forkjoin.cs                   the paper's systems, with made-up demands
//   dotnet run forkjoin.cs -- MODEL.json     solves a saved model
using PerfModels;
using PerfModels.ForkJoin;
using PerfModels.Formats;

try
{
    if (args.Length > 1) throw new ArgumentException("Give one saved model, or no arguments.");
    if (args.Length == 1) Console.WriteLine(ForkJoinFile.Read(args[0]).Solve());
    else ShowThePapersSystems();
    return 0;
}
catch (Exception error) when (error is InputFormatException or ArgumentException or LimitExceededException or OverflowException
    or IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}

static void ShowThePapersSystems()
{
    var server = new ComputeNode("server", cores: 8).WithGpu(cores: 384);

    var singleThreaded =
        new ForkJoinModel([server], [TaskClass.Closed("jobs", 12, thinkTime: 1).Run("server", new Workload().Serial(2).Io(0.2))]);
    Console.WriteLine($"Figure 2: single-threaded jobs\n\n{singleThreaded.Solve().ToTables()[0]}\n");

    var render = new Workload().Io(0.05).Serial(0.2).Parallel(0.5, threads: 8);
    var cpuJobs = TaskClass.Closed("cpu", population: 3, thinkTime: 1).Run("server", render);
    var multiThreaded = new ForkJoinModel([server], [cpuJobs]);
    Console.WriteLine("Figure 3: multithreaded jobs, solved three ways\n");
    foreach (var result in new[] { multiThreaded.Solve(), multiThreaded.SolveMarkovChain(), multiThreaded.Simulate() })
        Console.WriteLine($"{result.ToTables()[0]}\n");

    var gpuJobs = TaskClass.Closed("gpu", population: 7, thinkTime: 1).Run("server", new Workload().Serial(0.3).Gpu(0.5, threads: 384));
    var withGpu = new ForkJoinModel([server], [cpuJobs, gpuJobs]);
    Console.WriteLine($"Figure 10: CPU and GPU jobs\n\n{withGpu.Network.ToMermaid()}");
    Console.WriteLine(new ResultTable(
        "Ten jobs, by the share that are CPU jobs",
        [new("Mix"), new("CPU job", "s", "F3"), new("GPU job", "s", "F3"), new("CPU utilisation", Format: "F3"),
            new("GPU utilisation", Format: "F3")],
        from cpu in Enumerable.Range(1, 9)
        let result = withGpu.WithPopulation("cpu", cpu).WithPopulation("gpu", 10 - cpu).Solve()
        select new TableCell[]
        {
            cpu / 10.0, result.Class("cpu").ResponseTime, result.Class("gpu").ResponseTime,
            result.Resource("server.cpu").Utilization, result.Resource("server.gpu").Utilization,
        }));
}
