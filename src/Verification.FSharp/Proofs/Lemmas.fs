/// Unknowns for what the spec cannot compute on them: values, divergences and sums over rounds. Each obeys a
/// definition or a textbook lemma of `Given`, and nothing more.
[<RequireQualifiedAccess>]
module internal R2Bandit.Verification.Lemmas

open R2Bandit.Spec
open R2Bandit.Spec.Beliefs

/// E Z^n for a standard normal Z.
let normalMoment (power: int) : Real =
    Real.ofBigInt (List.fold (*) (bigint (1 - power % 2)) [ 1I .. 2I .. bigint power ])

/// E R^n for the next count R of a Gamma arm. Given θ it is Σ S(n, j) θ^j, with Stirling numbers of the second kind.
let countMoment (shape: Real) (rate: Real) (power: int) : Real =
    let nextRow (row: Real list) _ =
        List.mapi2 (fun j stays joins -> Real.ofInt j * stays + joins) (row @ [ 0R ]) (0R :: row)

    let ofTheta =
        [ 0 .. power - 1 ]
        |> List.scan (fun moment j -> moment * (shape + Real.ofInt j) / rate) 1R

    dot (List.fold nextRow [ 1R ] [ 1..power ]) ofTheta

/// A quantity's expected value after a pull of one of these independent arms. Unless the rewards are 0 or 1, it must be
/// a polynomial in the reward.
let afterPull (algebra: Algebra) (quantity: Belief -> Real) (belief: Belief) (k: int) : Real =
    let arms = Bridge.armsOf belief

    let over (given: string) (moment: int -> Real) (after: Real -> Arm) =
        let body (z: Rational) =
            Some(quantity (Independent(List.updateAt k (after (algebra.Number z)) arms)))
            |> Option.filter Real.isFinite
            |> Option.map Algebra.Rational

        algebra.Rely given

        algebra.Branch.Average(moment >> Algebra.Rational, body)
        |> Option.fold (fun _ -> algebra.Number) (Float nan)

    match arms[k] with
    | Gaussian _ -> over Given.normalMoments normalMoment (Gaussians.stepped arms[k])
    | Gamma(shape, rate) -> over Given.countMoments (countMoment shape rate) (Arms.update arms[k])
    | Beta _
    | Known _ -> afterPull quantity belief k

/// For each arm k and each best arm j, the divergence of k's reward given j from its predictive law.
let divergences (algebra: Algebra) (variance: Real) (belief: Belief) : Real list list =
    algebra.Rely Given.transport

    eachArm belief (fun k ->
        eachArm belief (fun best ->
            let divergence = algebra.Unknown($"KL%d{k + 1}given%d{best + 1}", Signs.NotNegative)

            // Proposition 1 needs the bound only where the arm is itself the best.
            if best = k && (probabilityBest belief).[k] > 0R then
                algebra.Suppose(Finiteness.meanMovesByDivergence variance divergence belief best k)

            divergence))

/// For each arm, the expected entropy of the best arm after a pull of it.
let laterEntropies (algebra: Algebra) (divergences: Real list list) (belief: Belief) : Real list =
    algebra.Rely Given.mutualInformation
    divergences |> List.map (Finiteness.entropyAfterPull belief)

/// Any horizon with its cumulative regret, beside this squared regret.
let totals (algebra: Algebra) (squared: Real) : Bounds.Totals =
    let totals: Bounds.Totals =
        {
            Rounds = algebra.Unknown("T", Signs.Positive)
            Regret = algebra.Unknown("cumulative", Signs.NotNegative)
            Squared = squared
        }

    algebra.Rely Given.cauchySchwarz
    algebra.Suppose(Bounds.cauchySchwarz totals)
    totals

/// Each belief, whose second arm is known, with R2's future values. A pull of that arm changes nothing, so its future
/// value is V itself.
let futuresAgainstKnown (algebra: Algebra) (belief: Belief) : Real list =
    let future =
        [ for name in [ "F1"; "V" ] -> algebra.Unknown(name, Signs.NotNegative) ]

    algebra.Rely Given.bellman
    algebra.Suppose(future[1] === Simplex.minimum (Simplex.penalised 2R future belief))
    future

let private shapes (belief: Belief) : string * Real list =
    let arms = Bridge.armsOf belief
    String.concat "" [ for arm in arms -> (Arms.law arm).Family ], List.collect Arms.parameters arms

/// A function of independent arms, of which it is only known that it is not negative.
let anyValue (algebra: Algebra) (name: string) (belief: Belief) : Real =
    let families, parameters = shapes belief
    algebra.Opaque(name + families, parameters, Signs.NotNegative, ignore)

/// R2's value, beside any policy's at the same belief.
let optimalIsLeast (algebra: Algebra) (optimal: Real) (other: Real) : unit =
    algebra.Rely Given.leastValue
    algebra.Suppose(optimal <== other)

/// The old policy's value is a potential for the improved one: it equals r(q)² + q·F at the old allocation, and the new
/// one is the minimiser. policy-improvement/one-step proves that of the spec's minimiser for two arms.
let improvedIsLower (algebra: Algebra) (improved: Real) (old: Real) : unit =
    algebra.Rely Given.improvement
    algebra.Rely Given.potential
    algebra.Suppose(improved <== old)

/// V with the arms swapped is a potential: R2's own allocation, swapped too, keeps to it.
let private swappedRound (algebra: Algebra) (belief: Belief) : Round =
    let value, other = anyValue algebra "V", Benefit.swap belief
    let problem = Bellman.problem 2R value other
    algebra.Rely Given.bellman
    algebra.Suppose(Bellman.isSolvedBy 2R value other)

    {
        Belief = belief
        Allocation = Simplex.candidates problem |> List.minBy problem.Objective |> List.rev
        Potential = value other
        Later = Bellman.futureValues (Benefit.swap >> value) belief
        Certificate = []
    }

/// Each pair of arms with R2's value function. The potential rule puts V below its own swap, everywhere, so the two
/// are equal.
let optimalValue (pairs: Scope<Belief>) : Scope<Belief * ValueFunction> =
    let symmetric (algebra: Algebra) (belief: Belief) =
        (anyValue algebra "V" belief + anyValue algebra "V" (Benefit.swap belief)) / 2R

    pairs
    |> Scopes.extend (fun algebra belief ->
        algebra.Rely Given.leastValue
        algebra.Rely Given.bellman
        algebra.Suppose(Bellman.isSolvedBy 2R (symmetric algebra) belief)
        belief, symmetric algebra)
    |> Scopes.resting [ Rules.potentialFalls (Scopes.extend swappedRound pairs) ]
