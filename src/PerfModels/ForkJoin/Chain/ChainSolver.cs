using System.Runtime.InteropServices;
using PerfModels.Numerics;

namespace PerfModels.ForkJoin;

/// <summary>Builds a model's Markov chain, solves it, and averages over its states.</summary>
internal static class ChainSolver
{
    private const int MostBranches = 31;

    public static ForkJoinResult Solve(
        ForkJoinModel model, ForkJoinChainOptions options, IProgress<int>? progress, CancellationToken cancellationToken)
    {
        var network = model.Network;
        RefuseUnsupported(network);
        RefuseIfPlainlyTooLarge(network, options.MaxStates);
        var space = new StateSpace(network, options.MaxStates, progress, cancellationToken);
        var steady =
            new MarkovChain(space.States.Count, CollectionsMarshal.AsSpan(space.Moves)).Solve(options.MaxIterations, cancellationToken);
        return new(model, ForkJoinMethod.MarkovChain, Average(network, space, steady.Probabilities))
        {
            IsExact = steady.Converged,
            Converged = steady.Converged,
            States = space.States.Count,
            Warnings = steady.Converged ? [] : ["The chain's probabilities did not settle; raise ForkJoinChainOptions.MaxIterations."],
        };
    }

    private static void RefuseUnsupported(ForkJoinNetwork network)
    {
        foreach (var owner in network.Classes.Where(owner => owner.HasJobs))
        {
            if (owner.IsOpen) throw Unsupported($"The {owner.Owner} is open");
            if (owner.ThinkTime > 0 && !owner.Distribution.IsExponential)
                throw Unsupported($"The think time of {owner.Owner} is {owner.Distribution}");
        }
        foreach (var sub in network.SubClasses.Where(sub => sub.IsUsed))
        {
            if (!sub.Step.Distribution.IsExponential) throw Unsupported($"The time of step '{sub.Name}' is {sub.Step.Distribution}");
            if (sub.Step.BranchDemands.Length > MostBranches)
                throw new NotSupportedException(
                    Invariant($"Step '{sub.Name}' has over {MostBranches} branches, too many for a Markov chain. Use Solve or Simulate."));
        }

        static NotSupportedException Unsupported(string what) =>
            new($"{what}, and the Markov chain needs closed classes with exponential times. Use Solve or Simulate.");
    }

    // A lower bound that spares the search: each job or thread gives a state, and a CPU holds any mix of its jobs' thread counts.
    private static void RefuseIfPlainlyTooLarge(ForkJoinNetwork network, int maxStates)
    {
        foreach (var sub in network.SubClasses.Where(sub => sub.IsUsed))
        {
            int jobs = sub.Class.Population;
            bool anyMix = sub.Resource.Discipline == Discipline.Sharing && sub.Class.Flows.IsEmpty;
            double states = sub.Step.Kind == StepKind.Branches ? Math.Pow(2, sub.Threads) - 1 : sub.Threads;
            for (int i = 1; anyMix && i < jobs && states > 1 && states <= maxStates; i++) states *= (sub.Threads + i) / (i + 1.0);
            if (Math.Round(Math.Max(states, jobs)) > maxStates) throw StateSpace.TooMany(Math.Max(states, jobs), maxStates);
        }
    }

    private static Measures Average(ForkJoinNetwork network, StateSpace space, ImmutableArray<double> probabilities)
    {
        var means = new Measures(network);
        var state = new ChainState(network);
        var services = new List<ChainService>();
        for (int s = 0; s < probabilities.Length; s++)
        {
            state.Decode(space.States[s]);
            AddJobs(state, probabilities[s], means);
            ChainService.List(state, services);
            foreach (var service in services)
            {
                var sub = state.SubOf(service.Run);
                double busyShare = service.Busy / network.Resources[service.Resource].Servers;
                means.Utilization(service.Resource, sub.ClassIndex) += probabilities[s] * busyShare;
                if (service.Left == 0) means.Visits(sub.Index) += probabilities[s] * service.Rate;
            }
        }
        foreach (var (s, classIndex, rate) in space.Finishes) means.Throughput(classIndex) += probabilities[s] * rate;

        // So far steps hold mean jobs and visits a second; Little's law turns them into seconds and visits per job.
        foreach (var sub in network.SubClasses.Where(sub => means.Throughput(sub.ClassIndex) > 0))
        {
            means.Visits(sub.Index) /= means.Throughput(sub.ClassIndex);
            means.ResponseTime(sub.ClassIndex) += means.StepTime(sub.Index) /= means.Throughput(sub.ClassIndex);
        }
        return means.AddUp(network);
    }

    private static void AddJobs(ChainState state, double probability, Measures means)
    {
        for (int run = 0; run < state.Runs.Count; run++)
        {
            var sub = state.SubOf(run);
            int resource = sub.Resource.Index, left = state.Runs[run].Left;
            double jobs = probability * state.Runs[run].Count;
            means.StepTime(sub.Index) += jobs;
            means.Jobs(resource, sub.ClassIndex) += jobs;
            if (sub.Step.Kind != StepKind.Branches) means.Threads(resource, sub.ClassIndex) += jobs * left;
            for (int i = 0; i < sub.Step.BranchDemands.Length; i++) means.Jobs(resource + 1 + i, sub.ClassIndex) += jobs * (left >> i & 1);
        }
    }
}
