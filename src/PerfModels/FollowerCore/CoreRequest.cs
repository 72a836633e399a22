namespace PerfModels.FollowerCore;

/// <summary>A request at the boundary between a core's first and second levels: what a follower's buffer holds.</summary>
/// <param name="Kind">Why it is made.</param>
/// <param name="Address">Its first byte, in the program's own address space.</param>
/// <param name="Cycle">When it is made, from 0 to 2^48.</param>
/// <param name="Thread">The logical core that it belongs to: 0 or 1.</param>
/// <param name="Size">Its bytes, from 1 to 4096. The default is a line of 64.</param>
public readonly record struct CoreRequest(RequestKind Kind, ulong Address, long Cycle, int Thread = 0, int Size = 64);
