namespace R2Bandit.Spec

/// What the spec can ask of a number that stands for every real at once.
[<RequireQualifiedAccess>]
type internal Operation =
    | Add
    | Multiply
    | Divide
    | Power
    | Root
    | Log
    | Exp
    | NormalCdf
    | NormalDensity
    | BetaFunction
    /// P(Beta(a, b) > Beta(c, d)), of the four shapes.
    | BetaChance
