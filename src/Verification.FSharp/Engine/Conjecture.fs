/// Checks a claim of your own, stated with the spec's functions.
[<RequireQualifiedAccess>]
module R2Bandit.Verification.Conjecture

open R2Bandit.Spec

/// Looks for a counterexample, in 200 cases unless the search says otherwise. Fractions are compared exactly.
/// Floats may differ by the tolerance, times the larger side where that is above 1.
let checkWith (search: Search) (tolerance: float) (name: string) (cases: Cases<'T>) (claim: 'T -> Claim) : Verdict =
    let allowed = Judge.absolute tolerance $"{Real.ofFloat tolerance}"

    Runner.run (name, allowed.Reason, 200) cases (claim >> Judge.judge allowed) search R2Bandit.RunControl.Default

/// The same with the default search, and a tolerance of 1e-10.
let check (name: string) (cases: Cases<'T>) (claim: 'T -> Claim) : Verdict =
    checkWith Search.Default Judge.rounding.Allowed name cases claim
