namespace R2Bandit.Verification

open System.Collections.Generic
open R2Bandit.Spec

/// Counts a search's work, so that a costly claim gets fewer cases and the same seed still gives the same ones.
/// A unit is roughly a microsecond. The prices are tuned, and change nothing but how long a search takes.
[<Sealed>]
type internal Meter(cancellation: System.Threading.CancellationToken) =
    let mutable spent = 0L

    member _.Spent: int64 = spent

    member _.Charge(units: int) : unit =
        cancellation.ThrowIfCancellationRequested()
        spent <- spent + int64 units

    /// The price of finding which arm is the best.
    static member PriceOf(belief: Belief) : int =
        match belief with
        | Independent arms when BetaChance.isPolynomial arms ->
            let degree =
                float (List.sumBy Arms.count (List.filter (fun (arm: Arm) -> arm.IsBeta) arms))

            arms.Length * arms.Length * (20 + int (degree * degree / 2.0))
        | Independent [ Gaussian _; _ ] -> 10
        | Independent [ _; _ ] -> 50
        | Independent arms -> 400 * arms.Length
        | _ -> 50

/// The spec's values on a truncated lattice. Beliefs that have been solved are kept for later cases.
[<Sealed>]
type internal Values(truncation: int, meter: Meter) =
    /// A float power keeps the values floats. As fractions they would run to thousands of digits.
    let lattice =
        {
            Truncation = truncation
            Power = Float 2.0
        }

    let rec solve (player: Player) : Solved =
        match player with
        | Player.R2 -> Truncated.optimal lattice
        | Player.Improved(steps, origin) -> Truncated.improveBy steps lattice (solve origin)
        | Player.Guarded(weight, inner) -> Truncated.evaluate lattice (Guard.guard weight (solve inner).Policy)
        | _ -> Truncated.evaluate lattice (Players.policy (solve >> _.Value) player)

    let solved = Dictionary<Player, Solved * HashSet<Belief>>()

    /// Tuned: at about a kilobyte each, this caps the memory.
    let mostKept = 100_000

    let rec charge (seen: HashSet<Belief>) (belief: Belief) =
        if seen.Add belief then
            meter.Charge(100 + Meter.PriceOf belief)

            for k in 0 .. Beliefs.armCount belief - 1 do
                for _, reward in Beliefs.rewards belief k do
                    charge seen (Truncated.truncate lattice (Beliefs.posterior belief k reward))

    member _.Of (player: Player) (belief: Belief) : Real =
        if not (solved.ContainsKey player) || (snd solved[player]).Count > mostKept then
            solved[player] <- solve player, HashSet HashIdentity.Structural

        let solution, seen = solved[player]

        // Floats are the quicker for two arms. For more they would need quadrature.
        let start =
            if Beliefs.armCount belief = 2 then
                Bridge.inFloats belief
            else
                belief

        charge seen (Truncated.truncate lattice start)
        Float(float (solution.Value start))
