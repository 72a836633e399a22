using System.Runtime.InteropServices;

namespace PerfModels.ForkJoin;

/// <summary>Jobs that stand side by side at a resource and are alike.</summary>
/// <param name="Sub">Their sub-class.</param>
/// <param name="Left">The unfinished threads of each; at parallel queues, one bit for each unfinished branch.</param>
/// <param name="Count">How many jobs.</param>
internal readonly record struct JobRun(int Sub, int Left, int Count);

/// <summary>A state of the Markov chain, in a form that can be changed. Jobs that are neither here nor routed are thinking.</summary>
internal sealed class ChainState(ForkJoinNetwork network)
{
    private readonly List<int> code = [];

    /// <summary>Whose turn it is at each round-robin router.</summary>
    public int[] Turns { get; } = new int[network.Turns];

    /// <summary>The jobs at resources: by resource, then in order of arrival.</summary>
    public List<JobRun> Runs { get; } = [];

    public SubClass SubOf(int run) => network.SubClasses[Runs[run].Sub];

    /// <summary>The first run after <paramref name="first"/> that is at another resource.</summary>
    public int EndOfQueue(int first)
    {
        int end = first + 1;
        while (end < Runs.Count && SubOf(end).Resource == SubOf(first).Resource) end++;
        return end;
    }

    /// <summary>The first run of a queue of which some threads must wait. Order among the runs before it does not matter.</summary>
    public int EndOfAdmitted(int first, int end)
    {
        var resource = SubOf(first).Resource;
        long threads = 0;
        for (int run = first; run < end; run++)
        {
            threads += (long)Runs[run].Left * Runs[run].Count;
            bool admitted = resource.Discipline switch
            {
                Discipline.Sharing => true,
                Discipline.InOrder => threads <= resource.Servers,
                Discipline.OneClass => SubOf(run).ClassIndex == SubOf(first).ClassIndex,
                _ => false,
            };
            if (!admitted) return run;
        }
        return end;
    }

    public long JobsAtNode(int node) => Runs.Where((_, run) => SubOf(run).Resource.NodeIndex == node).Sum(run => (long)run.Count);

    public void Arrive(SubClass sub)
    {
        int place = Runs.Count, left = sub.Step.Kind == StepKind.Branches ? 0 : sub.Threads;
        while (place > 0 && SubOf(place - 1).Resource.Index > sub.Resource.Index) place--;
        for (int i = 0; i < sub.Step.BranchDemands.Length; i++) left |= sub.Step.BranchDemands[i] > 0 ? 1 << i : 0;
        Runs.Insert(place, new(sub.Index, left, 1));
    }

    /// <summary>
    /// Leaves the job at <paramref name="position"/> in a run with <paramref name="left"/> to do; with 0 it is taken out.
    /// </summary>
    public void Advance(int run, int position, int left)
    {
        var old = Runs[run];
        Runs.RemoveAt(run);
        if (position + 1 < old.Count) Runs.Insert(run, old with { Count = old.Count - position - 1 });
        if (left != 0) Runs.Insert(run, new(old.Sub, left, 1));
        if (position > 0) Runs.Insert(run, old with { Count = position });
    }

    public void Decode(ReadOnlySpan<int> encoded)
    {
        encoded[..Turns.Length].CopyTo(Turns);
        Runs.Clear();
        Runs.AddRange(MemoryMarshal.Cast<int, JobRun>(encoded[Turns.Length..]));
    }

    /// <summary>The same numbers for any two states that behave alike. They are valid until the next call.</summary>
    public ReadOnlySpan<int> Encode()
    {
        MergeNeighbours();
        for (int first = 0, end; first < Runs.Count; first = end)
        {
            end = EndOfQueue(first);
            CollectionsMarshal.AsSpan(Runs)[first..EndOfAdmitted(first, end)].Sort((a, b) => (a.Sub, a.Left).CompareTo((b.Sub, b.Left)));
        }
        MergeNeighbours();
        code.Clear();
        code.AddRange(Turns);
        code.AddRange(MemoryMarshal.Cast<JobRun, int>(CollectionsMarshal.AsSpan(Runs)));
        return CollectionsMarshal.AsSpan(code);
    }

    private void MergeNeighbours()
    {
        for (int run = Runs.Count - 1; run > 0; run--)
        {
            if (Runs[run].Sub != Runs[run - 1].Sub || Runs[run].Left != Runs[run - 1].Left) continue;
            Runs[run - 1] = Runs[run] with { Count = Runs[run].Count + Runs[run - 1].Count };
            Runs.RemoveAt(run);
        }
    }
}
