/// Excel workbooks, built here from their XML.
module Properties.WorkbookTests

open System.IO
open System.IO.Compression
open Expecto
open Properties.UserFiles

let spreadsheet = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"

let relations =
    "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

let text content =
    $"<c t='inlineStr'><is><t>%s{content}</t></is></c>"

let number (value: float) = $"<c><v>{value}</v></c>"
let truth value = $"<c t='b'><v>%d{value}</v></c>"

let zip (entries: (string * string) list) =
    use packed = new MemoryStream()

    using (new ZipArchive(packed, ZipArchiveMode.Create)) (fun archive ->
        for name, content in entries do
            use writer = new StreamWriter(archive.CreateEntry(name).Open())
            writer.Write content)

    packed.ToArray()

let worksheet (rows: string list list) =
    let row index cells =
        $"<row r='{index + 1}'>" + String.concat "" cells + "</row>"

    $"<worksheet xmlns='{spreadsheet}'><sheetData>"
    + String.concat "" (List.mapi row rows)
    + "</sheetData></worksheet>"

let workbook (sheets: (string * string list list) list) =
    let forSheets write =
        sheets
        |> List.mapi (fun index (name, _) -> write (index + 1) name)
        |> String.concat ""

    zip
        [
            "xl/workbook.xml",
            $"<workbook xmlns='{spreadsheet}' xmlns:r='{relations}'><sheets>"
            + forSheets (fun id name -> $"<sheet name='{name}' sheetId='{id}' r:id='r{id}'/>")
            + "</sheets></workbook>"
            "xl/_rels/workbook.xml.rels",
            "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
            + forSheets (fun id _ -> $"<Relationship Id='r{id}' Type='{relations}/worksheet' Target='s{id}.xml'/>")
            + "</Relationships>"
            for index, (_, rows) in List.indexed sheets do
                $"xl/s{index + 1}.xml", worksheet rows
        ]

let totals conversions =
    [
        [ text "Spring test" ]
        []
        [ text "Variant"; text "Visitors"; text "Conversions" ]
        [ text "A"; number 1200.0; conversions ]
        [ number 2.0; text "1,180"; number 118.0 ]
    ]

[<Tests>]
let tests =
    testList
        "decide on a workbook"
        [
            test "finds the sheet and the header" {
                let file =
                    workbook [ "About", [ [ text "Read me" ] ]; "Data", totals (number 96.0) ]

                let result, notes = decideBytes "--policy ts" file
                Expect.equal (counts result) [ "A", 1200L, 96L; "2", 1180L, 118L ] "counts"
                expectPhrases [ "'Data'" ] notes
            }

            test "asks which of two experiments" {
                let file = workbook [ "May", totals (number 96.0); "June", totals (number 7.0) ]
                expectRefusedBytes [ "'May', 'June'"; "--sheet" ] "" file
                let result, _ = decideBytes "--policy ts --sheet june" file
                Expect.equal (each "successes" result) [ 7L; 118L ] "June's"
            }

            test "reads TRUE and FALSE" {
                let rows =
                    [ [ text "arm"; text "reward" ]; [ text "A"; truth 1 ]; [ text "B"; truth 0 ] ]

                let result, _ = decideBytes "--policy ts" (workbook [ "Log", rows ])
                Expect.equal (counts result) [ "A", 1L, 1L; "B", 1L, 0L ] "counts"
            }

            test "never rereads a stored number by the text cells' decimal mark" {
                let rows =
                    [
                        [ text "arm"; text "reward" ]
                        [ text "A"; number 1.234 ]
                        [ text "B"; text "2,5" ]
                    ]

                let result, _ = decideBytes "--policy ts" (workbook [ "Log", rows ])
                Expect.equal (each "observedMean" result) [ 1.234; 2.5 ] "means"
            }

            test "names the row of a bad cell" {
                expectRefusedBytes [ "line 4"; "'1300'" ] "" (workbook [ "Data", totals (number 1300.0) ])
                expectRefusedBytes [ "line 4"; "#DIV" ] "" (workbook [ "Data", totals "<c t='e'><v>#DIV/0!</v></c>" ])
            }

            test "refuses damage and other archives" {
                expectRefusedBytes [ "damaged" ] "" (workbook [ "Data", totals (number 96.0) ]).[..300]
                expectRefusedBytes [ "xlsx or CSV" ] "" (zip [ "results.csv", "arm,reward" ])
            }

            test "refuses a workbook over the limit" {
                let file = Array.append (zip [ "a", "" ]) (Array.zeroCreate (51 <<< 20))
                expectRefusedBytes [ "50 MiB"; "CSV" ] "" file
            }
        ]
