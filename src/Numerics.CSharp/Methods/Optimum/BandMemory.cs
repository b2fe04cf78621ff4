namespace R2Bandit.Methods.Optimum;

/// <summary>
/// The memory of one sweep, in chunks of one size: blocks of every size come and go, and would leave half of a heap
/// in holes. The last chunk to be returned is the next to be used, while it is in cache.
/// </summary>
internal sealed unsafe class BandMemory(int horizon) : IDisposable
{
    private const int ChunksAtOnce = 32;

    private readonly Lock gate = new();
    private readonly Arena arena = new(horizon);
    private readonly Stack<nint> spare = new();

    // Vectors are loaded from any column of a row, and masked afterwards, so a row's length around it must be readable.
    private readonly int margin = horizon + 2 * Lanes.Most;

    public int ChunkLength => 4 * margin;

    public double* Rent()
    {
        lock (gate)
        {
            if (spare.Count == 0)
            {
                double* first = arena.Allocate(ChunksAtOnce * ChunkLength + 2 * margin) + margin;
                for (int chunk = 0; chunk < ChunksAtOnce; chunk++)
                    spare.Push((nint)(first + chunk * ChunkLength));
            }

            return (double*)spare.Pop();
        }
    }

    public void Return(List<nint> chunks)
    {
        lock (gate)
        {
            foreach (nint chunk in chunks)
                spare.Push(chunk);
        }
    }

    public void Dispose() => arena.Dispose();
}
