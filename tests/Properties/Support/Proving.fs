/// Proofs and searches for the tests. Those that need the z3 program are skipped without it.
module Properties.Proving

open System
open System.Threading
open Expecto
open R2Bandit.Verification

let internal withLimits program (work: Explorer.Limits -> 'T) =
    use solver = new Z3(program, CancellationToken.None)

    // Tests share the processor, so they wait far longer than the command does.
    work
        {
            Solver = solver
            Time = TimeSpan.FromMinutes 3.0
            Cancellation = CancellationToken.None
        }

let noSolver = "a-solver-that-is-not-installed"

let private hasZ3 = lazy (withLimits "z3" _.Solver.Version.IsSome)

let requireZ3 () =
    if not hasZ3.Value then
        skiptest "z3 is not installed"

let options family cases =
    VerifyOptions(Family = family, Search = { Search.Default with Cases = cases })

let assess (options: VerifyOptions) claim =
    Verifier.claim claim options (R2Bandit.RunControl())

/// The prover alone, with no search to stop it from proving something false.
let proveClaim program family claim =
    withLimits program (fun limits -> ClaimProofs.prove limits (Verifier.read claim (options family None)) |> fst)
