using R2Bandit;

double[] trueRates = [0.04, 0.06]; // Stands in for the world; the policy never sees it.
var random = new Random(1);

Belief[] arms = [Belief.FromBeta(1, 1), Belief.FromBeta(1, 1)];
SolvedPolicy policy = Solver.Prepare(arms, Policy.R2); // Solve once, then keep it.
double[] shares = new double[arms.Length];

for (int round = 0; round < 20_000; round++)
{
    policy.Allocate(arms, shares); // Ask.
    int arm = random.NextDouble() < shares[0] ? 0 : 1;
    double reward = random.NextDouble() < trueRates[arm] ? 1 : 0; // Observe.
    arms[arm] = arms[arm].Observe(reward); // Update.
}

Console.WriteLine($"Pulls: {arms[0].Pulls} and {arms[1].Pulls}");
Console.WriteLine($"Most pulled: arm {(arms[0].Pulls > arms[1].Pulls ? 1 : 2)}");
