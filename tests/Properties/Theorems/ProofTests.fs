/// The prover proves the paper's results, and nothing that is false.
module Properties.ProofTests

open System
open Expecto
open FsCheck.FSharp
open R2Bandit.Verification
open Properties.Proving

let private theorems =
    [
        for check in Catalogue.checks do
            for theorem in Option.toList check.Theorem -> check.Name, theorem
    ]

let private identities =
    [
        "theorem-1/statement"
        "proposition-3/statement"
        "theorem-1/exact"
        "proposition-3/exact"
        "closed-forms/regret"
        "closed-forms/beta"
        "proposition-1/beta-martingales"
    ]

let private inequalities =
    [
        "online-form/minimiser"
        "online-form/any-value"
        "ids/exact"
        "positive-part/exact"
        "equal-means/any-value"
        "proposition-4/floats"
        "policy-improvement/one-step"
        "two-arms-suffice/three-arms"
    ]

let private catalogue =
    [
        test "the central results have proofs" {
            Expect.containsAll (List.map fst theorems) (identities @ inequalities) "listed"
        }

        for name, theorem in theorems do
            test $"%s{name} is proved, and its wrong variants are not" {
                let proof =
                    if List.contains name identities then
                        withLimits noSolver theorem.Prove
                    else
                        proofOf name

                Expect.isNone proof.Obstacle "proved"
                Expect.isNonEmpty theorem.Mistakes "it has a wrong variant"

                for label, wrong in theorem.Mistakes do
                    Expect.isFalse (withLimits "z3" wrong).Proved label
            }
    ]

let private claims =
    [
        for family, claim in
            [
                Family.All, "nu_ts = 2*(p*regret1 + (1-p)*regret2)"
                Family.All, "info1 <= var1"
                Family.Beta, "next1(p) = p"
                Family.Beta, "next1(next2(next1(emax))) = emax"
                Family.Beta, "next1(var1) = var1*n1/(n1+1)"
                Family.Beta, "V - next1(V) - next2(V - next1(V)) = V - next2(V) - next1(V - next2(V))"
                Family.Gaussian, "next1(mean1^2) = mean1^2 + var1/(n1+1)"
                Family.Gaussian, "p = Phi((mean1 - mean2)/sqrt(var1 + var2))"
            ] do
            test $"the normal form proves %s{claim}" {
                let proof = proveClaim noSolver family claim
                Expect.equal (proof.Obstacle, proof.Engine) (None, "normal form") "proved"
            }

        for claim in [ "nu_ts <= 2*max(regret1, regret2)"; "mean1 > mean2 => regret1 < regret2" ] do
            test $"Z3 proves %s{claim}" {
                requireZ3 ()
                Expect.isNone (proveClaim "z3" Family.All claim).Obstacle "proved"
            }

        // Each fails only at a tie, a zero, an end of a range, or by a hair.
        for family, claim in
            [
                Family.All, "p < 1"
                Family.All, "regret1 > 0"
                Family.All, "sign(mean1 - mean2) = -sign(mean2 - mean1)"
                Family.All, "sqrt(mean1^2) = mean1"
                Family.All, "var1 = info1"
                Family.All, "nu_ts = 2.000000000000001*(p*regret1 + (1-p)*regret2)"
                Family.Beta, "next1(var1) = var1"
                Family.Beta, "next1(p^2) = p^2"
                Family.Beta, "alpha1 != 1e-200"
                Family.Beta, "V = next1(V)"
                Family.Gaussian, "next1(abs(mean1)) = abs(mean1)"
                Family.Gaussian, "phi(mean1) <= 0.39894228"
                Family.Finite, "next1(var1) = var1"
                Family.Finite, "next1(mean2^2) = mean2^2"
                Family.Finite, "next1(mean1*mean2) = mean1*mean2"
                Family.Finite, "next1(var1) < var1"
                Family.Finite, "emax <= 1"
                Family.Gaussian, "next1(mean2*p^2) >= mean2*p^2"
                Family.Gaussian, "next1(max(p, 1 - p^2)) >= max(p, 1 - p^2)"
                Family.Gaussian, "next1(next2(p*mean1)) = next1(p*mean1) + 0*n1 and next1(p*mean1) = p*mean1"
                Family.Gaussian, "next1(p^2) = next2(p^2)"
                Family.Gaussian, "emax > 0"
                Family.Gamma, "emax <= 1"
                Family.Gamma, "next1(mean1^3) = mean1^3 + 3*mean1*var1/(n1+1)"
                Family.Beta, "var1 <= 0.2499"
                Family.Beta, "V_ts <= V"
                Family.Beta, "V_ids <= V_ts"
                Family.Beta, "V[ts+1] <= V_ids"
                Family.Beta, "V[ts+1] <= V[ts+2]"
                Family.Beta, "V[guard:0.5:ts+1] <= V[guard:0.4:ts+1]"
                Family.Beta, "V <= next1(V_ts)"
                Family.All, "Phi(1) > 0.8413447461"
                Family.All, "phi(5.5) < 1.0769e-7"
            ] do
            test $"does not prove %s{claim} for {family}" {
                Expect.isFalse (proveClaim "z3" family claim).Proved "it is false"
            }

        test "a division by zero is named as an assumption, where there can be one" {
            let assumesValue family =
                let proof = proveClaim noSolver family "mean1/mean1 = 1"
                proof.Proved, proof.Assumptions |> List.exists _.Contains("no divisor is zero")

            Expect.equal (assumesValue Family.Gaussian) (true, true) "a mean can be 0"
        }

        test "a claim whose condition cannot be met is not proved" {
            let chosen = options Family.All (Some 50)
            chosen.Prove <- true
            let found = assess chosen "p > 2 => p < 0"
            Expect.equal (found.Verdict.Holds, found.Proof.Value.Proved) (false, false) "it says nothing"
        }

        test "the solver's point counts once the spec confirms it" {
            requireZ3 ()
            let chosen = options Family.Finite (Some 50)
            chosen.Prove <- true
            let found = (assess chosen "p != 0.123456789").Verdict
            Expect.stringContains found.Counterexample.Value.At "123456789/1000000000" "a real prior"
            Expect.isTrue found.Exact "on fractions"
        }

        test "without Z3 an inequality is checked, and the row says what to install" {
            let chosen = options Family.All (Some 50)
            chosen.Prove <- true
            chosen.Solver <- noSolver

            let found =
                assess chosen "regret1*regret2 <= (regret1^2 + regret2^2)/2 + p^2 - p + 1"

            Expect.isTrue found.Verdict.Holds "checked"
            Expect.stringContains found.Proof.Value.Obstacle.Value "install z3" "advice"
            Expect.stringContains found.Proof.Value.Obligations "(check-sat)" "left for another solver"
        }

        test "a large power is given up, and not multiplied out" {
            let proof =
                proveClaim noSolver Family.Beta "(p + mean1 + var1 + emax)^40 + 1 >= 0.5"

            Expect.stringContains proof.Obstacle.Value "too large" "the cap"
        }
    ]

