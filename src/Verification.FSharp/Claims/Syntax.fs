/// Reads a user's expression or claim.
module internal R2Bandit.Verification.Syntax

open System
open FParsec
open R2Bandit.Spec

type Node =
    | Number of Real
    | Variable of string
    | Unary of (Estimate -> Estimate) * Node
    | Binary of (Estimate -> Estimate -> Estimate) * Node * Node

let private longest, deepest, largestExponent = 1000, 50, 300

let private ofOne: (string * (Real -> Real)) list =
    [ "abs", abs; "sqrt", sqrt; "log", log; "exp", exp ]

let private ofMany: (string * (Real -> Real -> Real)) list =
    [ "min", Real.min; "max", Real.max ]

let private vocabulary: string =
    let names (table: (string * 'T) list) = String.concat ", " (List.map fst table)

    $"The names are %s{names Variables.all}.\n"
    + $"The functions are %s{names ofMany}, %s{names ofOne}; the operators are + - * / ^."

/// Carries a complaint, and the place that it is about, out of the parser.
exception private Misread of place: int64 * complaint: string

let private token (text: string) : Parser<unit, unit> = skipString text .>> spaces

let private located (parser: Parser<'T, unit>) : Parser<int64 * 'T, unit> =
    getPosition |>> _.Index .>>. parser .>> spaces

/// A decimal is read exactly, so that 0.1 is one tenth.
let private decimal (place: int64, text: string) : Node =
    let parts = text.Split([| 'e'; 'E' |])
    let exponent = if parts.Length > 1 then bigint.Parse parts[1] else 0I

    let decimals =
        if parts[0].Contains '.' then
            parts[0].Length - parts[0].IndexOf '.' - 1
        else
            0

    if abs exponent > bigint largestExponent then
        raise (Misread(place, $"the exponent of '%s{text}' must be from -%d{largestExponent} to %d{largestExponent}"))

    Number(
        Real.ofBigInt (bigint.Parse(parts[0].Replace(".", "")))
        * 10R ** Real.ofInt (int exponent - decimals)
    )

let private resolve ((place: int64, name: string), arguments: Node list option) : Node =
    let misread (complaint: string) = raise (Misread(place, complaint))

    let find (table: (string * 'T) list) =
        table |> List.tryFind (fst >> (=) name) |> Option.map snd

    match find ofOne, find ofMany, arguments with
    | Some operation, _, Some [ argument ] -> Unary(Estimate.map operation, argument)
    | Some _, _, _ -> misread $"'%s{name}' takes one argument, as in %s{name}(p)"
    | _, Some operation, Some(_ :: _ :: _ as many) ->
        many |> List.reduce (fun x y -> Binary(Estimate.combine operation, x, y))
    | _, Some _, _ -> misread $"'%s{name}' takes two or more arguments, as in %s{name}(mean1, mean2)"
    | _ when not (Variables.byName.ContainsKey name) -> misread $"unknown name '%s{name}'"
    | _, _, Some _ -> misread $"'%s{name}' is not a function; write %s{name}*(...) to multiply"
    | _ -> Variable name

let private expression: Parser<Node, unit> =
    let sum, sumDefinition = createParserForwardedToRef ()
    let signed, signedDefinition = createParserForwardedToRef ()
    let bracketed (inside: Parser<'T, unit>) = between (token "(") (token ")") inside

    let number =
        located (regex @"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?") |>> decimal

    let name =
        located (many1Satisfy2 Char.IsLetter (fun letter -> Char.IsLetterOrDigit letter || letter = '_'))

    let atom =
        choice
            [
                number
                name .>>. opt (bracketed (sepBy sum (token ",")) <?> "an operator") |>> resolve
                bracketed sum
            ]

    let operator (sign: string) (operation: Estimate -> Estimate -> Estimate) =
        token sign >>% (fun left right -> Binary(operation, left, right))
        <?> "an operator"

    // The exponent is itself a signed power: -2^2 is -4, 2^-1 is a half, and 2^3^2 is 2^9.
    let power =
        pipe2 atom (opt (operator "^" Estimate.power .>>. signed)) (fun root raised ->
            match raised with
            | Some(toThe, exponent) -> toThe root exponent
            | None -> root)

    let negative =
        token "-" >>. signed |>> fun operand -> Unary(Estimate.map (~-), operand)

    signedDefinition.Value <- choice [ negative; token "+" >>. signed; power ] <?> "a number, a name or '('"

    let product =
        chainl1 signed (operator "*" (Estimate.combine (*)) <|> operator "/" Estimate.divide)

    sumDefinition.Value <- chainl1 product (operator "+" (Estimate.combine (+)) <|> operator "-" (Estimate.combine (-)))
    sum

let private relation: Parser<Relation, unit> =
    choice
        [
            token "<=" <|> token "≤" >>% Relation.AtMost
            token ">=" <|> token "≥" >>% Relation.AtLeast
            token "==" <|> token "=" >>% Relation.Equal
        ]
    <?> "a relation (=, <= or >=)"

/// Shows the text around the place, with a mark under it.
let private pointAt (text: string) (place: int) (complaint: string) : 'Result =
    let start = max 0 (place - 60)

    let excerpt =
        text[start .. place + 40]
        |> String.map (fun letter -> if Char.IsControl letter then ' ' else letter)

    let mark = String(' ', place - start) + "^"
    Runner.refuse $"At column %d{place + 1}, %s{complaint}:\n  %s{excerpt}\n  %s{mark}\n%s{vocabulary}"

let private expected (error: ParserError) : string =
    let describe (message: ErrorMessage) =
        match message with
        | Expected label -> Some label
        | ExpectedString text -> Some $"'%s{text}'"
        | _ -> None

    ErrorMessageList.ToSortedArray error.Messages
    |> Array.choose describe
    |> String.concat " or "
    |> (+) "expected "

let private read (parser: Parser<'T, unit>) (text: string) : 'T =
    let depths =
        text
        |> Seq.scan
            (fun depth letter ->
                depth
                + (match letter with
                   | '(' -> 1
                   | ')' -> -1
                   | _ -> 0))
            0

    if text.Length > longest then
        Runner.refuse $"'%s{text[..29]}...' has %d{text.Length} characters. The most is %d{longest}."

    match depths |> Seq.tryFindIndex (fun depth -> depth > deepest) with
    | Some place -> pointAt text (place - 1) $"brackets are nested more than %d{deepest} deep"
    | None ->
        try
            match run (spaces >>. parser .>> (eof <?> "the end")) text with
            | Success(result, _, _) -> result
            | Failure(_, error, _) -> pointAt text (int error.Position.Index) (expected error)
        with Misread(place, complaint) ->
            pointAt text (int place) complaint

let readExpression (text: string) : Node = read expression text

let readClaim (text: string) : Node * Relation * Node =
    read (tuple3 expression relation expression) text
