namespace PerfModels.Formats;

/// <summary>One report of iostat.</summary>
/// <param name="IsFirst">Whether it opens a run of iostat, and so covers the time since boot unless <c>-y</c> was given.</param>
/// <param name="Devices">The devices that it lists.</param>
internal sealed record IostatReport(bool IsFirst, ImmutableArray<DeviceLoad> Devices);

/// <summary>
/// A device's requests a second, and the fraction of the time that it was busy. Unlike service times, these can be averaged.
/// </summary>
internal sealed record DeviceLoad(string Name, double Requests, double Busy);
