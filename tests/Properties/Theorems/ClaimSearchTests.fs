/// The search refutes false claims, however narrowly they fail, and never a true one.
module Properties.ClaimSearchTests

open Expecto
open R2Bandit.Spec
open R2Bandit.Verification
open Properties.Proving

let private falseClaims =
    [
        Family.Gaussian, "nu_ts <= 200*min(regret1, regret2)"
        Family.Gaussian, "nu_ts >= 1e-13"
        Family.All, "nu_ids <= 1000*nu_ts"
        Family.Beta, "nu_ts*sqrt(min(n1, n2)) <= 0.563"
        Family.Gaussian, "nu_ids > 0"
        Family.Gaussian, "q_ids < 1"
        Family.Beta, "nu_r2 > 0"
        Family.Beta, "q_r2 < 1"
    ]

/// Each is false only at an end of its family, at an exact tie, at one number, or in a tail of quadrature.
let private hardToRefute =
    [
        Family.Beta, 2, "var1 <= 0.2499"
        Family.Beta, 2, "alpha1 < 1e20"
        Family.Beta, 3, "var1 <= 0.247"
        Family.Beta, 2, "emax <= max(mean1, mean2) + 0.99*sqrt(var1 + var2)/2"
        Family.Gaussian, 2, "next1(var1) >= var1/200"
        Family.Gaussian, 2, "next1(next1(mean1^2)) - mean1^2 <= 0.999*var1"
        Family.Gaussian, 2, "next1(p^2) - p^2 <= 0.249"
        Family.Gaussian, 2, "regret1 != regret2"
        Family.Gaussian, 2, "nu_ts < 2*max(regret1, regret2)"
        Family.Gaussian, 2, "regret1 = regret2 => var1 = var2"
        Family.Gaussian, 2, "p1 + p2 = 1 + 1e-20"
        Family.Gaussian, 2, "mean1 != 0.3721"
        Family.Gaussian, 3, "p1 >= 1e-12"
        Family.Gaussian, 4, "regret1 >= 1e-20"
        Family.Gaussian, 4, "p1*p2*p3*p4 < 1/256"
        Family.Gamma, 2, "mean1 > mean2 => p > 0.5"
        Family.Gamma, 3, "max(p1, p2, p3) > 1/3"
        Family.Beta, 2, "V_ids <= 1.1*V"
        Family.Beta, 2, "V >= 1.0001*min(regret1, regret2)^2"
        Family.Beta, 2, "V[greedy] <= 1000"
    ]

/// The closed form of an average over a Gaussian reward, in which S stands for the variance of the mean's step.
let private integrals =
    [
        "next1(phi(mean1)) = phi(mean1/sqrt(1 + S))/sqrt(1 + S)"
        "next1(phi(1e4*(mean1 - 1))) = phi(1e4*(mean1 - 1)/sqrt(1 + 1e8*S))/sqrt(1 + 1e8*S)"
        "next1(exp(-1e6*mean1^2)) = exp(-1e6*mean1^2/(1 + 2e6*S))/sqrt(1 + 2e6*S)"
        "next1(sign(mean1) - sign(mean1 - 0.01)) = 2*Phi(mean1/sqrt(S)) - 2*Phi((mean1 - 0.01)/sqrt(S))"
        "1e30*next1(max(mean1, 0)) = 1e30*(mean1*Phi(mean1/sqrt(S)) + sqrt(S)*phi(mean1/sqrt(S)))"
        "next1(q[greedy]) = Phi((mean1 - mean2)/sqrt(S))"
        "next1(nu_ts) = nu_ts*(1 - S/(var1 + var2))"
    ]

let private at arms claim =
    (assess (VerifyOptions(At = Some(Independent arms))) claim).Verdict

let private averages =
    [
        for text in integrals do
            let claim = text.Replace("S", "(var1/(1 + n1))")

            test $"a narrow feature is integrated: %s{text}" {
                for mean, variance in [ 3R / 100R, 6R; -1R, 100R; 0R, 1000000R; -12R, 2R ] do
                    let arms = [ Gaussian(mean, variance, 1R); Gaussian(0R, 1R, 1R) ]
                    Expect.isNone (at arms claim).Counterexample $"true at %A{arms}"

                let arms = [ Gaussian(3R / 100R, 6R, 1R); Gaussian(0R, 1R, 1R) ]
                Expect.isTrue (at arms claim).Holds "decided"
                Expect.isSome (at arms ("1.0001*" + claim)).Counterexample "and to four digits"
            }

        test "a pull of a Gamma arm keeps the mean, and lowers the variance by a known amount" {
            let arms = [ Gamma(5R / 2R, 1R / 2R); Gamma(3R, 1R) ]
            Expect.isTrue (at arms "next1(p) = p and next1(var1) = var1*n1/(n1 + 1)").Holds "true"
            Expect.isSome (at arms "next1(var1) = 1.000001*var1*n1/(n1 + 1)").Counterexample "false"
        }
    ]

let private replayed claim arms =
    let subject = Verifier.read claim (options Family.Beta None)
    let hunt = Hunt(claim, subject, Search.Default, R2Bandit.RunControl())
    hunt.Replay [ { Prior = Independent arms; Given = [] } ]
    hunt.Conclude()

