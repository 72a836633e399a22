using System.Numerics;

namespace PerfModels.FollowerCore;

/// <summary>A core that only replays its main core's requests: in order, each no sooner than its delay after the original.</summary>
internal sealed class Follower(CorePort port, FollowerBuffer buffer, int delay)
{
    private long replayed;

    /// <summary>The requests in its buffer.</summary>
    public long Backlog => buffer.Added - replayed;

    public long NextCycle() => Backlog == 0 ? Agenda.Never : port.Earliest(buffer[replayed].Kind, buffer[replayed].Cycle + delay);

    /// <summary>Makes its next request, in the cycle that <see cref="NextCycle"/> gave.</summary>
    public void Replay(long cycle)
    {
        port.Issue(buffer[replayed], cycle);
        buffer.MarkReplayed(replayed++);
    }
}

/// <summary>
/// The FIFO buffers of one main core's followers. They hold the same requests, so they are one ring with a position each.
/// </summary>
internal sealed class FollowerBuffer(FollowerGroup group)
{
    private readonly (CoreRequest Request, int Unreplayed)[] ring =
        new (CoreRequest, int)[group.Count == 0 ? 0 : BitOperations.RoundUpToPowerOf2((uint)group.BufferCapacity)];

    private readonly int capacity = group.BufferCapacity;
    private int held;

    public int Followers { get; } = group.Count;

    public long Added { get; private set; }

    public bool IsFull => held == capacity;

    public ref readonly CoreRequest this[long position] => ref ring[position & (ring.Length - 1)].Request;

    public void Add(in CoreRequest request)
    {
        ring[Added++ & (ring.Length - 1)] = (request, Followers);
        held++;
    }

    public void MarkReplayed(long position) => held -= --ring[position & (ring.Length - 1)].Unreplayed == 0 ? 1 : 0;
}
