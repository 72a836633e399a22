namespace PerfModels.ForkJoin;

/// <summary>A machine: CPU cores, an I/O device, and perhaps a GPU or parallel queues. Immutable and thread-safe.</summary>
/// <remarks>A step with demand D takes D / speed seconds, so at speed 1 demands are in seconds.</remarks>
public sealed class ComputeNode
{
    /// <summary>The most cores in a CPU or a GPU.</summary>
    public const int MaxCores = 1 << 20;

    /// <summary>The most parallel queues in a node.</summary>
    public const int MaxParallelQueues = 1024;

    /// <summary>A node with no GPU.</summary>
    /// <param name="name">Its name, which workloads and flows use.</param>
    /// <param name="cores">NCores: how many threads run at once. Further threads share them equally. 0 means no CPU.</param>
    /// <param name="coreSpeed">CoreSpeed: the speed of each core.</param>
    /// <param name="ioSpeed">IOSpeed: the speed of the I/O device, which serves in order of arrival. 0 means no device.</param>
    public ComputeNode(string name, int cores, double coreSpeed = 1, double ioSpeed = 1)
    {
        Name = Require.Name(name);
        if (name is TaskFlow.Start or TaskFlow.End) throw new ArgumentException($"The node name '{name}' is kept for flows.", nameof(name));
        Cores = Require.InRange(cores, 0, MaxCores, Owner);
        CoreSpeeds = [Require.Positive(coreSpeed, Owner)];
        IoSpeed = Require.NonNegative(ioSpeed, Owner);
    }

    /// <summary>The node's name.</summary>
    public string Name { get; }

    /// <summary>The CPU's cores.</summary>
    public int Cores { get; private set; }

    /// <summary>The speed of each busy core while 1, 2, … cores are busy. The last entry holds beyond the list.</summary>
    public ImmutableArray<double> CoreSpeeds { get; private set; }

    /// <summary>The speed of the I/O device, or 0 if there is none.</summary>
    public double IoSpeed { get; }

    /// <summary>The GPU's cores, or 0 if there is no GPU.</summary>
    public int GpuCores { get; private set; }

    /// <summary>The speed of each GPU core.</summary>
    public double GpuCoreSpeed { get; private set; } = 1;

    /// <summary>Which threads may use the GPU at once.</summary>
    public GpuAdmission GpuAdmission { get; private set; }

    /// <summary>How many parallel queues serve <see cref="Workload.Branches"/> steps.</summary>
    public int ParallelQueues { get; private set; }

    private string Owner => $"node '{Name}'";

    /// <summary>A copy with another number of CPU cores.</summary>
    /// <param name="cores">0 or more.</param>
    public ComputeNode WithCores(int cores) => Copy(node => node.Cores = Require.InRange(cores, 0, MaxCores, Owner));

    /// <summary>A copy whose cores change speed with the load, as they do when they share a cache or a power budget.</summary>
    /// <param name="speeds">The speed of each busy core while 1, 2, … cores are busy. The last entry holds beyond the list.</param>
    public ComputeNode WithCoreSpeeds(params ReadOnlySpan<double> speeds)
    {
        Require.AtLeast(speeds.Length, 1, Owner, "The number of core speeds");
        ImmutableArray<double> copy = [.. Require.AllPositive(speeds, Owner)];
        return Copy(node => node.CoreSpeeds = copy);
    }

    /// <summary>A copy with a GPU.</summary>
    /// <param name="cores">NGPUCores. 0 means no GPU.</param>
    /// <param name="coreSpeed">GPUCoreSpeed: the speed of each GPU core.</param>
    /// <param name="admission">Which threads may use it at once.</param>
    public ComputeNode WithGpu(int cores, double coreSpeed = 1, GpuAdmission admission = GpuAdmission.ThreadPerCore) =>
        Copy(node =>
        {
            node.GpuCores = Require.InRange(cores, 0, MaxCores, $"the GPU of {Owner}");
            node.GpuCoreSpeed = Require.Positive(coreSpeed, $"the GPU of {Owner}");
            node.GpuAdmission = Require.Defined(admission);
        });

    /// <summary>A copy with parallel single-server queues of speed 1, such as disks or shards, each served in order of arrival.</summary>
    /// <param name="queues">How many.</param>
    public ComputeNode WithParallelQueues(int queues) =>
        Copy(node => node.ParallelQueues = Require.InRange(queues, 0, MaxParallelQueues, Owner));

    internal double SpeedAt(int busyCores) => CoreSpeeds[Math.Min(busyCores, CoreSpeeds.Length) - 1];

    private ComputeNode Copy(Action<ComputeNode> change)
    {
        var copy = (ComputeNode)MemberwiseClone();
        change(copy);
        return copy;
    }
}
