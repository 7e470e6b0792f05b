import datetime
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from qgen import InputError
from qgen.exchange.roster import read_roster


def workbook(folder, merged=None, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        if merged:
            sheet.merge_cells(merged)
    book.save(path := folder / "misnamed.csv")
    return path


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (-36.0, "-36"),
        (5.33333333333333, "5.33333333333333"),
        (1.234, "1.234e0"),
        (1.2e-7, "0.00000012"),
        ("1.234", "1.234"),
        (datetime.date(2026, 5, 27), "2026-05-27 (a date)"),
        (datetime.time(5, 4), "05:04:00 (a time)"),
        (True, "TRUE"),
        ("#NAME?", "#NAME?"),
        ("=27/5", "#UNCALCULATED! (the formula is 27/5)"),
    ],
)
def test_cells(read, tmp_path, value, text):
    path = workbook(
        tmp_path, Test=[[], [None, "Test 1"], [None, "student", "1a"], [None, 17, value]]
    )
    sheets, queries = read(path, ["1a"], whole=True)
    assert (sheets["17"].answers, sheets["17"].line, queries) == ({"1a": text}, 4, [])


def test_a_formula_has_its_stored_value_unless_that_is_a_stand_in(read, tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["student", "1a", "1b"])
        sheet.write_row(1, 0, [17, "=1+1"])
        sheet.write_formula(1, 2, "=27/5", None, 5.4)
    assert read(path, ["1a", "1b"])[0] == {"17": ["#UNCALCULATED! (the formula is 1+1)", "5.4"]}


def test_excel_97(read):
    path = Path(__file__).with_name("answers.xls")
    assert read(path, ["1a", "1b"]) == ({"17": ["5.4", "#NAME?"]}, [])


def test_open_document(read, tmp_path):
    def row(*cells):
        return f"<table:table-row>{''.join(cells)}</table:table-row>"

    def cell(attributes, text=""):
        inside = f"<text:p>{text}</text:p>" if text else ""
        return f"<table:table-cell {attributes}>{inside}</table:table-cell>"

    spaces = " ".join(
        f'xmlns:{each}="urn:{each}"' for each in ("office", "table", "text", "calcext")
    )
    rows = row(
        *(cell('office:value-type="string"', x) for x in ("student", "1a", "1b", "1c", "1d"))
    )
    rows += row(
        cell('office:value-type="float" office:value="17" table:number-columns-repeated="2"', "17"),
        cell(
            'office:value-type="string" office:string-value="" calcext:value-type="error"', "#N/A"
        ),
        cell('table:formula="of:=1+1"'),
    )
    with zipfile.ZipFile(path := tmp_path / "a.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet><table:table "
            f'table:name="A">{rows}</table:table></office:spreadsheet></office:body>'
            "</office:document-content>",
        )
    assert read(path, ["1a", "1b", "1c", "1d"])[0] == {"17": ["17", "#N/A", "#UNCALCULATED!", ""]}


def test_the_sheet_is_the_one_that_fits_or_the_one_named(read, tmp_path):
    roster, answers = [["student", "name"], [17, "Bo"]], [["student", "1a"], [17, 5]]
    assert read(workbook(tmp_path, Class=roster, Test=answers), ["1a"])[0] == {"17": ["5"]}
    path = workbook(tmp_path, Test=answers, Resit=[answers[0], [17, 6]])
    with pytest.raises(InputError, match=r"'Test' and 'Resit'.*--sheet"):
        read(path, ["1a"])
    assert read(path, ["1a"], sheet="resit")[0] == {"17": ["6"]}
    with pytest.raises(InputError, match="Did you mean 'Resit'"):
        read(path, ["1a"], sheet="Resits")


def test_an_id_merged_down_its_rows_and_a_note_with_no_heading(read, tmp_path):
    rows = [["student", "item", "answer"], [17, "1a", 1], [None, "1b", 2, "late"]]
    sheets, (query,) = read(workbook(tmp_path, "A2:A3", Test=rows), ["1a", "1b"])
    assert sheets == {"17": ["1", "2"]} and "Column 4" in query.reason


def test_times_in_a_workbook_order_submissions(read, tmp_path):
    rows = [[datetime.datetime(2026, 3, 1, hour), 17, hour] for hour in (11, 10)]
    path = workbook(tmp_path, Form=[["Timestamp", "student", "1a"], *rows])
    assert read(path, ["1a"])[0] == {"17": ["11"]}


def test_numeric_ids(tmp_path):
    assert (
        read_roster(workbook(tmp_path, A=[["student"], [202600000017.0]]))[0].id == "202600000017"
    )
    with pytest.raises(InputError, match="rounded the id"):
        read_roster(workbook(tmp_path, A=[["student"], [12345678901234567.0]]))


def test_a_damaged_workbook(tmp_path):
    path = workbook(tmp_path, A=[["student"], [17]])
    path.write_bytes(path.read_bytes()[:2000])
    with pytest.raises(InputError, match="damaged workbook"):
        read_roster(path)
