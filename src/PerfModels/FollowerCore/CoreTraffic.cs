namespace PerfModels.FollowerCore;

/// <summary>What one core, or several together, asked of the levels below the first. Requests include write-backs.</summary>
/// <param name="L2Requests">Requests at the second level.</param>
/// <param name="LlcRequests">Requests at the last level.</param>
/// <param name="MemoryReads">Reads of main memory.</param>
/// <param name="MemoryWrites">Writes to main memory.</param>
/// <param name="MemoryBytes">The bytes of both.</param>
/// <param name="MemoryReadCycles">The cycles from leaving the last level to the data's return, summed over the reads.</param>
public readonly record struct CoreTraffic(
    long L2Requests, long LlcRequests, long MemoryReads, long MemoryWrites, long MemoryBytes, long MemoryReadCycles)
{
    /// <summary>The mean cycles of a read of main memory, queueing included; 0 where there was none.</summary>
    public double MemoryLatencyCycles => (double)MemoryReadCycles / Math.Max(MemoryReads, 1);

    internal CoreTraffic Plus(CoreTraffic other) =>
        new(
            L2Requests + other.L2Requests,
            LlcRequests + other.LlcRequests,
            MemoryReads + other.MemoryReads,
            MemoryWrites + other.MemoryWrites,
            MemoryBytes + other.MemoryBytes,
            MemoryReadCycles + other.MemoryReadCycles);
}
