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
                let program = if List.contains name identities then noSolver else "z3"

                if program = "z3" then
                    requireZ3 ()

                Expect.isNone (withLimits program theorem.Prove).Obstacle "proved"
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

let private soundness =
    test "whatever is proved also holds on random priors" {
        let isProved claim =
            (proveClaim "z3" Family.Finite claim).Proved

        let proved =
            randomClaims
            |> Gen.sampleWithSeed (FsCheck.Rnd 1933UL) 1 60
            |> Array.filter isProved

        Expect.isGreaterThan proved.Length 3 "enough are proved for this to mean something"

        for claim in proved do
            Expect.isNone (assess (options Family.All (Some 60)) claim).Verdict.Counterexample claim
    }

[<Tests>]
let tests = testList "proofs" (soundness :: catalogue @ claims)
