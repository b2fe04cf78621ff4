/// The four rules: what they prove, what they refuse, and that a proof lists all that it rests on.
module Properties.RuleTests

open System.IO
open System.Text.RegularExpressions
open Expecto
open R2Bandit.Spec
open R2Bandit.Verification
open Properties.Proving

let private statements =
    [
        "theorem-1", [ Given.finiteMeans ]
        "proposition-1",
        [
            Given.potential
            Given.transport
            Given.mutualInformation
            Given.cauchySchwarz
            Given.logBounds
            Given.finiteMeans
        ]
        "proposition-2", [ Given.witness ]
        "proposition-3", [ Given.finiteMeans ]
        "proposition-4", [ Given.bellman; Given.finiteMeans ]
        "proposition-5",
        [
            Given.derivative
            Given.normalSlopes
            Given.normalBounds
            Given.normalSeries
            Given.normalPair
            Given.bellman
        ]
        "proposition-6",
        [
            Given.potential
            Given.bellman
            Given.leastValue
            Given.betaChance
            Given.contest
            Given.finiteMeans
        ]
    ]

let private proveWith (change: VerifyOptions -> unit) family claim =
    let chosen = options family None
    change chosen
    withLimits "z3" (fun limits -> ClaimProofs.prove limits (Verifier.read claim chosen))

let private on arms (chosen: VerifyOptions) = chosen.Arms <- arms

let private over range (chosen: VerifyOptions) = chosen.For <- [ range ]

let private mix = "c*regret1 + (1-c)*regret2 <= max(regret1,regret2)"

let private written =
    [
        "next1(p) = p", Family.Gaussian, ignore, Given.tower
        "next1(next2(emax)) = emax", Family.Gamma, on 3, Given.tower
        "next3(regret1) = regret1", Family.All, on 3, Given.tower
        "next1(var1) <= var1", Family.All, ignore, Given.jensen
        "next1(max(mean1, mean2)) >= max(mean1, mean2)", Family.All, ignore, Given.jensen
        "next1(p + var1) = p + var1*n1/(n1+1)", Family.Gaussian, ignore, Given.normalMoments
        "next1(mean1^2) = mean1^2 + var1/(n1+1)", Family.Gamma, ignore, Given.countMoments
        "emax <= 1", Family.Beta, on 3, Given.rates
        "next1(emax) <= 1", Family.Finite, ignore, Given.rates
        "emax*n1 > alpha1", Family.Gamma, ignore, Given.positiveMeans
        "emax <= max(mean1, mean2) + sqrt(var1 + var2)/2", Family.Gaussian, ignore, Given.totalVariance
        "V <= V_ts", Family.Beta, on 4, Given.leastValue
        "V <= V_ids", Family.Gaussian, (fun chosen -> chosen.Untruncated <- true), Given.leastValue
        "next1(V) <= next1(V[guard:0.5:ids])", Family.Beta, ignore, Given.leastValue
        "V[ts+2] <= V_ts", Family.Beta, on 3, Given.potential
        "V <= regret1^2 + next1(V)", Family.Beta, ignore, Given.bellman
        "mean1 > mean2 => Phi(mean1) > Phi(mean2)", Family.All, ignore, Given.derivative
        "phi(mean1) < 0.4", Family.Gaussian, ignore, Given.normalBounds
        "0.841344746 < Phi(1) + 0*p < 0.841344747", Family.All, ignore, Given.normalSeries
        "exp(p) > p", Family.All, ignore, Given.expBounds
        "p < pi", Family.All, ignore, Given.piBounds
        mix, Family.All, over "c=0..1", Given.finiteMeans
    ]

/// The conclusion is trivial, so the proof stands or falls with the rule's premises.
let private obstacleOf scope =
    requireZ3 ()
    (withLimits "z3" (Proofs.prove scope (fun _ -> 0R === 0R))).Obstacle

/// The arm with no regret is pulled, and teaches nothing.
let private idle (potential: Real) (later: Real) certificate allocation =
    Scopes.constants [ potential; later ]
    |> Rules.potential (fun _ numbers ->
        {
            Belief = Independent [ Known 1R; Known 0R ]
            Allocation = allocation
            Potential = numbers[0]
            Later = [ numbers[1]; numbers[1] ]
            Certificate = certificate
        })
    |> Scopes.map ignore

let private rootBetween f (low, high) =
    Scopes.number "" "x"
    |> Rules.root f (Real.fraction low 100000, Real.fraction high 100000) id
    |> Scopes.map ignore

