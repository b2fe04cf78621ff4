/// Reads a user's expression or claim.
module internal R2Bandit.Verification.Syntax

open System
open System.Text.RegularExpressions
open FParsec
open R2Bandit.Spec

let private longest, deepest, largestExponent, mostParts = 1000, 50, 300, 2000

/// Each level of `next` multiplies the beliefs to evaluate, by forty or more for a Gaussian arm.
let private deepestNext = 3

let private ofOne: (string * Unary) list =
    [
        "abs", Unary.Abs
        "sqrt", Unary.Sqrt
        "log", Unary.Log
        "exp", Unary.Exp
        "sign", Unary.Sign
        "Phi", Unary.NormalCdf
        "phi", Unary.NormalDensity
    ]

let private ofMany: (string * Binary) list =
    [ "min", Binary.Min; "max", Binary.Max ]

let private pulls (arms: int) : (string * int) list =
    [ for k in 1..arms -> $"next%d{k}", k - 1 ]

/// What the names in a claim stand for.
type Vocabulary =
    {
        Arms: int
        Variables: Variable list
        /// The user's own names, from `let`.
        Defined: (string * Node) list
    }

let forArms (arms: int) : Vocabulary =
    {
        Arms = arms
        Variables = []
        Defined = []
    }

let private ownNames (vocabulary: Vocabulary) : (string * Node) list =
    [
        "pi", Node.Pi
        for variable in vocabulary.Variables do
            variable.Name, Node.Variable variable
        yield! vocabulary.Defined
    ]

