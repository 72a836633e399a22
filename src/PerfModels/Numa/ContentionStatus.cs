namespace PerfModels.Numa;

/// <summary>How a prediction was reached.</summary>
/// <param name="Method">The method that made it.</param>
/// <param name="IsExact">Whether it solves that method's model exactly. The model itself only approximates a real machine.</param>
/// <param name="Converged">False if an iteration stopped short of its fixed point.</param>
/// <param name="ExceedsCapacity">
/// Whether it has a resource work faster than it can, so that the times are too short. Only <see cref="ContentionMethod.AsPrinted"/> does.
/// </param>
public readonly record struct ContentionStatus(ContentionMethod Method, bool IsExact, bool Converged, bool ExceedsCapacity);
