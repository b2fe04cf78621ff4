module Properties.LatticeValues

open Expecto
open Properties.Checks
open Properties.Tool

/// Policy, value, the first arm's share and the regularizer, computed independently of this project.
let truncated =
    [
        "beta:1,1 beta:1,1 --truncation 6",
        [
            "r2", 0.0854324593057427, 0.5, None
            "ts", 0.116053098272451, 0.5, Some 0.333333333333333
            "ids", 0.0858356999966283, 0.5, None
            "ts+1", 0.0877464603778199, 0.5, None
            "ts+2", 0.0858100803997874, 0.5, None
        ]
        "beta:1,1 beta:1,1 --truncation 80",
        [
            "r2", 0.14104005048142, 0.5, None
            "ts", 0.206971262864688, 0.5, Some 0.333333333333333
            "ids", 0.141796599492532, 0.5, None
            "ts+1", 0.145746160647552, 0.5, None
            "ts+2", 0.141971392561823, 0.5, None
        ]
        "beta:5,4 beta:2,2 --truncation 80",
        [
            "r2", 0.137836314779973, 0.34320250837732, Some 0.244694670786358
            "ts", 0.199092026476033, 0.575757575757576, Some 0.218855218855219
            "ids", 0.138729305497688, 0.0, Some 0.288859413438538
            "ts+1", 0.141747707568763, 0.291479950766459, Some 0.25044162163201
            "ts+2", 0.138457516536807, 0.343038119243714, Some 0.244712936245648
        ]
        "beta:5,4 beta:7,7 --truncation 80",
        [
            "r2", 0.109884679767185, 1.0, Some 0.00256559059700312
            "ts", 0.169299215198048, 0.608359133126935, Some 0.158238734090127
            "ids", 0.110254794167531, 1.0, Some 0.0
            "ts+1", 0.11284329109087, 1.0, Some 0.0
            "ts+2", 0.110351445781367, 1.0, Some 0.00381701664558828
        ]
        "beta:0.5,0.5 beta:2.5,1.5 --truncation 40",
        [
            "r2", 0.126937949369028, 0.361846763420507, Some 0.325714788250105
            "ts", 0.177213255101746, 0.409936725651255, Some 0.337737278807793
            "ids", 0.130669914003154, 0.807679056246582, Some 0.437172861456624
            "ts+1", 0.132083946222835, 0.592963601379445, Some 0.38349399773984
            "ts+2", 0.127841019143151, 0.374822751765154, Some 0.328958785336267
        ]
    ]

[<Tests>]
let tests =
    testList
        "lattice reference"
        [
            for problem, rows in truncated do
                test problem {
                    for policy, value, share, regularizer in rows do
                        let result = json $"solve %s{problem} --policy %s{policy}" |> at "policies/0"
                        expectWithin 1e-11 (number "value" result) value policy
                        expectWithin 1e-10 (number "allocation/0" result) share policy

                        match regularizer with
                        | Some nu -> expectWithin 1e-10 (number "regularizer" result) nu policy
                        | None -> Expect.isNull (at "regularizer" result) policy
                }

            test "uniform priors have known fractions, and a known value at 400" {
                for truncation, value in [ 3, 31.0 / 648.0; 4, 121979.0 / 1843200.0; 400, 0.152729890369874 ] do
                    let result = json $"solve 2xbeta:1,1 --truncation %d{truncation} --policy r2"
                    expectWithin 1e-12 (number "policies/0/value" result) value $"at %d{truncation}"
            }

            test "without a truncation the values are within 0.1%, and say so" {
                let result = json "solve 2xbeta:1,1"

                for policy, value in [ "r2", 0.1623; "ts", 0.24199; "ids", 0.16316 ] do
                    expectRelative 0.001 (number $"policies/%s{policy}/value" result) value policy
                    Expect.isLessThan (number $"policies/%s{policy}/valueError" result) (0.002 * value) policy
            }
        ]
