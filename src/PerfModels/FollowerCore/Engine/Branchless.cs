using System.Runtime.CompilerServices;

namespace PerfModels.FollowerCore;

/// <summary>
/// Comparisons of times whose outcome is hard to predict. Within a loop, the JIT compiles <see cref="Math"/>'s to a branch.
/// </summary>
internal static class Branchless
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Min(long a, long b) => b + ((a - b) & ((a - b) >> 63));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Max(long a, long b) => a - ((a - b) & ((a - b) >> 63));
}