let private premises =
    let psi = OneArmed.phaseFunction

    [
        "a potential that pays for the round", idle 3R 2R [] [ 0R; 1R ], None
        "a potential that does not", idle 3R (5R / 2R) [] [ 0R; 1R ], Some "fall"
        "a negative potential", idle -1R -2R [] [ 1R; 0R ], Some "fall"
        "a negative certificate", idle 3R (5R / 2R) [ -1R ] [ 0R; 1R ], Some "fall"
        "shares that do not sum to one", idle 1R 1R [] [ 0R; 0R ], Some "fall"
        "ends on both sides of the root", rootBetween psi (-27603, -27602), None
        "ends below the root", rootBetween psi (-27604, -27603), Some "change of sign"
        "ends above the root", rootBetween psi (-27602, -27601), Some "change of sign"
        "a function that turns", rootBetween (fun x -> x * x * x - x) (50000, 200000), Some "derivative"
        "a function with a kink", rootBetween (fun x -> 2R * x + abs x) (-1, 1), Some "derivative"
    ]

[<Tests>]
let tests =
    testList
        "proof rules"
        [
            for topic, givens in statements do
                test $"%s{topic} is proved whole, from what it lists" {
                    let entry, proof = Catalogue.explain topic, proofOf $"%s{topic}/statement"
                    Expect.equal (proof.Obstacle, Set proof.Assumptions) (None, Set givens) "proved"
                    Expect.stringStarts entry.Standing "The statement is proved for" "and its page says so"
                }

            for claim, family, change, given in written do
                test $"prove %s{claim} for {family}" {
                    requireZ3 ()
                    let proof, _ = proveWith change family claim
                    Expect.isNone proof.Obstacle "proved"
                    Expect.contains proof.Assumptions given "listed"
                }

            for label, scope, failing in premises do
                test $"""%s{label}: the rule %s{if failing.IsNone then "applies" else "does not apply"}""" {
                    match failing with
                    | None -> Expect.isNone (obstacleOf scope) "proved"
                    | Some premise -> Expect.stringContains (defaultArg (obstacleOf scope) "") premise "the premise"
                }

            test "unknowns that nothing can meet prove nothing" {
                let impossible =
                    Scopes.number "" "x"
                    |> Scopes.extend (fun algebra x -> algebra.Suppose(exceeds 0R (x * x)))

                Expect.isSome (obstacleOf impossible) "not proved"
            }

            test "a variable's range is in the proof, and the solver's value of it comes back" {
                requireZ3 ()
                Expect.stringContains (fst (proveWith (over "c=0..1") Family.All mix)).Priors "every c from 0 to 1" "it"
                let proof, suspects = proveWith (over "c=0..2") Family.Finite mix
                Expect.isFalse proof.Proved "it is false above 1"
                Expect.all suspects (fun case -> snd case.Given.Head > 1R) "where it is false"
                Expect.isNonEmpty suspects "there is one"
            }

            test "a proof is only for the families that have the claim's names" {
                let priors family =
                    let proof = proveClaim "z3" family "p > 0 or n1 < 0"
                    if proof.Proved then proof.Priors else "none"

                Expect.equal
                    (priors Family.All)
                    "every prior of two Beta arms; every prior of two Gaussian arms with one noise"
                    "no finite prior"

                Expect.equal (priors Family.Finite) "none" "a finite prior can have p = 0"
            }

            test "the series enclose Φ and φ" {
                for tenths in 0..60 do
                    let z = Fractions.Fraction(tenths, 10)

                    for bounds, value in
                        [
                            NormalSeries.cdf z, MathNet.Numerics.Distributions.Normal.CDF(0.0, 1.0, z.ToDouble())
                            NormalSeries.density z, MathNet.Numerics.Distributions.Normal.PDF(0.0, 1.0, z.ToDouble())
                        ] do
                        let below, above = (fst bounds).ToDouble(), (snd bounds).ToDouble()
                        Expect.isTrue (below < value && value < above && above - below < 1e-11) $"at {z}"
            }

            test "each check that a lemma names exists" {
                let source =
                    File.ReadAllText(Path.Combine(Tool.repository, "src", "Verification.FSharp", "Proofs", "Given.fs"))

                let named =
                    [
                        for found in Regex.Matches(source, @"checked by ([\w/-]+)") -> found.Groups[1].Value
                    ]

                Expect.isNonEmpty named "some do"

                Expect.containsAll
                    (List.map (fun (check: Check) -> check.Name) Catalogue.checks)
                    named
                    "in the catalogue"
            }
        ]
