namespace R2Bandit;

/// <summary>Chooses the quickest players that follow a policy.</summary>
internal static class Casting
{
    public static IPlayers Players(
        SimulationPlan plan, Policy policy, SolvedPolicy solved, CancellationToken cancellation)
    {
        var (arms, batch) = (plan.Arms, plan.Options.Batch);
        bool bernoulli = ArmSet.Family(arms) == BeliefKind.Beta;
        if (batch == 1 && policy is { Kind: PolicyKind.Thompson, Improvements: 0 })
            return bernoulli ? new BetaThompsonPlayers(arms) : new GaussianThompsonPlayers(arms);

        bool tracksIds = policy is { Kind: PolicyKind.Ids, Improvements: 0 } && ClosedForms.Census(arms).Unknowns > 1;
        return new SoloPlayers(Solo, cancellation);

        Player Solo() =>
            batch > 1 ? new BatchPlayer(arms, solved.Allocator, batch, plan.Horizon)
            : tracksIds && arms.Length > 2 ? new GridIdsPlayer(arms)
            : tracksIds && bernoulli ? new BetaPairIdsPlayer(arms)
            : new AllocatorPlayer(arms, solved.Allocator);
    }
}
