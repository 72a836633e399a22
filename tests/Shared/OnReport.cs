namespace PerfModels.Testing;

/// <summary>Handles each report at once, where <see cref="Progress{T}"/> would post it to another thread.</summary>
internal sealed class OnReport<T>(Action<T> handle) : IProgress<T>
{
    public void Report(T value) => handle(value);
}