/// Whether the word means something already.
let isTaken (vocabulary: Vocabulary) (word: string) : bool =
    let has (table: (string * 'T) list) = table |> List.exists (fst >> (=) word)

    has (ownNames vocabulary)
    || has (Quantities.names vocabulary.Arms)
    || has ofOne
    || has ofMany
    || has (pulls vocabulary.Arms)
    || List.contains word [ "and"; "or"; "let" ]

let private listed (vocabulary: Vocabulary) : string =
    let arms = vocabulary.Arms
    let names (table: (string * 'T) list) = String.concat ", " (List.map fst table)

    $"The names for %d{arms} arms are %s{names (Quantities.names arms)}, V[POLICY], q[POLICY], "
    + $"%s{names (ownNames vocabulary)}.\n"
    + $"The functions are %s{names ofMany}, %s{names ofOne}, %s{names (pulls arms)}; the operators are + - * / ^.\n"
    + "Comparisons (= != < <= > >=) can be chained, and joined by and, or and =>."

/// Carries a complaint, and the place that it is about, out of the parser.
exception private Misread of place: int64 * complaint: string

let private token (text: string) : Parser<unit, unit> = skipString text .>> spaces

let private located (parser: Parser<'T, unit>) : Parser<int64 * 'T, unit> =
    getPosition |>> _.Index .>>. parser .>> spaces

/// A decimal is read exactly, so that 0.1 is one tenth.
let private decimal (place: int64, text: string) : Node =
    let exponent =
        text.Split([| 'e'; 'E' |])
        |> Array.tryItem 1
        |> Option.fold (fun _ -> bigint.Parse) 0I

    if abs exponent > bigint largestExponent then
        raise (Misread(place, $"the exponent of '%s{text}' must be from -%d{largestExponent} to %d{largestExponent}"))

    Node.Number(Decimals.parse text)

/// V[POLICY] or q[POLICY]. A policy with variables in it must be one at both ends of their ranges.
let private ofPolicy (vocabulary: Vocabulary) (letter: char) (place: int64, text: string) : Node =
    let atEnd (pick: Variable -> Real) =
        Players.read (Players.fill [ for each in vocabulary.Variables -> each.Name, pick each ] text)

    let player =
        try
            match atEnd _.Low, atEnd _.High with
            | _ when vocabulary.Variables |> List.exists (fun each -> Players.mentions each text) -> Player.Other text
            | player, _ -> player
        with :? R2Bandit.BanditInputException as problem ->
            raise (Misread(place, problem.Message.TrimEnd '.'))

    if letter = 'V' then
        Node.Name(Quantity.Value player)
    else
        Players.share player

let private resolve (vocabulary: Vocabulary) ((place: int64, name: string), arguments: Node list option) : Node =
    let arms = vocabulary.Arms
    let misread (complaint: string) = raise (Misread(place, complaint))

    let find (table: (string * 'T) list) =
        table |> List.tryFind (fst >> (=) name) |> Option.map snd

    let constant =
        find (ownNames vocabulary)
        |> Option.orElseWith (fun () -> find (Quantities.names arms) |> Option.map Node.Name)

    match find ofOne, find (pulls arms), find ofMany, arguments with
    | Some operation, _, _, Some [ argument ] -> Node.Apply(operation, argument)
    | _, Some _, _, Some [ argument ] when Tree.depth argument >= deepestNext ->
        misread $"next is nested more than %d{deepestNext} deep"
    | _, Some arm, _, Some [ argument ] -> Node.Next(arm, argument)
    | Some _, _, _, _
    | _, Some _, _, _ -> misread $"'%s{name}' takes one argument, as in %s{name}(p1)"
    | _, _, Some operation, Some(_ :: _ :: _ as many) -> many |> List.reduce (fun x y -> Node.Combine(operation, x, y))
    | _, _, Some _, _ -> misread $"'%s{name}' takes two or more arguments, as in %s{name}(mean1, mean2)"
    | _ when constant.IsNone -> misread $"unknown name '%s{name}' for %d{arms} arms"
    | _, _, _, Some _ -> misread $"'%s{name}' is not a function; write %s{name}*(...) to multiply"
    | _ -> constant.Value

let private bracketed (inside: Parser<'T, unit>) : Parser<'T, unit> = between (token "(") (token ")") inside

let private isNameLetter (letter: char) : bool =
    Char.IsLetterOrDigit letter || letter = '_'

let private expression (vocabulary: Vocabulary) : Parser<Node, unit> =
    let sum, sumDefinition = createParserForwardedToRef ()
    let signed, signedDefinition = createParserForwardedToRef ()

    let number =
        located (regex @"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?") |>> decimal

    let name = located (many1Satisfy2 Char.IsLetter isNameLetter)

    let policy =
        pipe2
            (anyOf "Vq" .>>? (spaces >>? skipChar '['))
            (located (manySatisfy ((<>) ']')) .>> token "]")
            (ofPolicy vocabulary)

    let atom =
        choice
            [
                number
                policy
                name .>>. opt (bracketed (sepBy sum (token ",")) <?> "an operator")
                |>> resolve vocabulary
                bracketed sum
            ]

    let operator (sign: string) (operation: Binary) =
        token sign >>% (fun left right -> Node.Combine(operation, left, right))
        <?> "an operator"

    // The exponent is itself a signed power: -2^2 is -4, 2^-1 is a half, and 2^3^2 is 2^9.
    let power =
        pipe2 atom (opt (operator "^" Binary.Power .>>. signed)) (fun root raised ->
            match raised with
            | Some(toThe, exponent) -> toThe root exponent
            | None -> root)

    let negative =
        token "-" >>. signed |>> fun operand -> Node.Apply(Unary.Negative, operand)

    signedDefinition.Value <- choice [ negative; token "+" >>. signed; power ] <?> "a number, a name or '('"

    let product =
        chainl1 signed (operator "*" Binary.Multiply <|> operator "/" Binary.Divide)

    sumDefinition.Value <- chainl1 product (operator "+" Binary.Add <|> operator "-" Binary.Subtract)
    sum

let private relation: Parser<Signs, unit> =
    choice
        [
            token "<=" <|> token "≤" >>% Signs.NotPositive
            token ">=" <|> token "≥" >>% Signs.NotNegative
            token "!=" <|> token "≠" >>% Signs.NotZero
            token "<" >>% Signs.Negative
            token ">" >>% Signs.Positive
            notFollowedByString "=>" >>. (token "==" <|> token "=") >>% Signs.Zero
        ]
    <?> "a relation (=, <= or >=; or <, > or !=)"

/// How deep in brackets each place is.
let private depths (text: string) : int seq =
    text
    |> Seq.scan
        (fun depth letter ->
            depth
            + (if letter = '(' then 1
               elif letter = ')' then -1
               else 0))
        0

/// A bracket holds a claim, and not an expression, if a relation comes before it closes.
let private opensClaim (text: string) : bool =
    text.StartsWith '('
    && Seq.zip text (Seq.tail (depths text))
       |> Seq.takeWhile (fun (_, depth) -> depth > 0)
       |> Seq.exists (fst >> "=<>≤≥≠".Contains)

/// "and" binds tighter than "or", and "=>" is the loosest.
let private claim (vocabulary: Vocabulary) : Parser<Statement, unit> =
    let whole, wholeDefinition = createParserForwardedToRef ()
    let side = expression vocabulary

    let chain =
        pipe2 side (many1 (relation .>>. side)) (fun first links ->
            List.zip (first :: List.map snd links |> List.take links.Length) links
            |> List.map (fun (left, (signs, right)) -> Statement.Compare(left, signs, right))
            |> List.reduce (fun one other -> Statement.And(one, other)))

    let part =
        lookAhead (manyChars anyChar)
        >>= fun rest -> if opensClaim rest then bracketed whole else chain

    let joined (word: string) (join: Statement * Statement -> Statement) (parts: Parser<Statement, unit>) =
        let keyword =
            skipString word .>>? nextCharSatisfiesNot isNameLetter .>> spaces
            <?> $"'%s{word}'"

        chainl1 parts (keyword >>% fun one other -> join (one, other))

    let implies =
        token "=>" <|> token "⇒" >>% (fun one other -> Statement.Implies(one, other))
        <?> "'=>'"

    wholeDefinition.Value <- chainr1 (part |> joined "and" Statement.And |> joined "or" Statement.Or) implies
    whole

/// Shows the text around the place, with a mark under it.
let private pointAt (vocabulary: Vocabulary) (text: string) (place: int) (complaint: string) : 'Result =
    let start = max 0 (place - 60)

    let excerpt =
        text[start .. place + 40]
        |> String.map (fun letter -> if Char.IsControl letter then ' ' else letter)

    let mark = String(' ', place - start) + "^"
    Runner.refuse $"At column %d{place + 1}, %s{complaint}:\n  %s{excerpt}\n  %s{mark}\n%s{listed vocabulary}"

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

/// Text that was pasted from a document has its spaces and signs.
let private plain (letter: char) : char =
    match letter with
    | '−'
    | '–' -> '-'
    | '×'
    | '·' -> '*'
    | _ -> if Char.IsWhiteSpace letter then ' ' else letter

let private read (vocabulary: Vocabulary) (parser: Parser<'T, unit>) (written: string) : 'T =
    let text = String.map plain written

    if text.Trim().Length > longest then
        Runner.refuse $"'%s{text.Trim().[..29]}...' has %d{text.Trim().Length} characters. The most is %d{longest}."

    match depths text |> Seq.tryFindIndex (fun depth -> depth > deepest) with
    | Some place -> pointAt vocabulary text (place - 1) $"brackets are nested more than %d{deepest} deep"
    | None ->
        try
            match run (spaces >>. parser .>> (eof <?> "the end")) text with
            | Success(result, _, _) -> result
            | Failure(_, error, _) -> pointAt vocabulary text (int error.Position.Index) (expected error)
        with Misread(place, complaint) ->
            pointAt vocabulary text (int place) complaint

/// Definitions that use each other can double an expression with each line.
let private requireShort (sides: Node list) : unit =
    if Seq.collect Tree.parts sides |> Seq.truncate (mostParts + 1) |> Seq.length > mostParts then
        Runner.refuse $"With its definitions written out, it has more than %d{mostParts} numbers, names and operators."

let readExpression (vocabulary: Vocabulary) (text: string) : Node =
    let node = read vocabulary (expression vocabulary) text
    requireShort [ node ]
    node

let readClaim (vocabulary: Vocabulary) (text: string) : Statement =
    let statement = read vocabulary (claim vocabulary) text
    requireShort (Tree.sides statement)
    statement

/// "c=0..1", or "c=0.5" for one value. The ends may be fractions.
let readVariable (vocabulary: Vocabulary) (text: string) : Variable =
    let refuse (problem: string) =
        Runner.refuse $"'%s{text}' %s{problem}."

    let number, value = $"(%s{Decimals.FractionPattern})", Decimals.parseFraction
    let ends = text.Split("..", 2, StringSplitOptions.TrimEntries)
    let first = Regex.Match(ends[0], $@"^([^\W\d_]\w*)\s*=\s*%s{number}$")

    let last = if ends.Length > 1 then ends[1] else first.Groups[2].Value

    if not (first.Success && Regex.IsMatch(last, $"^%s{number}$")) then
        refuse "is no variable with a range. Write one as in c=0..1"

    match first.Groups[1].Value, value first.Groups[2].Value, value last with
    | name, _, _ when isTaken vocabulary name -> refuse $"cannot be used, since '%s{name}' means something already"
    | _, low, high when low > high -> refuse "is an empty range. Write the lower end first"
    | _, low, high when max (abs low) (abs high) > 10R ** 100R -> refuse "must lie between -1e100 and 1e100"
    | name, low, high -> { Name = name; Low = low; High = high }
