using System.Collections.Concurrent;

namespace PerfModels.Placement;

/// <summary>Scratch objects for any number of threads. It allocates only when more are in use at once than ever before.</summary>
internal sealed class ScratchPool<T>(Func<T> create) where T : class
{
    private readonly ConcurrentQueue<T> spare = new();

    public T Rent() => spare.TryDequeue(out var item) ? item : create();

    public void Return(T item) => spare.Enqueue(item);
}
