#:project ../../src/PerfModels.Formats/PerfModels.Formats.csproj
#:project ../../src/PerfModels.Charts/PerfModels.Charts.csproj
// From traces to demands and pair slowdowns, to run times, to a placement, to its energy. Each result is the next model's input.
using PerfModels.Bfo;
using PerfModels.Caches;
using PerfModels.Charts;
using PerfModels.FollowerCore;
using PerfModels.Formats;
using PerfModels.Numa;
using PerfModels.Placement;
using PerfModels.Power;

// Three made-up programs. TraceFile.Read gives real ones.
MemoryTrace[] traces =
[
    new SyntheticTrace { Instructions = 100_000, ColdShare = 0.6 }.Generate(seed: 1, "scan"),
    new SyntheticTrace { Instructions = 100_000, ColdShare = 0.1 }.Generate(seed: 2, "index"),
    new SyntheticTrace { Instructions = 100_000, ColdShare = 0.001 }.Generate(seed: 3, "hash"),
];

// Simulate each alone, and each beside each other.
MulticoreDesign design = FollowerCoreExamples.Table1.With(dram: new DramDesign { Channels = 1 });
CoreStatistics[] alone = [.. traces.Select(trace => design.Simulate([new MainCore(trace)]).Cores[0])];
var matrix = InterferenceMatrix.Calibrate(from job in traces from beside in traces select design.SimulatePair(job, beside));

// The run times of one of each, on a machine with one memory queue.
var model = new ContentionModel(MachineTopology.SingleDomain(cores: 4), alone.Select(run => new JobGroup(run.Name, run.ToDemands())));
ContentionPrediction times = model.Predict();

// Made-up coefficients: 5 W, and the joules of each event. PowerModel.Fit finds real ones.
var power = new PowerModel([new(5), new(0.5e-9, new PowerEvent("instructions")), new(20e-9, new PowerEvent("memory_requests"))]);
var node = new NodeType("node", cores: 2, matrix) { Power = new NodePower(power.At(default), alone.Select(run => run.ToRun())) };

// Two of each on three nodes.
var jobs = from trace in traces from copy in "ab" select new PlacementJob($"{trace.Name}-{copy}", trace.Name);
PlacementPlan plan = new PlacementCluster(node, nodes: 3).Plan(jobs);

Console.WriteLine(string.Join("\n\n", matrix, times, plan));
Console.WriteLine(FormattableString.Invariant($"\nEnergy for a second of every job's work: {plan.After.Energy:F1} J"));

// Give a folder to keep the matrix and a picture of it.
if (args is [string folder])
{
    InterferenceFile.Write(Path.Combine(folder, "matrix.json"), matrix);
    File.WriteAllText(Path.Combine(folder, "matrix.svg"), matrix.ToChart().ToSvg());
}
