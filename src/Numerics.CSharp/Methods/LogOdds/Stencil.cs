namespace R2Bandit.Methods.LogOdds;

/// <summary>
/// Lagrange interpolation through the five nodes around the nearest, along each axis. For a step far shorter than the
/// spacing it becomes the central differences of fourth order, so close scenarios need no lumps of pulls.
/// </summary>
internal static class Stencil
{
    public const int Half = 2, Width = 2 * Half + 1;

    /// <summary>
    /// Writes the weights for a point that lies the given fractions of the spacing from its nearest node. The last axis
    /// runs fastest.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Weigh(ReadOnlySpan<double> fractions, Span<double> weights)
    {
        weights[0] = 1;
        int length = 1;
        foreach (double x in fractions)
        {
            double inner = x * x - 1, outer = x * x - 4;
            ReadOnlySpan<double> along =
            [
                x * inner * (x - 2) / 24, -x * outer * (x - 1) / 6, inner * outer / 4, -x * outer * (x + 1) / 6,
                x * inner * (x + 2) / 24,
            ];
            for (int at = length * Width - 1; at >= 0; at--)
                weights[at] = weights[at / Width] * along[at % Width];
            length *= Width;
        }
    }

    /// <summary>Where those weights' nodes lie from the nearest, in a box with the given strides.</summary>
    public static int[] Offsets(int[] strides) => strides.Aggregate(
        (int[])[0],
        (offsets, stride) =>
            [.. offsets.SelectMany(offset => Enumerable.Range(-Half, Width).Select(step => offset + step * stride))]);
}
