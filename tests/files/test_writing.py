import pytest

from yomiseq.files.output import Output
from yomiseq.files.writing import write_rows, write_scored


@pytest.mark.parametrize("word", ["山田", "", "山\t田", "山\n田", "山\r田", '"山田"', '山"田'])
@pytest.mark.parametrize("kind", [None, "csv"])
def test_batches_of_scored_rows_are_written_as_any_rows_are(tmp_path, word, kind):
    batches = [[("川", "かわ", 0.5), (word, word, 1.0)], [("森", "もり", 0.12345)]]
    write_scored(batches, 0.8, Output(tmp_path / "batches", kind))
    write_rows(((row, False) for rows in batches for row in rows), Output(tmp_path / "rows", kind))
    assert (tmp_path / "batches").read_bytes() == (tmp_path / "rows").read_bytes()
