using System.Numerics;

namespace PerfModels.ForkJoin;

/// <summary>Threads that are being served in a state, and what the end of one of them does.</summary>
/// <param name="Run">The run of jobs that they belong to.</param>
/// <param name="Position">The place in the run of the job that advances.</param>
/// <param name="Left">What that job then has left; 0 if its step is over.</param>
/// <param name="Rate">Threads that end each second.</param>
/// <param name="Resource">The resource or branch that serves them.</param>
/// <param name="Busy">The servers that they occupy.</param>
internal readonly record struct ChainService(int Run, int Position, int Left, double Rate, int Resource, double Busy)
{
    /// <summary>Replaces the contents of <paramref name="services"/> with all that goes on in a state.</summary>
    public static void List(ChainState state, List<ChainService> services)
    {
        services.Clear();
        for (int first = 0, end; first < state.Runs.Count; first = end)
        {
            end = state.EndOfQueue(first);
            if (state.SubOf(first).Resource.Discipline == Discipline.Branches) ListBranches(state, first, end, services);
            else ListThreads(state, first, end, services);
        }
    }

    private static void ListThreads(ChainState state, int first, int end, List<ChainService> services)
    {
        var resource = state.SubOf(first).Resource;
        int admitted = state.EndOfAdmitted(first, end);
        long threads = 0;
        for (int run = first; run < admitted; run++) threads += (long)state.Runs[run].Left * state.Runs[run].Count;
        for (int run = first; run < admitted; run++)
        {
            double own = (double)state.Runs[run].Left * state.Runs[run].Count;
            Add(run, 0, own * resource.Rate(threads) / threads, own * Math.Min(threads, resource.Servers) / threads);
        }
        if (admitted == end || resource.Discipline != Discipline.InOrder) return;

        // The free servers take some whole jobs of the next run, and then part of one.
        var (whole, part) = Math.DivRem(resource.Servers - (int)threads, state.Runs[admitted].Left);
        if (whole > 0) Add(admitted, 0, whole * state.Runs[admitted].Left, whole * state.Runs[admitted].Left);
        if (part > 0) Add(admitted, whole, part, part);

        void Add(int run, int position, double speed, double busy) =>
            services.Add(new(run, position, state.Runs[run].Left - 1, speed / state.SubOf(run).ServiceTime, resource.Index, busy));
    }

    private static void ListBranches(ChainState state, int first, int end, List<ChainService> services)
    {
        int taken = 0;
        for (int run = first; run < end; run++)
        {
            var sub = state.SubOf(run);
            int left = state.Runs[run].Left;
            for (int free = left & ~taken; free != 0; free &= free - 1)
            {
                int branch = BitOperations.TrailingZeroCount(free);
                services.Add(new(run, 0, left & ~(1 << branch), 1 / sub.Step.BranchDemands[branch], sub.Resource.Index + 1 + branch, 1));
            }
            taken |= left;
        }
    }
}
