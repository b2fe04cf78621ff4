namespace R2Bandit.Methods.TwoArms;

/// <summary>
/// All states with Low1 ≤ pulls of the first arm &lt; High1 and Low2 ≤ pulls of the second &lt; High2.
/// </summary>
internal readonly record struct Tile(int Low1, int High1, int Low2, int High2)
{
    public int Rows => High2 - Low2;

    /// <summary>Roughly the number of states, for reporting progress.</summary>
    public double Size => (High1 - Low1) * (High1 + Low1 + 1.0) * Rows * (High2 + Low2 + 1.0) / 4;

    /// <summary>Tiles are counted from the truncation inwards, in the order that values flow.</summary>
    public static Tile At(LatticeProblem problem, int index1, int index2)
    {
        int side = problem.TileSide;
        int high1 = problem.First.Depth - index1 * side;
        int high2 = problem.Second.Depth - index2 * side;
        return new Tile(Math.Max(0, high1 - side), high1, Math.Max(0, high2 - side), high2);
    }
}
