namespace PerfModels.Testing;

internal static class Allocation
{
    /// <summary>Managed bytes that one warm call allocates on this thread.</summary>
    /// <remarks>The least of a few rounds, because the runtime itself allocates now and then while it recompiles a method.</remarks>
    public static double BytesPerCall(Action call, int calls = 10)
    {
        long least = long.MaxValue;
        call();
        for (int round = 0; round < 5 && least > 0; round++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int i = 0; i < calls; i++) call();
            least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
        }
        return (double)least / calls;
    }
}
