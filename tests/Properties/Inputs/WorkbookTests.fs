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

/// A row whose first item is no cell takes that item as its attributes.
let worksheet (merged: string list) (rows: string list list) =
    let row index (items: string list) =
        let attributes, cells =
            List.partition (fun (item: string) -> not (item.StartsWith '<')) items

        let opening = attributes |> List.tryHead |> Option.defaultValue $"r='{index + 1}'"
        $"<row %s{opening}>" + String.concat "" cells + "</row>"

    $"<worksheet xmlns='{spreadsheet}'><sheetData>"
    + String.concat "" (List.mapi row rows)
    + "</sheetData><mergeCells>"
    + String.concat "" [ for range in merged -> $"<mergeCell ref='%s{range}'/>" ]
    + "</mergeCells></worksheet>"

let workbookWith merged (sheets: (string * string list list) list) =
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
            + $"<Relationship Id='styles' Type='{relations}/styles' Target='styles.xml'/></Relationships>"
            "xl/styles.xml",
            $"<styleSheet xmlns='{spreadsheet}'><cellXfs><xf numFmtId='0'/>"
            + "<xf numFmtId='9'/><xf numFmtId='14'/></cellXfs></styleSheet>"
            for index, (_, rows) in List.indexed sheets do
                $"xl/s{index + 1}.xml", worksheet merged rows
        ]

let workbook = workbookWith []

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

            test "refuses newer errors, formulas with no value, and an error as the arm" {
                let refused phrases rows =
                    expectRefusedBytes phrases "" (workbook [ "Data", rows ])

                refused [ "line 4"; "#SPILL!" ] (totals "<c t='e'><v>#SPILL!</v></c>")
                refused [ "line 4"; "formula" ] (totals "<c><f>SUM(X1:X9)</f></c>")

                refused
                    [ "line 6"; "#N/A" ]
                    (totals (number 96.0)
                     @ [ [ "<c t='e'><v>#N/A</v></c>"; number 9.0; number 1.0 ] ])
            }

            test "a footnote is no arm, and a hidden row is pointed out" {
                let hidden = [ "r='6' hidden='1'"; text "A"; number 100.0; number 4.0 ]
                let rows = totals (number 96.0) @ [ hidden; [ text "Bots were removed" ] ]
                let result, notes = decideBytes "--policy ts" (workbook [ "Data", rows ])
                Expect.equal (counts result) [ "A", 1300L, 100L; "2", 1180L, 118L ] "counts"
                expectPhrases [ "1 hidden row (line 6)"; "'Bots were removed'" ] notes
            }

            test "an arm is named as the sheet shows it" {
                let row style =
                    [ $"<c s='%d{style}'><v>0.30000000000000004</v></c>"; number 1.0 ]

                let file = workbook [ "Log", [ [ text "arm"; text "reward" ]; row 1; row 0 ] ]
                Expect.equal (each "name" (fst (decideBytes "--policy ts" file))) [ "30%"; "0.3" ] "names"
            }

            test "a merged label counts for each of its rows, and a merged number for none but the first" {
                let rows =
                    [
                        [ text "arm"; text "reward"; text "country" ]
                        [ text "A"; number 1.0; text "DE" ]
                        [ "<c/>"; number 0.0 ]
                        [ text "B"; number 1.0 ]
                        [ text "B"; "<c/>"; text "DE" ]
                        [ text "B"; number 1.0 ]
                    ]

                let file = workbookWith [ "A2:A3"; "C2:C4"; "B4:B5" ] [ "Log", rows ]
                let result, _ = decideBytes "--where country=DE" file
                Expect.equal (counts result) [ "A", 2L, 1L; "B", 1L, 1L ] "counts"
            }

            test "a strict workbook's dates go by the clock, whatever their offset" {
                let row stamp arm =
                    [ $"<c t='d' s='2'><v>%s{stamp}</v></c>"; text arm; number 1.0 ]

                let rows =
                    [
                        [ text "date"; text "arm"; text "reward" ]
                        row "2026-06-01T23:30:00-05:00" "A"
                        row "2026-06-02T00:30:00+02:00" "A"
                        row "2026-06-02T12:00:00Z" "B"
                    ]

                let result, _ = decideBytes "--where date>=2026-06-02" (workbook [ "Log", rows ])
                Expect.equal (each "trials" result) [ 1L; 1L ] "trials"
            }

            test "a blank cell in the far corner changes nothing" {
                let corner = [ "r='1048576'"; "<c r='XFD1048576' s='1'/>" ]

                let result, _ =
                    decideBytes "--policy ts" (workbook [ "Data", totals (number 96.0) @ [ corner ] ])

                Expect.equal (counts result) [ "A", 1200L, 96L; "2", 1180L, 118L ] "counts"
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
