// States two conjectures with the spec, and looks for counterexamples.
// Run `dotnet build src/Cli`, then `dotnet fsi samples/conjecture.fsx`.

#I "../artifacts/bin/Cli/debug"
#r "R2Bandit.Spec.dll"
#r "R2Bandit.Verification.dll"

open R2Bandit.Spec
open R2Bandit.Spec.Regret
open R2Bandit.Spec.Thompson
open R2Bandit.Spec.Ids
open R2Bandit.Verification

/// A conjecture is a function from a case to a claim. `provided` names its condition.
let idsHasLowerRatio (belief: Belief) : Claim =
    let q = thompson belief
    let gain = List.map2 (*) q (information belief) |> List.sum

    informationRatio belief <== regret belief q ** 2R / gain
    |> provided (isPositive gain)

let idsHasLowerRegret (belief: Belief) : Claim =
    regret belief (ids belief) <== regret belief (thompson belief)

let report (verdict: Verdict) : unit =
    let how = if verdict.Exact then "exactly" else "within rounding"

    match verdict.Counterexample with
    | Some found -> printfn $"%s{verdict.Name}: false at %s{found.At}, where %s{found.Problem}"
    | None when verdict.Holds -> printfn $"%s{verdict.Name}: held in %d{verdict.Cases} cases, %s{how}"
    | None -> printfn $"%s{verdict.Name}: its condition was never met"

// The same function, run on a belief that has only a name, prints its own statement.
for line in Formula.stating (idsHasLowerRegret (Unspecified("π", 2))) do
    printfn $"%s{line.Text}"

Conjecture.check "IDS has at most Thompson Sampling's information ratio" (Priors.wholeBeta 3) idsHasLowerRatio
|> report

Conjecture.check "IDS has at most Thompson Sampling's regret" (Priors.wholeBeta 2) idsHasLowerRegret
|> report
