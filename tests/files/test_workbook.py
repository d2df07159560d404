from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import Font

from yomiseq.files import workbook


@pytest.fixture
def roster(tmp_path):
    book = openpyxl.Workbook()
    for row in (["社員名簿"], ["番号", "氏名"], ["007", "佐藤"], [8, "山\U0002a6d6"], [9, "=1+1"]):
        book.active.append(row)
    book.active["B5"].data_type = "s"
    book.active["B3"].font = Font(bold=True)
    book.active.merge_cells("A1:B1")
    book.create_sheet("集計")["A1"] = "=COUNTA(Sheet!B:B)"
    book.save(tmp_path / "名簿.xlsx")
    return "名簿.xlsx"


def test_keeps_sheets_and_formatting_and_shades_doubt(run, roster):
    run("predict", roster, "--column", "氏名", "-o", "out.xlsx")
    book = openpyxl.load_workbook("out.xlsx")
    sheet = book["Sheet"]
    assert [cell.value for cell in sheet[3]][:3] == ["007", "佐藤", "さとう"]
    assert sheet["C2"].value == "氏名_reading"
    assert sheet["B3"].font.bold and "A1:B1" in sheet.merged_cells
    assert [sheet[cell].fill.fill_type for cell in ("C3", "C4")] == [None, "solid"]
    assert (sheet["C5"].value, sheet["C5"].data_type) == ("=1+1", "s")
    assert book["集計"]["A1"].value == "=COUNTA(Sheet!B:B)"


def test_a_workbook_prints_as_a_table(run, roster):
    assert run("predict", roster, "--column", "氏名").splitlines()[2].startswith("007\t佐藤\tさとう\t")


def test_a_workbook_past_the_limit_is_refused(refused, roster, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_UNPACKED", 1000)
    assert "past the limit" in refused("predict", roster, "--column", "氏名")


def test_a_damaged_workbook_is_refused(refused, roster):
    Path(roster).write_bytes(Path(roster).read_bytes()[:500])
    assert "名簿.xlsx is damaged" in refused("predict", roster, "--column", "氏名")