let private suspects =
    [
        test "a solver's counterexample is replayed beyond where any search goes" {
            let verdict, _ = replayed "alpha1 < 1e80" [ Beta(10R ** 81R, 1R); Beta(1R, 1R) ]
            Expect.isGreaterThanOrEqual verdict.Counterexample.Value.Left 0.999e80 "refuted"
        }

        test "one that the spec cannot decide is reported as the solver's" {
            let verdict, findings = replayed "p < 2" [ Beta(10R ** 20R, 1R); Beta(1R, 1R) ]
            Expect.isNone verdict.Counterexample "not refuted"
            Expect.stringContains findings.Cautions.Head "expects it to fail where the prior is beta:1e+20,1" "said"
        }
    ]

/// Many are strict, or equalities, in tails where the spec's floats underflow.
let private trueClaims =
    [
        Family.Gaussian, "nu_ts > 0 and info1 > 0 and regret1 > 0 and 0 < p < 1"
        Family.Beta, "nu_ts > 0 and info2 > 0 and regret2 > 0 and 0 < p < 1"
        Family.All, "nu_ts = 2*(p*regret1 + (1-p)*regret2)"
        Family.Gaussian, "mean1 >= mean2 and n1 < n2 => q_ids = 1"
        Family.Gaussian, "nu_ids = 0 => (mean1 - mean2)*(n2 - n1) >= 0"
        Family.Beta, "info1*n1^2 = info2*n2^2"
        Family.Beta, "next1(p) = p and next2(regret1) = regret1"
        Family.Gamma, "nu_ts = 2*(p*regret1 + (1-p)*regret2) and info1*n1^2 = info2*n2^2"
        Family.Beta, "mean1 != mean2 => q[nu:nu_ts] = p"
    ]

let private lattice =
    let holds claim =
        test $"holds: %s{claim}" {
            let found =
                assess (VerifyOptions(Truncation = Some 5, Search = { Search.Default with Cases = Some 20 })) claim

            Expect.isTrue found.Verdict.Holds $"%A{found.Verdict}"
            Expect.stringContains found.Priors.Value "truncated at 5" "the truncation is named"
        }

    [
        holds "V <= regret1^2 + next1(V)"
        holds "V - next2(V) = (q_r2*regret1 + (1-q_r2)*regret2)^2 - q_r2*(next2(V) - next1(V))"
        holds "V <= min(V_ts, V_ids, V[greedy], V[nu:2*nu_ts+1])"
        holds
            "V[ts+1] = (q[ts+1]*regret1 + (1-q[ts+1])*regret2)^2 + q[ts+1]*next1(V[ts+1]) + (1-q[ts+1])*next2(V[ts+1])"
    ]

[<Tests>]
let tests =
    testList
        "claim search"
        [
            for family, claim in falseClaims do
                test $"false claims are caught from every seed: %s{claim}" {
                    for seed in 1UL .. 4UL do
                        let chosen =
                            VerifyOptions(Family = family, Truncation = Some 5, Search = { Cases = None; Seed = seed })

                        Expect.isSome (assess chosen claim).Verdict.Counterexample $"seed %d{seed}"
                }

            for family, claim in trueClaims do
                test $"true claims survive the hardest search: %s{claim}" {
                    let found = (assess (options family (Some 400)) claim).Verdict
                    Expect.equal (found.Holds, found.Counterexample) (true, None) "holds"
                }

            for family, arms, claim in hardToRefute do
                test $"is refuted on %d{arms} arms: %s{claim}" {
                    Expect.isSome
                        (assess (VerifyOptions(Family = family, Arms = arms)) claim).Verdict.Counterexample
                        "false"
                }

            yield! lattice @ averages @ suspects

            test "skewed arms, whose chances lose the most digits, refute no true claim" {
                let tiny = Real.fraction 1 1000

                for arms in
                    [
                        [ Beta(tiny * tiny, 1R); Beta(1R, 2499999R) ]
                        [ Beta(1R, tiny); Beta(5000R, 1R) ]
                        [ Gamma(1000R, 1000R); Gamma(tiny, 1R) ]
                    ] do
                    let found = at arms "nu_ts = 2*(p*regret1 + (1-p)*regret2) and next2(p) = p"
                    Expect.isNone found.Counterexample $"%A{arms}"
            }

            test "the tightest case is not one in which both sides vanish" {
                let found =
                    (assess (options Family.All (Some 300)) "min(regret1, regret2) <= nu_ts/2").Tightest.Value

                Expect.isGreaterThan found.Left 1e-6 found.At
                Checks.expectRelative 1e-3 found.Left found.Right "and it is tight"
            }

            test "an inequality that holds has its tightest case" {
                let found =
                    assess (options Family.Beta (Some 400)) "nu_ts*sqrt(min(n1, n2)) <= 0.57"

                Checks.expectWithin 2e-3 found.Tightest.Value.Left (1.0 / sqrt System.Math.PI) "the supremum is 1/√π"
            }

            test "a claim can be about four arms" {
                let chosen = options Family.All (Some 30)
                chosen.Arms <- 4
                Expect.isTrue (assess chosen "p1 + p2 + p3 + p4 = 1 and emax = mean4 + regret4").Verdict.Holds "true"
                Expect.isSome (assess chosen "p1 + p2 + p3 = 1").Verdict.Counterexample "false"
            }
        ]
