namespace PerfModels.ForkJoin;

/// <summary>Which threads the finite capacity region around a GPU lets in. The others wait in order of arrival.</summary>
public enum GpuAdmission
{
    /// <summary>At most one thread per GPU core, of any class (section 6 of the paper).</summary>
    ThreadPerCore,

    /// <summary>
    /// Any number of threads, all of one class, which share the cores (section 4). Nothing overtakes a waiting job, so no class starves.
    /// </summary>
    OneClass,
}
