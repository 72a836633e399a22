namespace PerfModels.FollowerCore;

/// <summary>How much memory bandwidth one core uses, by Table 2 of Agarwal, Jones and Bhowmik (2019).</summary>
public enum BandwidthClass
{
    /// <summary>Below 0.5 GB/s.</summary>
    Low,

    /// <summary>From 0.5 to 2 GB/s. The paper ends this class at 1.5 and gives the gap no name.</summary>
    Medium,

    /// <summary>Above 2 GB/s.</summary>
    High,
}
