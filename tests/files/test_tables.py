import csv
import json
from pathlib import Path

import pytest

ROSTER = "番号,氏名\n007,髙橋\n010,山田 太郎\n"
READINGS = ["たかはし", "やまだ たろう"]


def table(data, name="名簿.csv"):
    Path(name).write_bytes(data if isinstance(data, bytes) else data.encode())
    return name


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp932", "euc-jp"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends_read_alike(run, encoding, end):
    name = table(ROSTER.replace("髙", "高").replace("\n", end).encode(encoding))
    rows = list(csv.reader(run("predict", name, "--column", "氏名").splitlines()))
    assert [row[2] for row in rows] == ["氏名_reading", *READINGS]


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_a_title_and_blank_rows_come_back(run, delimiter):
    text = "社員名簿\n\n" + ROSTER.replace(",", delimiter).replace("010", "\n010")
    lines = run("predict", table(text), "--column", "氏名").splitlines()
    assert [line[: len(own)] for line, own in zip(lines, text.splitlines(), strict=True)] == text.splitlines()
    assert [line.split(delimiter)[2] for line in (lines[3], lines[5])] == READINGS


def test_each_column_takes_its_kind(run):
    options = "--column 姓 --kind surname --column 名 --kind given --to halfwidth".split()
    header, row = csv.reader(run("predict", table("姓,名\n佐藤,実\n"), *options).splitlines())
    assert header[2:] == ["姓_reading", "姓_confidence", "名_reading", "名_confidence"]
    assert (row[2], row[4]) == ("ｻﾄｳ", "ﾐﾉﾙ")


def test_a_csv_file_suits_excel(run):
    run("predict", table(ROSTER + '011,"=1+1"\n'), "--column", "2", "-o", "out.csv")
    data = Path("out.csv").read_bytes()
    assert data.startswith(b"\xef\xbb\xbf") and data.count(b"\r\n") == 4
    rows = list(csv.reader(data.decode("utf-8-sig").splitlines()))
    assert rows[1][:3] == ["007", "髙橋", "たかはし"]
    assert rows[3][2] == "'=1+1"


def test_json_lines_keep_their_fields(run):
    out = run("predict", table('{"id": 1.50, "name": "佐藤"}\n', "a.jsonl"), "--column", "name")
    assert out.startswith('{"id": 1.50, "name": "佐藤"')
    assert json.loads(out)["name_reading"] == "さとう"


def test_an_ambiguous_table_names_the_flag(refused):
    assert (
        refused("predict", table(ROSTER)) == "error: 名簿.csv has 2 columns (番号, 氏名); choose one with --column 氏名"
    )


def test_a_missing_column_lists_the_others(refused):
    assert "番号, 氏名" in refused("predict", table(ROSTER), "--column", "名前")


def test_bad_bytes_name_their_line_and_leave_no_output(refused):
    name = table("山田\n".encode() * 50_000 + b"\xff\xff\n", "a.txt")
    assert "a.txt, line 50001" in refused("predict", name, "-o", "out.tsv")
    assert [path.name for path in Path().iterdir()] == [name]


def test_an_open_quote_is_refused(refused):
    assert "line 4" in refused("predict", table(ROSTER + '011,"佐藤\n012,鈴木\n'), "--column", "氏名")


def test_the_input_is_never_overwritten(refused):
    assert "also an input" in refused("predict", table(ROSTER), "--column", "氏名", "-o", "./名簿.csv")
    assert Path("名簿.csv").read_text(encoding="utf-8") == ROSTER
