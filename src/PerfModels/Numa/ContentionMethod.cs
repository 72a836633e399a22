namespace PerfModels.Numa;

/// <summary>A way to predict run times on a shared machine. The paper is Bardhan and Menascé (2015), doi:10.1109/TC.2014.2361511.</summary>
public enum ContentionMethod
{
    /// <summary>
    /// The paper's two layers, memory beneath cores and disks, joined so that no resource works above its capacity. It solves the model
    /// exactly for one group, and for several while no job waits for a core.
    /// </summary>
    Layered,

    /// <summary>
    /// Algorithm 1 for one group, and Algorithms 3 and 4 for several, as printed. It needs unbound jobs and one domain with cores. With
    /// more jobs than cores and light I/O it can exceed the memory's capacity, which the result then reports.
    /// </summary>
    AsPrinted,

    /// <summary>For comparison: jobs wait for cores and disks, but never for memory.</summary>
    NoContention,

    /// <summary><see cref="NoContention"/> by Seidmann's approximation, the comparison that the paper describes.</summary>
    NoContentionSeidmann,
}
