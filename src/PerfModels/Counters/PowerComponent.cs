namespace PerfModels;

/// <summary>The part of a predicted power that is due to one cause.</summary>
/// <param name="Name">The event, or "static" for the power that no event causes.</param>
/// <param name="Power">The part. It is negative where a fit has made one event correct another.</param>
public readonly record struct PowerComponent(string Name, double Power);
