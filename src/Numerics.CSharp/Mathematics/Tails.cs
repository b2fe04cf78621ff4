namespace R2Bandit.Mathematics;

/// <summary>A distribution of θ, seen from a point x.</summary>
/// <param name="Below">P(θ ≤ x).</param>
/// <param name="Above">P(θ > x).</param>
/// <param name="Shortfall">E (x − θ)₊.</param>
/// <param name="Excess">E (θ − x)₊.</param>
/// <param name="Covariance">Cov(θ, 1{θ > x}).</param>
internal readonly record struct Tails(double Below, double Above, double Shortfall, double Excess, double Covariance)
{
    /// <summary>The tails of −θ at −x.</summary>
    public Tails Mirrored() => new(Above, Below, Excess, Shortfall, Covariance);

    /// <summary>The tails of a Gaussian at a point that lies the given offset above its mean.</summary>
    public static Tails OfGaussian(double offset, double deviation)
    {
        if (offset > 0)
            return OfGaussian(-offset, deviation).Mirrored();
        double z = offset / deviation;
        var (below, density) = (Normal.Cdf(z), Normal.Density(z));
        double shortfall = deviation * Normal.ExpectedExcess(z, below, density);
        return new Tails(below, 1 - below, shortfall, shortfall - offset, deviation * density);
    }
}
