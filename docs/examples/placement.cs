#:project ../../src/PerfModels/PerfModels.csproj

// Decides where jobs should run, from the slowdowns of their pairs. The folder orleans/ has the same inside a real host.
using PerfModels.Bfo;
using PerfModels.Placement;

InterferenceMatrix matrix = BfoExamples.Xeon.ToInterferenceMatrix();
var cluster = new PlacementCluster(new NodeType("xeon", cores: 3, matrix), nodes: 3);

string[] types = ["CALLF", "CALLF", "FFT", "FFT", "INT128", "INT128", "MPROD"];
PlacementPlan plan = cluster.Plan(types.Select((type, i) => new PlacementJob($"job-{i}", type)));
cluster.TryApply(plan);

var newcomer = new PlacementJob("newcomer", "MPROD");
Console.WriteLine(string.Join("\n\n", plan, cluster.Rank(newcomer), cluster.Explain(newcomer, "xeon-1")));
Console.WriteLine($"\nReserved {cluster.Reserve(newcomer)}");
