namespace R2Bandit.Verification

/// A case in which a claim is false, made as simple as it could be.
type Counterexample =
    {
        /// The prior and any other inputs. Independent arms are written as the command line takes them.
        At: string
        /// What went wrong there, with both sides' values.
        Problem: string
        /// The left side's value, or NaN where there is none.
        Left: float
        /// The right side's value, or NaN where there is none.
        Right: float
    }

/// What checking a claim on random cases found. This is evidence, not proof.
type Verdict =
    {
        /// The check's name, or the user's claim.
        Name: string
        /// The claim said something in at least one case, and was false in none.
        Holds: bool
        /// The number of cases in which the claim was decided.
        Cases: int
        /// The number of further cases in which it was undefined, or its condition was not met.
        Undefined: int
        /// Whether every comparison was between exact fractions.
        Exact: bool
        /// The most by which a side missed, over the larger side. Most catalogue checks count a side below 1 as 1.
        WorstError: float
        /// The error that was allowed between floats, and why.
        Tolerance: string
        /// A case in which the claim is false.
        Counterexample: Counterexample option
    }

/// How hard to look for a counterexample.
type Search =
    {
        /// The number of cases for each check, or None for the check's own.
        Cases: int option
        /// The same seed gives the same cases.
        Seed: uint64
    }

    /// Each check's own number of cases, from seed 1.
    static member Default: Search = { Cases = None; Seed = 1UL }
