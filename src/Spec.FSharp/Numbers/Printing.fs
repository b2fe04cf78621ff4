/// Prints a term as plain text, with the brackets that it needs and no others. It is a symbol's ToString.
module internal R2Bandit.Spec.Printing

open System
open System.Text.RegularExpressions

/// How tightly a term holds together, and so where it needs brackets.
type Binding =
    | Loose = 0
    | Additive = 1
    | Multiplicative = 2
    | Scripted = 3
    | Tight = 4

let private notationBinding (template: string) : Binding =
    let outside = Regex.Replace(template, @"[(\[].*[)\]]", "")

    if outside.StartsWith '-' then
        Binding.Additive
    elif outside.Contains ' ' || outside.Contains '/' then
        Binding.Multiplicative
    elif outside.Contains '^' || outside.Contains '²' then
        Binding.Scripted
    else
        Binding.Tight

let rec binding (term: Term) : Binding =
    match term with
    | Term.Notation(template, _) -> notationBinding template
    | Term.Defined(shown, _)
    | Term.Entry(_, shown) -> binding shown
    | Term.Cases _
    | Term.Relation _ -> Binding.Loose
    | Term.Sum _
    | Term.Difference _
    | Term.Negative _ -> Binding.Additive
    | Term.Product _
    | Term.Dot _
    | Term.Quotient _
    | Term.Binder _ -> Binding.Multiplicative
    | Term.Power _ -> Binding.Scripted
    | Term.Policy _
    | Term.Root _
    | Term.Absolute _ -> Binding.Tight

let rec text (term: Term) : string =
    let within (least: Binding) (part: Term) =
        if binding part >= least then
            text part
        else
            $"(%s{text part})"

    let factor = within Binding.Multiplicative

    match term with
    | Term.Policy name -> string<PolicyName> name
    | Term.Notation(template, []) -> template
    | Term.Notation(template, arguments) -> String.Format(template, [| for part in arguments -> box (text part) |])
    | Term.Defined(shown, _)
    | Term.Entry(_, shown) -> text shown
    | Term.Sum(left, right) -> $"%s{within Binding.Additive left} + %s{within Binding.Additive right}"
    | Term.Difference(left, right) -> $"%s{within Binding.Additive left} − %s{factor right}"
    | Term.Product(Term.Quotient _ as left, right) -> $"(%s{text left}) %s{factor right}"
    | Term.Product(left, right) -> $"%s{factor left} %s{factor right}"
    | Term.Dot(left, right) -> $"%s{factor left} · %s{factor right}"
    | Term.Quotient(left, right) -> $"%s{factor left} / %s{within Binding.Scripted right}"
    | Term.Power(root, exponent) -> $"%s{within Binding.Tight root}^%s{within Binding.Tight exponent}"
    | Term.Negative part -> $"−%s{factor part}"
    | Term.Root part -> $"√(%s{text part})"
    | Term.Absolute part -> $"|%s{text part}|"
    | Term.Binder(operator, variable, body) -> $"%s{operator}_%s{variable} [%s{text body}]"
    | Term.Cases(condition, whenTrue, otherwise) -> $"%s{text whenTrue} if %s{text condition}, else %s{text otherwise}"
    | Term.Relation(left, ",", right) -> $"%s{text left},   %s{text right}"
    | Term.Relation(left, sign, right) -> $"%s{text left} %s{sign} %s{text right}"
