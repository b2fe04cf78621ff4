namespace R2Bandit.Methods.TwoArms;

/// <summary>The values just outside a tile: a finished neighbour's, their mirror image, or a boundary's.</summary>
internal abstract unsafe class RowSource
{
    /// <summary>
    /// Writes one row's window for every stage, at the index of the second arm's wins. Each row is asked for once,
    /// after the rows that it depends on.
    /// </summary>
    public abstract void Read(int pulls1, int wins1, int pulls2, Window window, double* row, nint stageStride);

    /// <summary>Starts fetching one more of the coming rows, so that memory works while the kernel does.</summary>
    public virtual void Prefetch()
    {
    }
}