/// Short claims over few names, so that a good share of them are true.
let private randomClaims =
    let name =
        Gen.elements [ "p"; "regret1"; "regret2"; "mean1"; "mean2"; "emax"; "nu_ts"; "0"; "1" ]

    let rec side depth =
        if depth = 0 then
            name
        else
            Gen.map3
                (fun (form: string) left right -> String.Format(form, box left, box right))
                (Gen.elements
                    [
                        "{0}"
                        "({0} + {1})"
                        "({0} - {1})"
                        "({0}*{1})"
                        "({0}/{1})"
                        "max({0}, {1})"
                        "abs({0})"
                        "sign({0})"
                    ])
                (side (depth - 1))
                (side (depth - 1))

    let comparison =
        Gen.map3 (sprintf "%s %s %s") (side 1) (Gen.elements [ "<="; ">="; "<"; "="; "!=" ]) (side 1)

    Gen.oneof
        [
            comparison
            Gen.map2 (sprintf "%s => %s") comparison comparison
            Gen.map2 (sprintf "%s or %s") comparison comparison
        ]

/// Comparisons of a quantity after a pull with itself before, which the tower rule and Jensen's lemma decide.
let private randomAverages =
    let name =
        Gen.elements [ "p"; "regret1"; "mean1"; "mean2"; "var1"; "var2"; "emax"; "-2"; "0.5" ]

    let form =
        Gen.elements
            [
                "({0} + {1})"
                "({0} - {1})"
                "({0}*{1})"
                "({0}/{1})"
                "max({0}, {1})"
                "min({0}, {1})"
                "abs({0})"
                "({0})^2"
                "({0}*(1 - {0}))"
                "(-{0})"
            ]

    let combine parts =
        Gen.map3 (fun (text: string) left right -> String.Format(text, box left, box right)) form parts parts

    Gen.map2
        (fun body relation -> $"next1(%s{body}) %s{relation} %s{body}")
        (combine (Gen.oneof [ name; combine name ]))
        (Gen.elements [ "<="; ">=" ])

let private soundness (label: string) (proveOn, checkOn) count claims =
    test $"%s{label}: whatever is proved also holds on random priors" {
        let proved =
            claims
            |> Gen.sampleWithSeed (FsCheck.Rnd Checks.seed) 1 count
            |> Array.filter (fun claim -> (proveClaim "z3" proveOn claim).Proved)

        Expect.isGreaterThan proved.Length 1 "enough are proved for this to mean something"

        for claim in proved do
            Expect.isNone (assess (options checkOn (Some 60)) claim).Verdict.Counterexample claim
    }

[<Tests>]
let tests =
    testList
        "proofs"
        [
            soundness "one round" (Family.Finite, Family.All) 60 randomClaims
            soundness "after a pull, any prior" (Family.Finite, Family.Finite) 25 randomAverages
            soundness "after a pull, independent arms" (Family.Gamma, Family.Beta) 15 randomAverages
            yield! catalogue @ claims
        ]
