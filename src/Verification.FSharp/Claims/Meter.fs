namespace R2Bandit.Verification

open R2Bandit.Spec

/// Counts a search's work, so that a costly claim gets fewer cases and the same seed still gives the same ones.
/// A unit is roughly a microsecond. The prices are tuned, and decide only how much is searched.
[<Sealed>]
type internal Meter(cancellation: System.Threading.CancellationToken) =
    let mutable spent = 0L

    member _.Spent: int64 = spent

    member _.Charge(units: int) : unit =
        cancellation.ThrowIfCancellationRequested()
        spent <- spent + int64 units

    /// The price of finding which arm is the best.
    static member PriceOf(belief: Belief) : int =
        let shapes (arms: Arm list) =
            arms
            |> List.sumBy (fun arm ->
                match arm with
                | Beta(alpha, beta) -> float (alpha + beta)
                | Gamma(shape, _) -> float shape
                | _ -> 0.0)

        match belief with
        | Independent arms when BetaChance.isPolynomial arms ->
            arms.Length * arms.Length * (20 + int (shapes arms ** 2.0 / 2.0))
        | Independent [ Gaussian _; _ ] -> 10
        | Independent([ Gamma(Real.Whole a, _); Gamma(Real.Whole c, _) ]) when a + c <= 40 -> 50 + 5 * (a + c) * (a + c)
        | Independent([ _; _ ] as arms) -> 50 + int (sqrt (min (shapes arms) 1e10))
        | Independent arms -> 400 * arms.Length
        | Finite scenarios -> 30 + 2 * scenarios.Length * scenarios.Head.Means.Length
        | Unspecified _ -> 0
