/// The reader as a library: plain tables of numbers, and experiments with typed notes.
module Properties.CellTableTests

open System.IO
open Expecto
open R2Bandit
open R2Bandit.Experiments
open Properties.UserFiles

let export (bytes: byte array) =
    ExportFile("test", fun () -> new MemoryStream(bytes))

let read (text: string) =
    let notes = ResizeArray()
    CellTable.Read(export (utf8 text), notes), [ for note in notes -> note.Kind ]

let numbers (table: CellTable) =
    [
        for row in 0 .. table.RowCount - 1 -> [ for column in 0 .. table.Names.Count - 1 -> table.Number(row, column) ]
    ]

[<Tests>]
let tests =
    testList
        "reader library"
        [
            test "a table of numbers is the same however it is saved" {
                for text, expectedNotes in
                    [
                        "weight,a,b\n1,0.5,0.125\n3,0.25,1", []
                        "weight;a;b\r\n1;0,5;0,125\r\n;;\r\n3;0,25;1\r\n", []
                        "weight\ta\tb\n1\t50%\t12.5%\n3\t25%\t100%", []
                        "Worlds, spring draft\n\nweight,a,b\n1,0.5,0.125\n3,0.25,1", [ NoteKind.RowsAboveHeader ]
                        "weight,a,b\n1,0.5,0.125\n3,0.25,1\nMade by a script", [ NoteKind.TextRows ]
                        "weight,a,b,\n1,0.5,0.125,\n3,0.25,1,", []
                        "weight,a,b\n1,0.5,0.125\nweight,a,b\n3,0.25,1", [ NoteKind.HeadingRows ]
                        "{\"weight\":1,\"a\":0.5,\"b\":0.125}\n{\"weight\":3,\"a\":0.25,\"b\":1}", []
                    ] do
                    let table, notes = read text
                    Expect.sequenceEqual table.Names [ "weight"; "a"; "b" ] text
                    Expect.equal (numbers table) [ [ 1.0; 0.5; 0.125 ]; [ 3.0; 0.25; 1.0 ] ] text
                    Expect.equal notes expectedNotes text
            }

            test "names may be numbers, and cells may be text" {
                let table, _ = read "arm,1,2\n\n\"left, top\",0.5,NaN"
                Expect.sequenceEqual table.Names [ "arm"; "1"; "2" ] "names"
                Expect.equal (table.Line 0, table.Text(0, 0), table.IsNumber(0, 0)) (3L, "left, top", false) "text"

                Expect.throwsC (fun () -> table.Number(0, 2) |> ignore) _.Message
                |> expectPhrases [ "line 3"; "'NaN'"; "'2'" ]
            }

            test "an experiment is read with typed notes, and decided" {
                let file = "Spring\narm,n,clicks\nA,900,50\nB,900,60\n(not set),9,1"
                let notes = ResizeArray()
                let experiment = Experiment.Read([| export (utf8 file) |], notes)
                Expect.equal [ for arm in experiment.Arms -> arm.Name, arm.Trials ] [ "A", 900L; "B", 900L ] "arms"

                Expect.equal
                    [ for note in notes -> note.Kind, List.ofSeq note.Lines, List.ofSeq note.Names ]
                    [
                        NoteKind.RowsAboveHeader, [ 1L ], []
                        NoteKind.Placeholder, [ 5L ], [ "(not set)" ]
                    ]
                    "notes"

                Decision.Make(experiment.Arms, experiment.Deciding).Arms
                |> Seq.map _.ProbabilityBest
                |> fun chances -> expectBest 0.0 (List.ofSeq chances) (decide "" file)
            }
        ]
