namespace PerfModels.FollowerCore;

/// <summary>Main memory: channels of banks that leave their last row open. The defaults are DDR4-2400. Immutable and thread-safe.</summary>
/// <remarks>Consecutive lines go to consecutive channels. A hash of the row, and the core, pick the first channel and the bank.</remarks>
public sealed record DramDesign
{
    private const double Cycles17 = 17 / 1.2e9;

    /// <summary>Independent channels. The default is 8.</summary>
    public int Channels { get; init => field = Require.InRange(value, 1, 256, name: nameof(Channels)); } = 8;

    /// <summary>Banks in each channel. The default is 16.</summary>
    public int Banks { get; init => field = Require.InRange(value, 1, 256, name: nameof(Banks)); } = 16;

    /// <summary>The size of a row in bytes. The default is 8 KiB.</summary>
    public int RowBytes { get; init => field = Require.InRange(value, 64, 1 << 20, name: nameof(RowBytes)); } = 8192;

    /// <summary>
    /// The peak bytes a second of one channel, from 1e6 to 1e13. The default is 19.2e9: 2400 million transfers of 8 bytes.
    /// </summary>
    public double ChannelBandwidth
    {
        get;
        init => field = value is >= 1e6 and <= 1e13
            ? value
            : throw Require.OutOfRange(nameof(ChannelBandwidth), of: null, value, "from 1e6 to 1e13 bytes a second");
    } = 19.2e9;

    /// <summary>CL: seconds from a command on an open row to its data. The default is 14.2 ns.</summary>
    public double ColumnTime { get; init => field = Seconds(value, nameof(ColumnTime)); } = Cycles17;

    /// <summary>tRCD: seconds to open a row. The default is 14.2 ns.</summary>
    public double ActivateTime { get; init => field = Seconds(value, nameof(ActivateTime)); } = Cycles17;

    /// <summary>tRP: seconds to close a row. The default is 14.2 ns.</summary>
    public double PrechargeTime { get; init => field = Seconds(value, nameof(PrechargeTime)); } = Cycles17;

    /// <summary>Seconds that the interconnect and the controller add to a read. The default is 30 ns.</summary>
    public double ControllerTime { get; init => field = Seconds(value, nameof(ControllerTime)); } = 30e-9;

    /// <summary>Writes that can wait in each channel before the caches are held up. The default is 32.</summary>
    public int WriteQueue { get; init => field = Require.InRange(value, 1, 4096, name: nameof(WriteQueue)); } = 32;

    /// <summary>The peak bytes a second of all channels.</summary>
    public double PeakBandwidth => Channels * ChannelBandwidth;

    private static double Seconds(double value, string name) =>
        value is >= 0 and <= 1e-4
            ? value
            : throw Require.OutOfRange(name, of: null, value, "from 0 to 1e-4 seconds (a nanosecond is 1e-9)");
}
