namespace R2Bandit.Experiments.Cells;

/// <summary>A number's value under each decimal mark: 1,234 is 1234 under one and 1.234 under the other.</summary>
internal readonly record struct WrittenNumber(double Point, double Comma)
{
    public WrittenNumber(double value)
        : this(value, value)
    {
    }

    public double this[DecimalMark mark] => mark == DecimalMark.Point ? Point : Comma;
}
