using System.Runtime.InteropServices;
using PerfModels.Numerics;

namespace PerfModels.ForkJoin;

/// <summary>Every state that a closed network can reach, found breadth first, and the moves between them.</summary>
internal sealed class StateSpace
{
    private const int StatesPerReport = 4096;

    private readonly ForkJoinNetwork network;
    private readonly int maxStates;
    private readonly Dictionary<int[], int>.AlternateLookup<ReadOnlySpan<int>> numbers =
        new Dictionary<int[], int>(new CodeComparer()).GetAlternateLookup<ReadOnlySpan<int>>();

    private readonly ChainState next;

    public StateSpace(ForkJoinNetwork network, int maxStates, IProgress<int>? progress, CancellationToken cancellationToken)
    {
        (this.network, this.maxStates, next) = (network, maxStates, new(network));
        StartJobsThatNeverThink();
        NumberOfNext();
        var state = new ChainState(network);
        var services = new List<ChainService>();
        for (int from = 0; from < States.Count; from++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (from % StatesPerReport == 0) progress?.Report(States.Count);
            state.Decode(States[from]);
            ChainService.List(state, services);
            AddStarts(from, state);
            foreach (var service in services) AddFinish(from, state.SubOf(service.Run), service);
        }
    }

    public List<int[]> States { get; } = [];

    public List<MarkovTransition> Moves { get; } = [];

    /// <summary>The rate at which jobs of a class finish in a state, where it is not 0.</summary>
    public List<(int State, int Class, double Rate)> Finishes { get; } = [];

    public static LimitExceededException TooMany(double states, int limit) =>
        new("or more states", states, limit, "Use Solve or Simulate, or raise ForkJoinChainOptions.MaxStates.");

    private void StartJobsThatNeverThink()
    {
        foreach (var (r, owner) in network.Classes.Index().Where(entry => entry.Item.ThinkTime == 0))
        {
            for (int job = 0; job < owner.Population; job++)
            {
                Take(network.Entries[r], Choices(network.Entries[r])[0].Choice);
                next.Encode();
            }
        }
    }

    private void AddStarts(int from, ChainState state)
    {
        for (int r = 0; r < network.Classes.Length; r++)
        {
            int thinking = network.Classes[r].Population;
            for (int run = 0; run < state.Runs.Count; run++) thinking -= state.SubOf(run).ClassIndex == r ? state.Runs[run].Count : 0;
            if (thinking == 0) continue;
            next.Decode(States[from]);
            Route(from, r, network.Entries[r], thinking / network.Classes[r].ThinkTime);
        }
    }

    private void AddFinish(int from, SubClass sub, ChainService service)
    {
        next.Decode(States[from]);
        next.Advance(service.Run, service.Position, service.Left);
        if (service.Left == 0) Route(from, sub.ClassIndex, sub.Exit, service.Rate);
        else Moves.Add(new(from, NumberOfNext(), service.Rate));
    }

    // Adds a move for each place that the job now missing from `next` may go to.
    private void Route(int from, int classIndex, Router router, double rate)
    {
        int[]? before = router.Targets.Length > 1 ? [.. next.Encode()] : null;
        foreach (var (choice, probability) in Choices(router))
        {
            if (before is not null) next.Decode(before);
            bool finished = Take(router, choice);
            if (finished) Finishes.Add((from, classIndex, rate * probability));
            if (finished && network.Classes[classIndex].ThinkTime == 0)
                Route(from, classIndex, network.Entries[classIndex], rate * probability);
            else Moves.Add(new(from, NumberOfNext(), rate * probability));
        }
    }

    private (int Choice, double Probability)[] Choices(Router router)
    {
        if (router.Targets.Length == 1) return [(0, 1)];
        if (router.Policy == RoutingPolicy.RoundRobin) return [(next.Turns[router.Turn], 1)];
        if (router.Policy != RoutingPolicy.ShortestQueue) return [.. router.Probabilities.Index()];
        long[] jobs = Array.ConvertAll(router.Targets, target => next.JobsAtNode(network.SubClasses[target].Resource.NodeIndex));
        long fewest = jobs.Min();
        double share = 1.0 / jobs.AsSpan().Count(fewest);
        return [.. jobs.Index().Where(node => node.Item == fewest).Select(node => (node.Index, share))];
    }

    // Returns true if the choice ends the job.
    private bool Take(Router router, int choice)
    {
        if (router.Policy == RoutingPolicy.RoundRobin) next.Turns[router.Turn] = (choice + 1) % router.Targets.Length;
        if (router.Targets[choice] == Router.End) return true;
        next.Arrive(network.SubClasses[router.Targets[choice]]);
        return false;
    }

    private int NumberOfNext()
    {
        var code = next.Encode();
        if (numbers.TryGetValue(code, out int number)) return number;
        if (States.Count == maxStates) throw TooMany(maxStates + 1.0, maxStates);
        States.Add([.. code]);
        return numbers.Dictionary[States[^1]] = States.Count - 1;
    }

    private sealed class CodeComparer : IEqualityComparer<int[]>, IAlternateEqualityComparer<ReadOnlySpan<int>, int[]>
    {
        public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

        public bool Equals(ReadOnlySpan<int> alternate, int[] other) => alternate.SequenceEqual(other);

        public int GetHashCode(int[] obj) => GetHashCode(obj.AsSpan());

        public int GetHashCode(ReadOnlySpan<int> alternate)
        {
            var hash = new HashCode();
            hash.AddBytes(MemoryMarshal.AsBytes(alternate));
            return hash.ToHashCode();
        }

        public int[] Create(ReadOnlySpan<int> alternate) => [.. alternate];
    }
}
