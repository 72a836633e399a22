namespace PerfModels.ForkJoin;

/// <summary>What a step of a <see cref="Workload"/> does.</summary>
public enum StepKind
{
    /// <summary>One thread runs on the CPU.</summary>
    Serial,

    /// <summary>Several threads run on the CPU, and the step ends with the last.</summary>
    Parallel,

    /// <summary>Several threads run on the GPU, and the step ends with the last.</summary>
    Gpu,

    /// <summary>One request goes to the I/O device.</summary>
    Io,

    /// <summary>One task goes to each of the node's parallel queues, and the step ends with the last.</summary>
    Branches,
}
