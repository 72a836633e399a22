using PerfModels.Caches;

namespace PerfModels.FollowerCore;

/// <summary>The machine of Agarwal, Jones and Bhowmik (2019), doi:10.1145/3297663.3309678.</summary>
public static class FollowerCoreExamples
{
    /// <summary>
    /// Table 1: a 64 KiB L1I, a 32 KiB L1D and a 512 KiB L2 a core, an 8 MiB L3 for each four, and 8 channels of DDR-2400.
    /// </summary>
    /// <remarks>The paper gives no first-level ways, line size, latencies or core limits. Those here resemble AMD's Zen.</remarks>
    public static MulticoreDesign Table1 { get; } = new(new CacheHierarchy(
    [
        new("L1I", 64 << 10, ways: 4) { Contents = CacheContents.Instructions },
        new("L1D", 32 << 10, ways: 8) { Contents = CacheContents.Data },
        new("L2", 512 << 10, ways: 8) { LatencyCycles = 8 },
        new("L3", 8 << 20, ways: 16) { LatencyCycles = 27, SharedBy = 4 },
    ]));
}
