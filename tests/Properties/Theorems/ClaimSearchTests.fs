/// The search refutes false claims, however narrowly they fail, and never a true one.
module Properties.ClaimSearchTests

open Expecto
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

/// Many are strict, or equalities, in tails where the spec's floats underflow.
let private trueClaims =
    [
        Family.Gaussian, "nu_ts > 0 and info1 > 0 and regret1 > 0 and 0 < p < 1"
        Family.Beta, "nu_ts > 0 and info2 > 0 and regret2 > 0 and 0 < p < 1"
        Family.All, "nu_ts = 2*(p*regret1 + (1-p)*regret2)"
        Family.Gaussian, "mean1 >= mean2 and n1 < n2 => q_ids = 1"
        Family.Gaussian, "nu_ids = 0 => (mean1 - mean2)*(n2 - n1) >= 0"
        Family.Beta, "info1*n1^2 = info2*n2^2"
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
        holds "V <= min(V_ts, V_ids)"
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

            yield! lattice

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
