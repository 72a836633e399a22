namespace PerfModels.FollowerCore;

/// <summary>The limits of an out-of-order core. The defaults resemble AMD's Zen. Immutable and thread-safe.</summary>
public sealed record CoreDesign
{
    /// <summary>The clock in hertz, from 1 MHz to 100 GHz. The default is 3 GHz.</summary>
    public double Frequency
    {
        get;
        init => field = value is >= 1e6 and <= 1e11
            ? value
            : throw Require.OutOfRange(nameof(Frequency), of: null, value, "from 1e6 to 1e11 hertz");
    } = 3e9;

    /// <summary>Instructions that enter, and that leave, the window in a cycle. Two threads share it. The default is 4.</summary>
    public int IssueWidth { get; init => field = Require.InRange(value, 1, 64, name: nameof(IssueWidth)); } = 4;

    /// <summary>Instructions in flight. Two threads get half each. The default is 192.</summary>
    public int WindowSize { get; init => field = Require.InRange(value, 2, 65_536, name: nameof(WindowSize)); } = 192;

    /// <summary>First-level misses and prefetches in flight (MSHRs), for instructions and data together. The default is 16.</summary>
    public int MissRegisters { get; init => field = Require.InRange(value, 1, 4096, name: nameof(MissRegisters)); } = 16;

    /// <summary>Writes on their way from the first level to the second. The default is 8.</summary>
    public int WriteBuffers { get; init => field = Require.InRange(value, 1, 4096, name: nameof(WriteBuffers)); } = 8;
}
