"""Writes one synthetic table with three libraries, as test/fixtures/workbooks/by-*.

pandas writes its workbooks through these. Needs openpyxl, XlsxWriter and odfpy.
"""

from datetime import date, datetime, time, timedelta
from pathlib import Path

import openpyxl
import xlsxwriter
from odf import opendocument, table, text

FOLDER = Path(__file__).parent.parent / "test/fixtures/workbooks"
NAMES = ["day", "moment", "clock", "elapsed", "share", "price", "ok", "twice"]
FORMATS = ["d-mmm-yy", "m/d/yy h:mm", "h:mm AM/PM", "[h]:mm:ss", "0.0%", '#,##0.00 "USD"', "General", "General"]
ROWS = [
    [date(2024, 2, 29), datetime(2024, 3, 1, 1), time(0, 10), timedelta(hours=36), 0.015, 1250.5, True, "=2*F2"],
    [date(1999, 12, 31), datetime(2024, 3, 1, 23, 59, 59, 250000), time(13, 0, 1), timedelta(seconds=61), 1.1, 980, False, "=2*F3"],
]

for name, is_iso in [("openpyxl", False), ("openpyxl-iso", True)]:
    book = openpyxl.Workbook(iso_dates=is_iso)
    book.active.append(NAMES)
    for line, row in enumerate(ROWS, 2):
        for column, value in enumerate(row):
            book.active.cell(line, column + 1, value).number_format = FORMATS[column]
    book.save(FOLDER / f"by-{name}.xlsx")

for name, options in [("xlsxwriter", {}), ("xlsxwriter-1904", {"date_1904": True, "constant_memory": True})]:
    with xlsxwriter.Workbook(FOLDER / f"by-{name}.xlsx", options) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, NAMES)
        for line, row in enumerate(ROWS, 1):
            for column, value in enumerate(row):
                sheet.write(line, column, value, book.add_format({"num_format": FORMATS[column]}))


def ods_cell(value):
    if isinstance(value, bool):
        return table.TableCell(valuetype="boolean", booleanvalue=str(value).lower())
    if isinstance(value, date):
        return table.TableCell(valuetype="date", datevalue=value.isoformat())
    if isinstance(value, time):
        return table.TableCell(valuetype="time", timevalue=value.strftime("PT%HH%MM%SS"))
    if isinstance(value, timedelta):
        return table.TableCell(valuetype="time", timevalue=f"P{value.days}DT{value.seconds}S")
    if not isinstance(value, str):
        return table.TableCell(valuetype="float", value=value)
    if value.startswith("="):
        return table.TableCell(formula=f"of:{value}")
    cell = table.TableCell(valuetype="string")
    cell.addElement(text.P(text=value))
    return cell


document = opendocument.OpenDocumentSpreadsheet()
sheet = table.Table(name="Sheet1")
for row in [NAMES, *ROWS]:
    sheet.addElement(table.TableRow())
    for value in row:
        sheet.lastChild.addElement(ods_cell(value))
document.spreadsheet.addElement(sheet)
document.save(str(FOLDER / "by-odfpy.ods"))
