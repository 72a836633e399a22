#:project ../../src/PerfModels.Formats/PerfModels.Formats.csproj

// Simulates copies of one program on the machine of the Follower Core paper, with followers and with every core in detail.
// Usage: dotnet run followercore.cs [TRACE [CORES]]
using System.Globalization;
using PerfModels;
using PerfModels.Caches;
using PerfModels.FollowerCore;
using PerfModels.Formats;

int cores = 4;
if (args.Length > 2 || (args.Length == 2 && !(int.TryParse(args[1], CultureInfo.InvariantCulture, out cores) && cores is >= 1 and <= 1024)))
{
    Console.Error.WriteLine("Usage: followercore.cs [TRACE [CORES]], with a Lackey, din or ChampSim trace and 1 to 1024 cores.");
    return 2;
}

try
{
    MemoryTrace trace = args.Length > 0 ? TraceFile.Read(args[0]) : new SyntheticTrace().Generate(seed: 1);
    MulticoreDesign machine = FollowerCoreExamples.Table1;

    CacheResult counts = machine.Caches.Simulate(trace);
    CoreStatistics alone = machine.Simulate([new MainCore(trace)]).Cores[0];
    FollowerComparison comparison = machine.Compare([new MainCore(trace, followers: cores - 1)]);

    Console.WriteLine(string.Join("\n\n", machine, counts, alone, alone.ToDemands(), comparison));
    Console.WriteLine($"\nSlowdown of {machine.SimulatePair(trace, beside: trace)}");
    return 0;
}
catch (Exception error)
    when (error is InputFormatException or IOException or UnauthorizedAccessException or ArgumentException or InvalidOperationException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}
