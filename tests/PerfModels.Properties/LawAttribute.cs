using System.Diagnostics.CodeAnalysis;
using FsCheck.Xunit;

namespace PerfModels.Properties;

/// <summary>A property checked on the same generated cases in every run. PERFMODELS_SEED, a whole number, picks other cases.</summary>
[AttributeUsage(AttributeTargets.Method)]
[SuppressMessage("Usage", "xUnit3003", Justification = "FsCheck's base attribute takes no source position.")]
public sealed class LawAttribute : PropertyAttribute
{
    public LawAttribute()
    {
        Replay = $"{Environment.GetEnvironmentVariable("PERFMODELS_SEED") ?? "1980"},7046029254386353131";
        QuietOnSuccess = true;
    }
}
