/// Poisson rewards, whose mean has a Gamma belief.
module internal R2Bandit.Spec.GammaFamily

open System
open MathNet.Numerics

let private logGamma (x: Real) : Real =
    if x.IsSymbolic then
        symbol $"log Γ({x})"
    else
        Real.ofFloat (SpecialFunctions.GammaLn(float x))

let private density (shape: Real) (rate: Real) (theta: Real) : Real =
    exp (shape * log (rate * theta) - rate * theta - logGamma shape) / theta

let private poissonMass (mean: Real) (reward: Real) : Real =
    exp (reward * log mean - mean - logGamma (reward + 1R))

let private negativeBinomialMass (shape: Real) (rate: Real) (reward: Real) : Real =
    let ways = logGamma (shape + reward) - logGamma shape - logGamma (reward + 1R)
    exp (ways + shape * log (rate / (rate + 1R)) - reward * log (rate + 1R))

/// The rewards on either side of the mean, out to where the chance of one is below 1e-30.
let private rewards (shape: Real) (rate: Real) : (Real * Real) list =
    let outwards (start: int) (step: int) =
        Seq.initInfinite (fun index -> start + step * index)
        |> Seq.takeWhile (fun reward -> reward >= 0)
        |> Seq.map (fun reward -> negativeBinomialMass shape rate (Real.ofInt reward), Real.ofInt reward)
        |> Seq.takeWhile (fun (chance, _) -> float chance > 1e-30)
        |> List.ofSeq

    if float (shape / rate) > 1e6 || float rate < 1e-4 then
        invalidArg (nameof rate) $"{Gamma(shape, rate)} has too many likely rewards to list."

    let middle = int (float (shape / rate))
    let listed = List.rev (outwards middle -1) @ outwards (middle + 1) 1

    // Log-gamma's rounding is mostly common to the chances, so dividing by their sum removes it.
    let total = List.sumBy fst listed
    [ for chance, reward in listed -> chance / total, reward ]

/// The chances that a Gamma(a, 1) variable is below and above e^u. The smaller one keeps its digits.
let private tails (a: float) (u: float) : float * float =
    if u < -30.0 then
        let below = exp (a * u - SpecialFunctions.GammaLn(a + 1.0))
        below, 1.0 - below
    else
        SpecialFunctions.GammaLowerRegularized(a, exp u), SpecialFunctions.GammaUpperRegularized(a, exp u)

/// The axis is log θ.
let private axis (a: float) (b: float) : Axis =
    let spread = sqrt ((1.0 + 1.0 / a) / a)

    let pointAt (logTheta: float) =
        // Beyond this the density is zero, and θ would overflow.
        let u = min (logTheta + log b) 300.0

        let density, below =
            exp (a * u - exp u - SpecialFunctions.GammaLn a), fst (tails a u)

        {
            Theta = exp u / b
            Density = density
            Below = below
            MeanBelow = if below > 0.0 then (a - density / below) / b else 0.0
        }

    {
        At = pointAt
        Place = fun theta -> log (max theta 0.0)
        Centre = log ((a + 1.0) / b)
        Finest = min spread 1.0
        Reach = 40.0 * spread
    }

let law (shape: Real) (rate: Real) : ILaw =
    { new ILaw with
        member _.Family = "Gamma"
        member _.Parameters = [ shape; rate ]
        member _.With parameters = Gamma(parameters[0], parameters[1])
        member _.Positive = [ shape; rate ]
        member _.Mean = shape / rate
        member _.Variance = shape / rate ** 2R
        member _.Count = rate

        member _.Allows reward =
            reward >= 0R && Double.IsInteger(float reward)

        member _.Update reward = Gamma(shape + reward, rate + 1R)

        member this.Sharpened pulls =
            Gamma(shape + pulls * this.Mean, rate + pulls)

        member _.Density theta = density shape rate theta
        member _.Likelihood(theta, reward) = poissonMass theta reward
        member _.Predictive reward = negativeBinomialMass shape rate reward
        member _.Rewards = rewards shape rate
        // A Poisson tail is heavier than any Gaussian one.
        member _.SubGaussianVariance = Real.infinity
        member _.Axis = Some(axis (float shape) (float rate))
    }

/// The law of θ weighted by θ itself, which is called size-biased.
let sizeBiased (arm: Arm) : Arm =
    match arm with
    | Gamma(shape, rate) -> Gamma(shape + 1R, rate)
    | _ -> arm

/// P(X < x) for X ~ Beta(a, b), given x and 1 − x. It is a binomial tail, and so exact, for small whole shapes.
let private betaBelow (a: Real) (b: Real) (x: Real, rest: Real) : Real =
    match a, b with
    | Real.Whole m, Real.Whole n when m + n <= 40 ->
        let trials = m + n - 1

        List.sum
            [
                for wins in m..trials do
                    let k, others = Real.ofInt wins, Real.ofInt (trials - wins)

                    x ** k * rest ** others
                    / (Real.ofInt (trials + 1) * Special.betaFunction (k + 1R) (others + 1R))
            ]
    | _ ->
        // Near 1, x has lost the digits of 1 − x.
        match 1.0 - SpecialFunctions.BetaRegularized(float b, float a, float rest) with
        | chance when x > rest && chance > (if float rest < 1e-6 then 1e-3 else 0.5) -> Real.ofFloat chance
        | _ -> Real.ofFloat (SpecialFunctions.BetaRegularized(float a, float b, float x))

/// P(θ > θ′) for two arms. With X and X′ each a mean times its rate, X′/(X + X′) has a Beta law.
let above (arm: Arm) (other: Arm) : Real =
    let tailsAt (shape: Real) (rate: Real) (value: Real) =
        tails (float shape) (log (max 0.0 (float (rate * value))))

    match arm, other with
    | Gamma(a, b), Gamma(c, d) -> betaBelow c a (d / (b + d), b / (b + d))
    | Known value, Gamma(shape, rate) -> Real.ofFloat (fst (tailsAt shape rate value))
    | Gamma(shape, rate), Known value -> Real.ofFloat (snd (tailsAt shape rate value))
    | _ -> invalidArg (nameof arm) $"{arm} and {other} are not a Gamma arm with a Gamma or known one."
