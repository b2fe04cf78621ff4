/// Everything that a proof may take as given. A proof lists those that it drew on, each after "given that".
/// docs/methods/proofs.md says where each is applied, and what checks it.
[<RequireQualifiedAccess>]
module internal R2Bandit.Verification.Given

// The four rules.

let tower: string =
    "a pull leaves E f(θ) unchanged on average, as it does a mean, a chance of being the best, E max θ and a regret \
     (tower rule)"

let potential: string =
    "a policy's squared regret is at most Φ if Φ ≥ 0 and r(q)² + Σ q_k next_k(Φ) ≤ Φ at every belief (potential rule)"

let witness: string = "one instance proves that there is one (witness rule)"

let derivative: string =
    "a function with a positive derivative increases, and has one root where it changes sign (derivative rule)"

// Definitions, and conditions on the prior.

let finiteMeans: string = "the prior has finite means"

let finiteVariances: string = "the prior has finite variances"

let bellman: string =
    "R2's value solves the Bellman equation, and is finite here and after a pull (definition)"

let leastValue: string = "R2's value is the least that any policy has (definition)"

let evaluation: string =
    "a policy's value is not negative, and is its cost now plus its expected value afterwards (definition)"

let improvement: string =
    "an improvement step minimises r(q)² + q·F with the old policy's values (definition)"

let finiteValues: string = "each value that the claim rests on is finite"

let belowTruncation: string = "the prior is below the truncation"

let hasValue: string =
    "the claim has a value: no divisor is zero, and no root or logarithm is outside its domain"

let finiteAverages: string =
    "each part of what `next` averages has a finite average"

// Textbook lemmas.

let transport: string =
    "a σ-sub-Gaussian mean moves by at most σ√(2·KL) (Donsker–Varadhan lemma, checked by proposition-1/transport)"

let mutualInformation: string =
    "the expected fall in entropy is the mutual information (lemma, checked by proposition-1/information)"

let cauchySchwarz: string =
    "(E Σ r)² ≤ T · E Σ r² over T rounds (Cauchy–Schwarz lemma, checked by regret-bound/cauchy)"

let jensen: string =
    "a convex function's average is at least its value at the average (Jensen's lemma, checked by regret/jensen)"

let totalVariance: string =
    "a variance is at least the part that the best arm explains (lemma of total variance, checked by ids/total-variance)"

let betaChance: string =
    "P(θ1 > θ2) moves with each shape by the overlap over that shape (lemma, checked by closed-forms/chance)"

let normalPair: string =
    "two Gaussian arms have the spec's closed forms in Φ and φ (lemma, checked by closed-forms/quadrature)"

let normalMoments: string =
    "a standard normal variable has the moments 1, 0, 1, 0, 3, … (lemma, checked by closed-forms/moments)"

let countMoments: string =
    "a Gamma arm's next count has the factorial moments E θ, E θ², … (lemma, checked by closed-forms/moments)"

let contest: string =
    "each Beta, Gaussian or Gamma arm can be the best, and ties have no chance (lemma)"

// Bounds.

let rates: string = "a rate θ lies between 0 and 1, so that θ² ≤ θ (bound)"

let positiveMeans: string = "a Gamma arm's mean reward is positive (bound)"

let normalBounds: string =
    "0 < φ < 0.398942280402, 0 < Φ < 1, Φ(−z) = 1 − Φ(z), φ(−z) = φ(z), Φ(z) − 1/2 has the sign of z, and \
     φ(z) + zΦ(z) > 0 (bounds)"

let normalSeries: string =
    "Φ and φ of a number lie between two partial sums of their Taylor series (bounds)"

let normalSlopes: string = "Φ′ = φ and φ′(z) = −z φ(z) (lemma)"

let expBounds: string =
    "exp x > 0, exp x ≥ 1 + x, and exp x − 1 has the sign of x (bounds)"

let logBounds: string = "1 − 1/x ≤ log x ≤ x − 1 (bounds)"

let piBounds: string = "3.14159265 < π < 3.14159266 (bounds)"
