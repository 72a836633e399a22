namespace PerfModels.Numa;

/// <summary>Where a job's run time goes, in seconds.</summary>
/// <param name="Computing">Executing instructions.</param>
/// <param name="Memory">Being served by memory, local and remote.</param>
/// <param name="WaitingForMemory">Stalled behind other jobs' accesses.</param>
/// <param name="WaitingForCore">Ready to run, with no core free.</param>
/// <param name="InputOutput">At the disks, served or waiting.</param>
/// <param name="Delay">Asleep, or waiting on the network.</param>
public readonly record struct TimeBreakdown(
    double Computing, double Memory, double WaitingForMemory, double WaitingForCore, double InputOutput, double Delay)
{
    /// <summary>The run time: the sum of the parts.</summary>
    public double Total => Computing + Memory + WaitingForMemory + WaitingForCore + InputOutput + Delay;

    internal double OnCore => Computing + Memory + WaitingForMemory;

    internal TimeBreakdown Plus(double weight, in TimeBreakdown other) => new(
        Computing + weight * other.Computing, Memory + weight * other.Memory, WaitingForMemory + weight * other.WaitingForMemory,
        WaitingForCore + weight * other.WaitingForCore, InputOutput + weight * other.InputOutput, Delay + weight * other.Delay);

    internal TimeBreakdown Times(double factor) => default(TimeBreakdown).Plus(factor, this);
}
