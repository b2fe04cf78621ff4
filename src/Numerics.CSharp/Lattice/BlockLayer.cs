namespace R2Bandit.Lattice;

/// <summary>
/// The blocks that have the same total of pulls, with some quantities over each. A layer depends on one neighbour
/// only, so its blocks can be worked on in any order, and a sweep keeps just two layers.
/// </summary>
internal sealed class BlockLayer
{
    private readonly Dictionary<int[], int> positions = new(Sequences<int>.Equality);
    private readonly List<BeliefBlock> blocks = [];
    private readonly List<int> starts = [0];
    private readonly double[] storage;

    /// <summary>Lays the quantities of each block out in the storage, which it neither clears nor copies.</summary>
    public BlockLayer(ArmAxis[] axes, int total, int quantities, double[] storage)
    {
        this.storage = storage;
        foreach (int[] pulls in Splits(axes, total))
        {
            positions[pulls] = blocks.Count;
            blocks.Add(new BeliefBlock(axes, pulls));
            starts.Add(checked(starts[^1] + quantities * blocks[^1].Size));
        }
    }

    public IReadOnlyList<BeliefBlock> Blocks => blocks;

    public ArraySegment<double> this[int position] =>
        new(storage, starts[position], starts[position + 1] - starts[position]);

    public ArraySegment<double> this[int[] pulls] => this[positions[pulls]];

    /// <summary>The memory that <see cref="NewStorage"/> takes: infinite if no array is long enough.</summary>
    public static double StorageBytes(double numbers) =>
        numbers <= Array.MaxLength ? 2 * sizeof(double) * numbers : double.PositiveInfinity;

    /// <summary>Room for two layers of up to so many numbers: even totals use one, and odd totals the other.</summary>
    public static double[][] NewStorage(double numbers) =>
        [GC.AllocateUninitializedArray<double>((int)numbers), GC.AllocateUninitializedArray<double>((int)numbers)];

    public int PositionOf(int[] pulls) => positions[pulls];

    /// <summary>Every way to share a total of pulls among the arms within their depths.</summary>
    private static List<int[]> Splits(ArmAxis[] axes, int total)
    {
        List<int[]> splits = [];
        int[] pulls = new int[axes.Length];
        Partition(0, total, axes.Sum(axis => (long)axis.Depth));
        return splits;

        void Partition(int arm, int left, long room)
        {
            if (arm == axes.Length)
            {
                if (left == 0)
                    splits.Add([.. pulls]);
                return;
            }

            room -= axes[arm].Depth;
            int most = Math.Min(left, axes[arm].Depth);
            for (pulls[arm] = (int)Math.Max(0, left - room); pulls[arm] <= most; pulls[arm]++)
                Partition(arm + 1, left - pulls[arm], room);
        }
    }
}
