/// Section 3.1: the regret bound, its Hölder form, and Proposition 1.
module internal R2Bandit.Verification.BoundChecks

open R2Bandit.Spec
open R2Bandit.Spec.Beliefs
open R2Bandit.Spec.Regret
open R2Bandit.Spec.Thompson
open R2Bandit.Spec.Finiteness
open R2Bandit.Verification.Judge

let private withoutHorizon (((_, policy: Policy), horizon: int), prior: Belief) : Claim =
    cumulativeRegret policy horizon prior ** 2R
    <== poweredRegret 2R policy horizon prior

/// A truncated value bounds the regret of the rounds that the truncation covers.
let private truncatedBound (share: Real) (lattice: Lattice, prior: Belief as case) : Claim =
    let r2 = Truncated.optimal lattice
    Bounds.regretBound (share * r2.Value prior) r2.Policy (Lattices.covered case) prior

let private libraryBound (share: Real) (power: Real, (lattice: Lattice, prior: Belief as case)) : Claim =
    let horizon = Lattices.covered case

    let options =
        R2Bandit.RegretOptions(horizon, Truncation = lattice.Truncation, Power = float power)

    let value =
        Library.valueOf (Library.solve { lattice with Power = power } "r2" prior)

    Library.cumulativeRegret options "r2" prior
    <== Real.ofInt horizon ** (1R - 1R / power) * (share * value) ** (1R / power)

let private bounds: Check list =
    let tooSmall = [ "a fifth of the value", 1R / 5R ]

    let swappedExponents (power: Real, (((_, policy: Policy), horizon: int), prior: Belief)) =
        cumulativeRegret policy horizon prior
        <== (Real.ofInt horizon * poweredRegret power policy horizon prior) ** (1R / power)

    [
        check
            ("regret-bound/cauchy", exactly, 40)
            (plays (Priors.bernoulli 2))
            (fun (((_, policy), horizon), prior) -> Bounds.cauchyStep policy horizon prior)
            [ "the factor T dropped", withoutHorizon ]
        checkWith
            ("squared-regret/sum", rounding, 6)
            Lattices.roomy
            (fun factor (lattice, prior as case) ->
                let solved = Library.solved lattice "ts"

                Bounds.valueIsSumOverRounds
                    { solved with
                        Value = solved.Value >> (*) factor
                    }
                    (Lattices.covered case)
                    prior)
            1R
            [ "twice the value", 2R ]
        checkWith ("regret-bound/truncated", rounding, 10) Lattices.roomy truncatedBound 1R tooSmall
        checkWith
            ("regret-bound/library", rounding, 30)
            Lattices.roomy
            (fun share case -> libraryBound share (2R, case))
            1R
            tooSmall
        check
            ("holder-bound/floats", rounding, 60)
            (Cases.both Lattices.powers (plays (Priors.finiteRates 2)))
            (fun (power, (((_, policy), horizon), prior)) -> Bounds.holderBound power policy horizon prior)
            [ "T to the power 1/p", swappedExponents ]
        checkWith
            ("holder-bound/library", rounding, 30)
            (Cases.both Lattices.powers Lattices.roomy)
            libraryBound
            1R
            tooSmall
    ]

let private martingaleOf (chances: Belief -> Real list) (belief: Belief, q: Allocation) : Claim =
    afterRound (chances >> List.head) belief q === List.head (chances belief)

let private finiteness: Check list =
    let pullable =
        Priors.anyOf
            [
                Priors.upTo 3 Priors.finiteRates
                Priors.finiteRates 2
                Priors.wholeBeta 2
                Priors.beta 2
            ]

    let noiseAlone (belief: Belief) = Gaussians.subGaussianVariance belief

    let entropyAfter (belief: Belief) =
        afterRound (thompson >> entropy) belief (thompson belief)

    [
        check
            ("proposition-1/martingale", exactly, 60)
            (Cases.withAllocation (Priors.upTo 3 Priors.bernoulli))
            (fun (belief, q) -> Claim.All(eachArm belief (thompsonIsMartingale belief q)))
            [ "greedy in place of Thompson Sampling", martingaleOf Baselines.greedy ]
        theorem
            ("proposition-1/beta-martingales", exactly, 15)
            everyBetaPair
            (fun belief -> Claim.All(eachArm belief (Learning.beliefsAreMartingales belief)))
            [
                "the variance too",
                fun belief -> afterPull (variances >> List.head) belief 0 === (variances belief).Head
            ]
        check
            ("proposition-1/one-round", rounding, 150)
            (Priors.anyOf [ pullable; pullable; pullable; Priors.moderateGaussian 2 ])
            oneRoundBound
            [
                "the factor 2K dropped",
                fun belief ->
                    regret belief (thompson belief) ** 2R
                    <== noiseAlone belief * informationGain belief
            ]
        check
            ("proposition-1/entropy", rounding, 100)
            pullable
            gainIsEntropyDrop
            [
                "the entropy that remains, not the drop", fun belief -> informationGain belief === entropyAfter belief
            ]
        check
            ("proposition-1/bound", rounding, 100)
            (Cases.both (Cases.wholeBetween "T" 1 4) (Priors.upTo 3 Priors.finiteRates))
            (fun (horizon, prior) -> thompsonIsFinite horizon prior)
            [
                "a bound forty times too small",
                fun (horizon, prior) -> poweredRegret 2R thompson horizon prior <== entropyBound prior / 40R
            ]
        checkWith
            ("proposition-1/library", rounding, 100)
            (Cases.withAllocation (Priors.upTo 4 Priors.beta))
            (Library.allocate >> martingaleOf)
            "ts"
            [ "IDS in place of Thompson Sampling", "ids" ]
    ]

let all: Check list = bounds @ finiteness
