using System.Runtime.CompilerServices;

namespace R2Bandit.TwoArms;

/// <summary>The two inner loops, compiled for one policy, one loss and one vector width.</summary>
internal abstract class Kernels
{
    public abstract bool ReadsChance { get; }

    public static Kernels For(PolicyKind kind, double power, VectorWidth width) =>
        Lanes.Run(width, new Choice(kind, power));

    public abstract void Plane(in PlaneWork work, int layer, Keep keep);

    public abstract void Rim(in RimWork work, int layer);

    /// <summary>Takes a martingale back over one pull of the first arm, in place.</summary>
    public abstract void Average(Span<double> afterWin, ReadOnlySpan<double> afterLoss, double mean);

    private sealed class Choice(PolicyKind kind, double power) : IVectorJob<Kernels>
    {
        public Kernels Run<T>()
            where T : struct, ILanes<T> =>
            power == 2 ? With<T, SquaredLoss<T>>(new()) : With<T, PowerLoss<T>>(new(power));

        private Kernels With<T, TLoss>(TLoss loss)
            where T : struct, ILanes<T>
            where TLoss : struct, ILoss<T> => kind switch
            {
                PolicyKind.Thompson => new Compiled<T, EvaluateThompson<T>, TLoss>(loss),
                PolicyKind.Ids => new Compiled<T, EvaluateIds<T>, TLoss>(loss),
                _ => new Compiled<T, Optimise<T>, TLoss>(loss),
            };
    }

    private sealed class Compiled<T, TRule, TLoss>(TLoss loss) : Kernels
        where T : struct, ILanes<T>
        where TRule : struct, IRule<TRule, T>
        where TLoss : struct, ILoss<T>
    {
        private readonly TLoss loss = loss;

        public override bool ReadsChance => TRule.ReadsChance;

        public override void Plane(in PlaneWork work, int layer, Keep keep)
        {
            if (layer == 0)
                Plane<TRule>(work, keep);
            else
                Plane<Improve<T>>(work, keep);
        }

        public override void Rim(in RimWork work, int layer)
        {
            if (layer == 0)
                RimKernel.Run<T, TRule, TLoss>(work, layer, loss);
            else
                RimKernel.Run<T, Improve<T>, TLoss>(work, layer, loss);
        }

        [MethodImpl(Lanes.Hot)]
        public override void Average(Span<double> afterWin, ReadOnlySpan<double> afterLoss, double mean)
        {
            T weight = mean;
            for (int at = 0; at < afterWin.Length; at += T.Count)
                Shares.Average(T.Load(in afterLoss[at]), T.Load(in afterWin[at]), weight).Store(ref afterWin[at]);
        }

        private void Plane<TChosen>(in PlaneWork work, Keep keep)
            where TChosen : struct, IRule<TChosen, T>
        {
            if (keep == Keep.Values)
                PlaneKernel.Run<T, TChosen, TLoss, KeepValues>(work, loss, T.Count);
            else if (keep == Keep.Extras)
                PlaneKernel.Run<T, TChosen, TLoss, KeepExtras>(work, loss, T.Count);
            else
                PlaneKernel.Run<T, TChosen, TLoss, KeepEverything>(work, loss, T.Count);
        }
    }
}
