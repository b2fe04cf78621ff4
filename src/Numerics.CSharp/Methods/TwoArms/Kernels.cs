using R2Bandit.Policies;

namespace R2Bandit.Methods.TwoArms;

/// <summary>The two inner loops, compiled for one policy, one loss and one vector width.</summary>
internal abstract class Kernels
{
    public abstract bool ReadsChance { get; }

    public static Kernels For(StageKind kind, double power, VectorWidth width) =>
        Lanes.Run(width, new Choice(kind, power));

    public abstract void Plane(in PlaneWork work, int stage, KernelOutput output);

    public abstract void Boundary(in BoundaryWork work, int stage);

    /// <summary>Takes a martingale back over one pull of the first arm, in place.</summary>
    public abstract void Average(Span<double> afterWin, ReadOnlySpan<double> afterLoss, double mean);

    private sealed class Choice(StageKind kind, double power) : IVectorJob<Kernels>
    {
        public Kernels Run<T>()
            where T : struct, ILanes<T> =>
            power == 2 ? With<T, SquaredLoss<T>>(new()) : With<T, PowerLoss<T>>(new(power));

        private Kernels With<T, TLoss>(TLoss loss)
            where T : struct, ILanes<T>
            where TLoss : struct, ILoss<T> => kind switch
            {
                StageKind.Thompson => new Compiled<T, EvaluateThompson<T>, TLoss>(loss),
                StageKind.Ids => new Compiled<T, EvaluateIds<T>, TLoss>(loss),
                StageKind.R2 => new Compiled<T, SolveR2<T>, TLoss>(loss),
                StageKind.Improvement => throw new ArgumentException("An improvement cannot be the first stage."),
            };
    }

    private sealed class Compiled<T, TRule, TLoss>(TLoss loss) : Kernels
        where T : struct, ILanes<T>
        where TRule : struct, IRule<TRule, T>
        where TLoss : struct, ILoss<T>
    {
        private readonly TLoss loss = loss;

        public override bool ReadsChance => TRule.ReadsChance;

        public override void Plane(in PlaneWork work, int stage, KernelOutput output)
        {
            if (stage == 0)
                Plane<TRule>(work, output);
            else
                Plane<Improve<T>>(work, output);
        }

        public override void Boundary(in BoundaryWork work, int stage)
        {
            if (stage == 0)
                BoundaryKernel.Run<T, TRule, TLoss>(work, stage, loss);
            else
                BoundaryKernel.Run<T, Improve<T>, TLoss>(work, stage, loss);
        }

        [MethodImpl(Lanes.Hot)]
        public override void Average(Span<double> afterWin, ReadOnlySpan<double> afterLoss, double mean)
        {
            T weight = mean;
            for (int at = 0; at < afterWin.Length; at += T.Count)
            {
                ShareArithmetic.Average(T.Load(in afterLoss[at]), T.Load(in afterWin[at]), weight).Store(
                    ref afterWin[at]);
            }
        }

        private void Plane<TChosen>(in PlaneWork work, KernelOutput output)
            where TChosen : struct, IRule<TChosen, T>
        {
            if (output == KernelOutput.Values)
                PlaneKernel.Run<T, TChosen, TLoss, ValuesOnly>(work, loss, T.Count);
            else if (output == KernelOutput.Differences)
                PlaneKernel.Run<T, TChosen, TLoss, WithDifferences>(work, loss, T.Count);
            else
                PlaneKernel.Run<T, TChosen, TLoss, WithShares>(work, loss, T.Count);
        }
    }
}
