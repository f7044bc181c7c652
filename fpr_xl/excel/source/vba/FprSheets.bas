' Puts a sheet that Python drew into a workbook, charts and all. Were Python to open the file,
' Excel would read it in the system's language, and could lose its print settings.
Option Explicit
Option Private Module

' The only sheet of the file goes last, or in place of the one of its name. `printed` is the address
' of its page. Its charts must read their data from the columns beside that.
Public Sub PutSheet(ByVal book As Workbook, ByVal file As String, ByVal printed As String)
    Dim source As Workbook, alerting As Boolean, failure As String
    alerting = Application.DisplayAlerts
    Set source = Application.Workbooks.Open(file)
    On Error GoTo failed
    Application.DisplayAlerts = False
    TakeOver source.Worksheets(1), book, printed
restore:
    On Error GoTo 0
    source.Close False
    Application.DisplayAlerts = alerting
    If failure <> "" Then Err.Raise 1000, Description:=failure
    Exit Sub
failed:
    failure = Err.Description
    Resume restore
End Sub

Private Sub TakeOver(ByVal source As Worksheet, ByVal book As Workbook, ByVal printed As String)
    Dim old As Worksheet, heir As Worksheet
    Set old = SheetCalled(source.Name, book)
    If old Is Nothing Then
        Set heir = CopiedAfter(source, book.Sheets(book.Sheets.Count))
    ElseIf old.ListObjects.Count + old.PivotTables.Count > 0 Then
        Err.Raise 1000, Description:="The sheet holds a table of yours. Move it to another sheet or, if it is our list, choose Table Design > Convert to Range."
    Else
        Set heir = CopiedAfter(source, old)
        PassOnReferences old, heir, source, printed
    End If
    heir.Name = source.Name
    On Error Resume Next ' refused on a computer that has no printer
    heir.PageSetup.PrintArea = printed
End Sub

Private Function SheetCalled(ByVal wanted As String, ByVal book As Workbook) As Worksheet
    On Error GoTo absent
    Set SheetCalled = book.Worksheets(wanted)
absent:
End Function

' Copy does not say where it put the sheet, and beside hidden ones that is not where it was told to.
Private Function CopiedAfter(ByVal source As Worksheet, ByVal neighbour As Object) As Worksheet
    Dim sheet As Worksheet, earlier As String
    For Each sheet In neighbour.Parent.Worksheets
        earlier = earlier & "/" & sheet.Name & "/"
    Next sheet
    source.Copy After:=neighbour
    For Each sheet In neighbour.Parent.Worksheets
        If InStr(earlier, "/" & sheet.Name & "/") = 0 Then Set CopiedAfter = sheet
    Next sheet
End Function

' References follow cells that are cut. So the printed columns of the old sheet are moved onto its
' heir, and then overwritten from the source.
Private Sub PassOnReferences(ByVal old As Worksheet, ByVal heir As Worksheet, ByVal source As Worksheet, ByVal printed As String)
    Dim span As String, page As Range, strip As Range
    On Error GoTo failed
    span = source.Range(printed).EntireColumn.Address
    ' Charts would travel with the cells, and the heir has its own.
    DeleteShapes old
    DeleteShapes source
    old.AutoFilterMode = False ' so that no row is hidden from the cut
    old.UsedRange.UnMerge
    heir.Range(span).UnMerge
    old.Range(span).Cut heir.Range(span)
    heir.Range(span).Clear
    Set page = Application.Intersect(source.Range(span), source.UsedRange.EntireRow)
    page.Copy heir.Range(page.Address)
    For Each strip In page.Columns
        heir.Columns(strip.Column).ColumnWidth = strip.ColumnWidth
    Next strip
    old.Delete
    Exit Sub
failed:
    ' Neither sheet is deleted: the user's formulas may refer to either by now.
    Err.Raise 1000, Description:=Err.Description & " The new sheet is """ & heir.Name & """; """ & old.Name & """ is out of date."
End Sub

Private Sub DeleteShapes(ByVal sheet As Worksheet)
    Dim i As Long
    For i = sheet.Shapes.Count To 1 Step -1
        If sheet.Shapes(i).Type <> msoComment And sheet.Shapes(i).Type <> msoFormControl Then sheet.Shapes(i).Delete
    Next i
End Sub
