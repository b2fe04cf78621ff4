using R2Bandit;

double[] trueRates = [0.04, 0.06]; // Stands in for the world; the policy never sees it.
var random = new Random(1);

Belief[] arms = [Belief.FromBeta(1, 1), Belief.FromBeta(1, 1)];
SolvedPolicy policy = Solver.Prepare(arms, Policy.R2); // Solve once, then keep it.

for (int round = 0; round < 20_000; round++)
{
    int arm = policy.Choose(arms, random); // Ask.
    double reward = random.NextDouble() < trueRates[arm] ? 1 : 0; // Observe.
    arms[arm] = arms[arm].Observe(reward); // Update.
}

Console.WriteLine($"Pulls: {arms[0].Pulls} and {arms[1].Pulls}");
Console.WriteLine($"Most pulled: arm {(arms[0].Pulls > arms[1].Pulls ? 1 : 2)}");
