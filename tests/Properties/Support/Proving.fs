/// Proofs and searches for the tests. Those that need the z3 program are skipped without it.
module Properties.Proving

open System.Threading
open Expecto
open R2Bandit.Verification

let internal withLimits program (work: Explorer.Limits -> 'T) =
    Explorer.withSolver program CancellationToken.None work

let noSolver = "a-solver-that-is-not-installed"

let private hasZ3 = lazy (withLimits "z3" _.Solver.Version.IsOk)

let requireZ3 () =
    if not hasZ3.Value then
        skiptest "z3 is not installed"

let private proofs =
    dict
        [
            for check in Catalogue.checks do
                for theorem in Option.toList check.Theorem -> check.Name, lazy (withLimits "z3" theorem.Prove)
        ]

/// A check's proof with Z3, which is made only once.
let proofOf name =
    requireZ3 ()
    proofs[name].Value

let options family cases =
    VerifyOptions(Family = family, Search = { Search.Default with Cases = cases })

let assess (options: VerifyOptions) claim =
    Verifier.claim claim options (R2Bandit.RunControl())

/// The prover alone, with no search to stop it from proving something false.
let proveClaim program family claim =
    withLimits program (fun limits -> ClaimProofs.prove limits (Verifier.read claim (options family None)) |> fst)
