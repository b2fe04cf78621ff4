module Properties.ExactLimitTests

open System
open System.Threading
open Expecto
open R2Bandit
open Properties.SmallBandits
open Properties.SampleArms

let private gaussians = List.replicate 2 (Belief.FromGaussian(0.0, 1.0))

let private refusesCurve name phrases arms policy options =
    test name { expectRefused phrases (fun () -> curveOf arms (Policy.Parse policy) options) }

let private refusesSolving name phrases (arms: Belief list) policy options =
    test name { expectRefused phrases (fun () -> Solver.Solve(arms, [ Policy.Parse policy ], options)) }

/// Cancels at the first report of progress.
let private cancelling (source: CancellationTokenSource) =
    let progress =
        { new IProgress<float> with
            member _.Report _ = source.Cancel()
        }

    RunControl(Cancellation = source.Token, Progress = progress)

[<Tests>]
let tests =
    testList
        "limits of exact methods"
        [
            refusesCurve
                "a truncation must cover the horizon"
                [ "21"; "at least 22" ]
                (uniform 2)
                "ts"
                (RegretOptions(20, Truncation = 21))
            refusesCurve
                "a truth has one mean for each arm"
                [ "2 arms"; "not 1" ]
                (uniform 2)
                "ts"
                (RegretOptions(5, Truth = [ 0.5 ]))
            refusesCurve "a truth is a rate" [ "1.5" ] (uniform 2) "ts" (RegretOptions(5, Truth = [ 0.5; 1.5 ]))
            refusesCurve "a truth is a number" [ "NaN" ] (uniform 2) "ts" (RegretOptions(5, Truth = [ nan; 0.5 ]))
            refusesCurve
                "Gaussian arms are sent to simulation"
                [ "normal:0"; "simulate" ]
                gaussians
                "ts"
                (RegretOptions 5)
            refusesCurve "a known mean is a rate" [ "known:2" ] [ beta 1.0 1.0; known 2.0 ] "ts" (RegretOptions 5)
            refusesCurve
                "a horizon has a limit"
                [ "2147483647"; "simulate" ]
                (uniform 2)
                "r2"
                (RegretOptions Int32.MaxValue)
            refusesCurve
                "many arms reach few rounds"
                [ "horizon of 50"; "limit" ]
                (uniform 1000)
                "ids"
                (RegretOptions 50)
            refusesCurve
                "R2 on many arms names what works"
                [ "out of reach"; "ids" ]
                (uniform 8)
                "r2"
                (RegretOptions 30)
            refusesSolving
                "a lattice names its size and what fits"
                [ "truncation of 200"; "7.9e12 beliefs"; "largest truncation"; "ids" ]
                (uniform 3)
                "r2"
                (SolveOptions(Truncation = 200))
            refusesSolving
                "a lattice of many arms is refused at once"
                [ "No truncation fits" ]
                (uniform 1000)
                "r2"
                (SolveOptions(Truncation = Int32.MaxValue))
            refusesSolving "the optimum needs a horizon" [ "horizon" ] (uniform 2) "optimal" (SolveOptions())
            refusesSolving
                "the optimum needs Bernoulli arms"
                [ "Bernoulli" ]
                gaussians
                "optimal"
                (SolveOptions(Horizon = 5))
            refusesSolving
                "the optimum has a longest horizon"
                [ "1000000"; "limit" ]
                (uniform 2)
                "optimal"
                (SolveOptions(Horizon = 1_000_000))
            refusesSolving
                "the optimum of three arms is shorter"
                [ "horizon of 500" ]
                (uniform 3)
                "optimal"
                (SolveOptions(Horizon = 500))
            refusesSolving "the optimum is for few arms" [ "not 10" ] (uniform 10) "optimal" (SolveOptions(Horizon = 3))

            test "no policy runs until all are within their limits" {
                let trap = custom "trap" (fun _ -> failtest "a policy ran")

                expectRefused [ "'r2'" ] (fun () ->
                    ExactRegret.Compute(uniform 3, [ trap; Policy.R2 ], RegretOptions 90))
            }

            test "shares that are not probabilities name the policy and the belief" {
                for shares in [ [ 0.5; 0.6 ]; [ -0.5; 1.5 ]; [ nan; 1.0 ] ] do
                    let broken = custom "broken" (fun _ -> shares)
                    expectRefused [ "'broken'"; "beta:1,1" ] (fun () -> curveOf (uniform 2) broken (RegretOptions 3))
            }

            test "long runs stop when cancelled" {
                let runs: (RunControl -> obj) list =
                    [
                        fun run -> ExactRegret.Compute(uniform 2, [ Policy.Greedy ], RegretOptions 250, run)
                        fun run -> Solver.Solve(uniform 3, [ Policy.R2 ], SolveOptions(Truncation = 32), run)
                        fun run -> Solver.Solve(uniform 2, [ Policy.Optimal ], SolveOptions(Horizon = 1000), run)
                    ]

                for start in runs do
                    use source = new CancellationTokenSource()
                    Expect.throwsT<OperationCanceledException> (fun () -> start (cancelling source) |> ignore) "stops"
            }
        ]
