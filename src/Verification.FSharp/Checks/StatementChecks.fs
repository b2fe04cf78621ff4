/// The paper's seven numbered results, each as one check with one proof.
module internal R2Bandit.Verification.StatementChecks

open FsCheck.FSharp
open R2Bandit.Spec
open R2Bandit.Spec.Beliefs
open R2Bandit.Spec.Thompson
open R2Bandit.Verification.Judge

let private viewed (view: 'Case -> 'T) (cases: Cases<'Case>) : Cases<'Case> * ('Part -> 'Case -> 'T) =
    cases, fun _ -> view

/// A case of one kind or the other.
let private either (first: Cases<'A>) (second: Cases<'B>) : Cases<Choice<'A, 'B>> =
    let simplify (case: Choice<'A, 'B>) =
        match case with
        | Choice1Of2 one -> Seq.map Choice1Of2 (first.Simplify one)
        | Choice2Of2 other -> Seq.map Choice2Of2 (second.Simplify other)

    let describe (case: Choice<'A, 'B>) =
        match case with
        | Choice1Of2 one -> first.Describe one
        | Choice2Of2 other -> second.Describe other

    Cases(Gen.oneof [ Gen.map Choice1Of2 first.Draw; Gen.map Choice2Of2 second.Draw ], simplify, describe)

let private covariances: (string * (Belief -> Real)) list =
    [
        "a dropped factor of 2", (fun belief -> biserialCovariance belief / 2R)
        "sign(0) = 0", ThompsonChecks.withNeutralTies
    ]

let private theorem1: Check =
    // Every x is Thompson Sampling's reward and some offset, and the normal form can see the sign of an offset squared.
    let claim (regularizer: Belief -> Real) (belief: Belief, offset: Real) =
        Statements.theorem1 regularizer belief (Regret.expectedReward belief (thompson belief) + offset)

    theoremWith
        ("theorem-1/statement", exactly, 300)
        (everyPair <&> (Cases.between "x − x^TS" -2 2, Scopes.number "" "offset"))
        claim
        biserialCovariance
        (("λ = 1.01", (fun belief -> 101R / 100R * biserialCovariance belief))
         :: covariances)

/// Russo and Van Roy's argument, with K times the price of each term: the information that a pull of arm k gives, less
/// the least that the lemma allows where k is the best; and the slack in Cauchy's inequality.
let private certificate (variance: Real) (divergences: Real list list) (belief: Belief) : Real list =
    let chance, arms = probabilityBest belief, Real.ofInt (armCount belief)

    let lead (k: int) =
        (partialMeans belief k).[k] - chance[k] * (means belief).[k]

    [
        for k, j in List.allPairs (eachArm belief id) (eachArm belief id) do
            let information = chance[k] * chance[j] * 2R * variance * divergences[k].[j]
            arms * (if j = k then information - lead k ** 2R else information)

            if j < k then
                (lead j - lead k) ** 2R
    ]

let private proposition1: Check =
    let price (share: Real) (variance: Real) (belief: Belief) =
        share * Finiteness.priceAt variance belief

    let bound (share: Real) (variance: Real) (belief: Belief) =
        price share variance belief * Finiteness.entropy (thompson belief)

    let round (share: Real) (algebra: Algebra) (belief: Belief, variance: Real) =
        let divergences = Lemmas.divergences algebra variance belief

        {
            Belief = belief
            Allocation = thompson belief
            Potential = bound share variance belief
            Later =
                Lemmas.laterEntropies algebra divergences belief
                |> List.map ((*) (price share variance belief))
            Certificate = certificate variance divergences belief
        }

    let scope (share: Real) =
        Scopes.oneOf (List.map Scopes.anyPrior [ 2; 3 ])
        |> Scopes.extend (fun algebra belief -> belief, algebra.Unknown("sigma2", Signs.Positive))
        |> Rules.potential (round share)
        |> Scopes.extend (fun algebra (case, squared) -> case, Lemmas.totals algebra squared)
        |> Scopes.covering "every prior on two or three arms whose predictive rewards are always σ-sub-Gaussian"

    let cases =
        Cases.both (Cases.wholeBetween "T" 1 3) (Priors.upTo 3 Priors.finiteRates)
        |> viewed (fun (horizon, prior) ->
            (prior, Gaussians.subGaussianVariance prior), Bounds.totals thompson horizon prior)

    theoremOn
        ("proposition-1/statement", rounding, 60)
        cases
        scope
        (fun share ((prior, variance), totals) -> Statements.proposition1 (bound share variance prior) totals)
        1R
        [ "a bound forty times too small", 1R / 40R ]

let private proposition2: Check =
    theoremOn
        ("proposition-2/statement", exactly, 200)
        (ThompsonChecks.factors, fun trap lambda -> lambda, trap lambda)
        (fun trap ->
            Scopes.number "every λ but 1, each at a prior of its own" "factor"
            |> Rules.witness trap)
        (fun _ (lambda, prior) -> Statements.proposition2 lambda prior)
        Statements.twoPointTrap
        [
            "the prior for 2 − λ", (fun lambda -> Statements.twoPointTrap (2R - lambda))
            "one prior for every λ", (fun _ -> Statements.twoPointTrap (1R / 2R))
        ]

let private proposition3: Check =
    theoremWith
        ("proposition-3/statement", exactly, 300)
        everyPair
        Statements.proposition3
        biserialCovariance
        covariances

let private withFutures (beliefs: Scope<Belief>) : Scope<(Belief * Real list) * Allocation> =
    Scopes.both
        (beliefs
         |> Scopes.extend (fun algebra belief -> belief, Lemmas.futuresAgainstKnown algebra belief))
        (Scopes.allocation 2)
    |> Scopes.covering beliefs.Covers

let private solvedAgainstKnown ((lattice: Lattice, belief: Belief), q: Allocation) : (Belief * Real list) * Allocation =
    (belief, Bellman.futureValues (optimalValue lattice) belief), q

let private playedAgainstKnown: Cases<Lattices.Case * Allocation> =
    Cases.both Lattices.exactAgainstKnown (fst (everyAllocation 2))

let private proposition4: Check =
    theoremOn
        ("proposition-4/statement", exactly, 40)
        (playedAgainstKnown |> viewed solvedAgainstKnown)
        (fun _ -> withFutures Scopes.againstKnown)
        (fun share ((belief, future), q) -> Statements.proposition4 share belief future q)
        OneArmed.share
        [
            "Thompson Sampling's share", (fun belief -> (thompson belief).Head)
            "no cap at 1", (fun belief -> (armRegrets belief).[1] / abs (gap belief))
        ]

let private proposition5: Check =
    let psi, points =
        OneArmed.phaseFunction, Cases.both (Cases.between "x" -6 6) (Cases.between "y" -6 6)

    let beliefAt (ratio: Real) (deviation: Real) =
        OneArmed.againstZero (ratio * deviation) deviation

    // Only the difference of the two future values matters, and that is the benefit.
    let solved (case: Choice<Real * Real, Real * Real>) =
        match case with
        | Choice1Of2(distance, deviation) ->
            let belief = beliefAt (OneArmed.threshold + distance) deviation
            Choice1Of2((belief, [ 0R; OneArmed.benefit belief ]), OneArmed.threshold)
        | Choice2Of2 points -> Choice2Of2 points

    let transitions =
        Scopes.number "" "ratio"
        |> Rules.root psi Statements.nearThreshold id
        |> Scopes.extend (fun algebra (ratio, root) ->
            let belief = beliefAt ratio (algebra.Unknown("sigma", Signs.Positive))
            algebra.Rely Given.normalPair
            (belief, Lemmas.futuresAgainstKnown algebra belief), root)

    let claim (root: Real -> Real, f: Real -> Real) (case: Choice<(Belief * Real list) * Real, Real * Real>) =
        match case with
        | Choice1Of2((belief, future), found) -> Statements.proposition5 (root found) belief future
        | Choice2Of2(x, y) -> Statements.proposition5Increases f x y

    theoremOn
        ("proposition-5/statement", rounding, 300)
        (either OneArmedChecks.aroundThreshold points |> viewed solved)
        (fun _ ->
            Scopes.either transitions (Rules.increasing psi)
            |> Scopes.covering "every Gaussian arm against a known 0")
        claim
        (id, psi)
        [
            "a threshold 1e-6 too high", ((+) (1R / 1000000R), psi)
            "ψ less twice x increases too", (id, (fun x -> psi x - 2R * x))
        ]

let private proposition6: Check =
    let firstKnown =
        Scopes.knownAndBeta
        |> Scopes.extend (fun algebra belief -> belief, Lemmas.anyValue algebra "V")

    let secondKnown =
        Scopes.againstKnown
        |> Scopes.extend (fun algebra belief ->
            Scopes.assumeContest algebra belief
            belief)

    let valued (lattice: Lattice, belief: Belief) = belief, optimalValue lattice

    let solved (case: Choice<Choice<Lattices.Case, Lattices.Case>, Lattices.Case * Allocation>) =
        match case with
        | Choice1Of2(Choice1Of2 pair) -> Choice1Of2(Choice1Of2(valued pair))
        | Choice1Of2(Choice2Of2(lattice, belief)) -> Choice1Of2(Choice2Of2(valued (lattice, Benefit.swap belief)))
        | Choice2Of2 played -> Choice2Of2(solvedAgainstKnown played)

    let claim (benefit: ValueFunction -> Belief -> Real, order: Real list -> Real list) case =
        match case with
        | Choice1Of2(Choice1Of2(belief, value)) -> Statements.proposition6 (benefit value) belief
        | Choice1Of2(Choice2Of2(belief, value)) -> Statements.proposition6FirstKnown (benefit value) belief
        | Choice2Of2((belief, future), q) -> Statements.proposition6SecondKnown belief (order future) q

    theoremOn
        ("proposition-6/statement", exactly, 30)
        (either (either Lattices.exactPairs Lattices.exactAgainstKnown) playedAgainstKnown
         |> viewed solved)
        (fun _ ->
            Scopes.either (Scopes.either (Lemmas.optimalValue Scopes.betaPair) firstKnown) (withFutures secondKnown)
            |> Scopes.covering "every two Beta arms, and every Beta arm beside a known rate strictly between 0 and 1")
        claim
        (Statements.firstBenefit, id)
        [
            "twice the benefit", ((fun value belief -> 2R * Statements.firstBenefit value belief), id)
            "the other arm's benefit", ((fun value -> Benefit.swap >> Statements.firstBenefit value), id)
            "a boundary of the wrong sign", (Statements.firstBenefit, List.rev)
        ]

let all: Check list =
    [
        theorem1
        proposition1
        proposition2
        proposition3
        proposition4
        proposition5
        proposition6
    ]
