using R2Bandit.Beliefs;

namespace R2Bandit;

/// <summary>Writes one number for each arm: a policy's shares, or a measure of information.</summary>
/// <remarks>It is called from many threads at once. It must keep no state, and not keep the situation.</remarks>
public delegate void PolicyRule(Situation now, Span<double> result);

/// <summary>All that a policy can see when it chooses. Only what it asks for is computed.</summary>
public sealed class Situation
{
    internal Situation(JointBelief belief) => Belief = belief;

    /// <summary>Each arm's belief, with its pulls and total reward.</summary>
    public ReadOnlySpan<Belief> Arms => Belief.Arms;

    /// <summary>Which arm is best, what each arm costs and what each arm teaches.</summary>
    public PosteriorSummary Summary => Belief.Summarize();

    /// <summary>The pulls made so far in this run, so 0 in the first round.</summary>
    /// <exception cref="BanditInputException">The policy did not declare that it depends on the round.</exception>
    public long Round => Played ?? throw Undeclared("the round", PolicyTraits.DependsOnRound);

    /// <summary>The number of rounds in the whole run.</summary>
    /// <exception cref="BanditInputException">The policy did not declare that it needs a horizon.</exception>
    public int Horizon => Rounds ?? throw Undeclared("the horizon", PolicyTraits.NeedsHorizon);

    /// <summary>The run's source of random numbers, which the simulation's seed fixes.</summary>
    /// <exception cref="BanditInputException">The policy is being solved, not played.</exception>
    public Random Random => Source?.Invoke() ?? throw new BanditInputException(
        "The policy draws random numbers, so its shares are not defined. Simulate it, or prepare it and call Choose.");

    internal JointBelief Belief { get; }

    internal long? Played { get; set; }

    internal int? Rounds { get; init; }

    /// <summary>Whether the run starts at its prior, as an evaluation does, and has no past.</summary>
    internal bool StartsAtPrior { get; init; }

    /// <summary>The pulls that the beliefs record, those from before the run among them.</summary>
    internal long RecordedPulls
    {
        get
        {
            long pulls = 0;
            foreach (ref readonly var arm in Arms)
                pulls += arm.Pulls;
            return pulls;
        }
    }

    /// <summary>t: the pulls so far. An experiment that is decided on has been running since its first pull.</summary>
    internal long Elapsed => StartsAtPrior ? Round : Math.Max(Round, RecordedPulls);

    /// <summary>The rounds still to play, this one among them.</summary>
    internal long Left => Horizon - Round;

    internal Func<Random>? Source { get; init; }

    /// <summary>The value that an arm's mean lies below with the given probability.</summary>
    /// <exception cref="BanditInputException">The probability is not strictly between 0 and 1.</exception>
    public double Quantile(int arm, double probability) => Belief.Quantile(arm, Posterior.CheckedLevel(probability));

    /// <summary>The beliefs, as a message names them.</summary>
    public override string ToString() => string.Join(' ', Arms.ToArray());

    private static BanditInputException Undeclared(string what, PolicyTraits trait) =>
        new($"The policy reads {what}, so it must be made with {nameof(PolicyTraits)}.{trait}.");
}
