namespace PerfModels.Mva;

/// <summary>How a solution was reached.</summary>
/// <param name="Method">The method that made it; never <see cref="MvaMethod.Automatic"/>.</param>
/// <param name="Converged">False if an approximation stopped at <see cref="MvaOptions.MaxIterations"/>, short of its fixed point.</param>
public readonly record struct MvaStatus(MvaMethod Method, bool Converged)
{
    /// <summary>Whether the solution is exact but for rounding.</summary>
    public bool IsExact => Method.IsExact;

    /// <summary>The status of a result made of two solutions: the less accurate method, and converged if both are.</summary>
    internal MvaStatus And(MvaStatus other) => new(Method > other.Method ? Method : other.Method, Converged && other.Converged);

    internal string Describe() =>
        (Method == MvaMethod.Exact ? "Method: exact." : $"Method: {Method} ({(IsExact ? "exact" : "approximate")}).")
        + (Converged ? "" : " It did not converge: raise MvaOptions.MaxIterations, or try another method.");
}
