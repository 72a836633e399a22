using PerfModels.Mva;

namespace PerfModels.Numa;

/// <summary>How well part of a prediction was solved.</summary>
internal readonly record struct Outcome(bool IsExact, bool Converged)
{
    public static Outcome Exact => new(IsExact: true, Converged: true);

    public static implicit operator Outcome(MvaStatus status) => new(status.IsExact, status.Converged);

    public Outcome And(Outcome other) => new(IsExact && other.IsExact, Converged && other.Converged);
}
