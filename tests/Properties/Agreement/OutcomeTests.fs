/// An answer claims no more than is known of it.
module Properties.OutcomeTests

open System
open Expecto
open R2Bandit
open Properties.Checks
open Properties.Tool

let private first field line = json line |> at $"policies/0/%s{field}"

[<Tests>]
let tests =
    testList
        "outcomes"
        [
            test "an estimate has an error, and is held to a lower bound" {
                Expect.throwsT<ArgumentOutOfRangeException>
                    (fun () -> R2Bandit.Outcome.Estimate(1, 0, true) |> ignore)
                    "no error"

                let estimate = R2Bandit.Outcome.Estimate(1, 0.1, true)
                Expect.equal (estimate.AtLeast(0.5).Value.Value) 1.0 "above the bound"
                Expect.equal (estimate.AtLeast(1.05).Value.Value) 1.05 "raised within its error"
                Expect.equal (estimate.AtLeast(1.2).Kind) OutcomeKind.Unsettled "further below"
            }

            test "a guarded greedy policy gets an estimate above its truncated value" {
                for arms, truncation in [ "3xbeta:1,1", 16; "2xbeta:1,1", 100 ] do
                    let line = $"solve %s{arms} --policy guard:0.1:greedy"
                    let whole = json $"%s{line} --tolerance 0.2"

                    let truncated =
                        json $"%s{line} --truncation %d{truncation}" |> number "policies/0/value"

                    Expect.isGreaterThan (number "policies/0/value" whole) truncated "the value"
                    Expect.isGreaterThan (number "policies/0/valueError" whole) 0.0 "its error"
                    Expect.isGreaterThan (number "policies/0/boundConstant" whole) (sqrt truncated) "its bound"
            }

            test "a regularizer that is a little too small is found to get stuck" {
                for arms in [ "2xnormal:0,sd=1"; "12/40 20/50" ] do
                    Expect.equal $"""{first "outcome" $"solve %s{arms} --policy nu:0.99*nu_ts"}""" "infinite" arms
            }

            test "a value that is not known to be finite gives no bound" {
                for arms in [ "2xnormal:0,sd=1 --tolerance 0.3"; "beta:1,1 known:0.4" ] do
                    let line = $"solve %s{arms} --policy nu:nu_ts"
                    let result = json line |> at "policies/0"
                    Expect.equal $"""{result["outcome"]} {result["knownFinite"]}""" "estimate false" arms
                    Expect.isNull result["boundConstant"] "no bound"
                    Expect.stringContains (run line).Out "not known to be finite" "and it says so"
            }

            test "the reason for leaving r2 out is true beside a known arm" {
                let said = (run "solve beta:1,1 beta:2,2 known:0.5").Error
                Expect.stringContains said "more than two arms" "the reason"
                Expect.isFalse (said.Contains "unknown") "only two are unknown"
            }

            test "a count of pulls never overflows" {
                let most = (SampleArms.known 0.5).Observe(Int64.MaxValue, 0.0)
                Expect.throwsT<BanditInputException> (fun () -> most.Observe 0.0 |> ignore) "one more"

                expectWithin
                    0.0
                    (float (Text.Json.JsonSerializer.Deserialize<Belief>(Text.Json.JsonSerializer.Serialize most)).Pulls)
                    (float most.Pulls)
                    "stored"
            }
        ]
