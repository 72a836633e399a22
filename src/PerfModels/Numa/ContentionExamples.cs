namespace PerfModels.Numa;

/// <summary>The experiments of Bardhan and Menascé (2015), doi:10.1109/TC.2014.2361511, with the demands that they measured.</summary>
public static class ContentionExamples
{
    /// <summary>Table 3: MBench without I/O on the 4-core Sandy Bridge.</summary>
    /// <param name="jobs">How many copies run.</param>
    public static ContentionModel SandyBridge(int jobs) => MBench(cores: 4, new(core: 26.26, memory: 11.8), jobs);

    /// <summary>
    /// Table 3: MBench with I/O on the 4-core Sandy Bridge. The table's 34% stalled does not match its demands, which are kept.
    /// </summary>
    /// <inheritdoc cref="SandyBridge" path="/param"/>
    public static ContentionModel SandyBridgeWithDisk(int jobs) => MBench(cores: 4, new(core: 10.94, memory: 8.67, disk: 8.93), jobs);

    /// <summary>Table 3: MBench without I/O on the 12-core Westmere-EP.</summary>
    /// <inheritdoc cref="SandyBridge" path="/param"/>
    public static ContentionModel Westmere(int jobs) => MBench(cores: 12, new(core: 19.70, memory: 8.31), jobs);

    /// <summary>Table 3: MBench with I/O on the 12-core Westmere-EP.</summary>
    /// <inheritdoc cref="SandyBridge" path="/param"/>
    public static ContentionModel WestmereWithDisk(int jobs) => MBench(cores: 12, new(core: 20.16, memory: 8.88, disk: 0.8), jobs);

    /// <summary>Table 5, workload 1: three programs on a 12-core Xeon with local and remote memory.</summary>
    /// <param name="ubench">The copies of UBench.</param>
    /// <param name="mbench">The copies of MBench.</param>
    /// <param name="hbench">The copies of HBench.</param>
    public static ContentionModel Workload1(int ubench = 4, int mbench = 4, int hbench = 4) =>
        Mix(cores: 12, (Numa(7.08, 0.1), ubench), (Numa(14.7, 3.2), mbench), (Numa(26.55, 13.0), hbench));

    /// <summary>Table 5, workload 2: the same programs and machine with other demands.</summary>
    /// <inheritdoc cref="Workload1" path="/param"/>
    public static ContentionModel Workload2(int ubench = 4, int mbench = 4, int hbench = 4) =>
        Mix(cores: 12, (Numa(27.94, 0.43), ubench), (Numa(25.2, 5.4), mbench), (Numa(8.65, 2.3), hbench));

    /// <summary>
    /// Table 6: three programs with I/O on 4 cores. The table omits the memory demands, which follow from its stalled shares.
    /// </summary>
    /// <inheritdoc cref="Workload1" path="/param"/>
    public static ContentionModel WorkloadWithDisk(int ubench = 4, int mbench = 4, int hbench = 4) =>
        Mix(
            cores: 4, (Stalled(10.8, 0.03, disk: 0), ubench), (Stalled(22.3, 0.30, disk: 2.5), mbench),
            (Stalled(71.2, 0.50, disk: 4.0), hbench));

    private static JobDemands Numa(double core, double eachMemory) => new(core, eachMemory, remoteMemory: eachMemory);

    private static JobDemands Stalled(double core, double share, double disk) => new(core, core * share / (1 - share), disk);

    private static ContentionModel MBench(int cores, JobDemands demands, int jobs) =>
        new(MachineTopology.SingleDomain(cores), [new("MBench", demands, jobs)]);

    private static ContentionModel Mix(
        int cores, (JobDemands Demands, int Jobs) u, (JobDemands Demands, int Jobs) m, (JobDemands Demands, int Jobs) h) =>
        new(
            MachineTopology.SingleDomain(cores),
            [new("UBench", u.Demands, u.Jobs), new("MBench", m.Demands, m.Jobs), new("HBench", h.Demands, h.Jobs)]);
}
