import pytest
from hypothesis import given
from hypothesis import strategies as st

from yomiseq.japanese.normalise import normalise


@pytest.mark.parametrize(
    ("text", "form", "starts"),
    [
        ("佐々木", "佐佐木", [0, 1, 2, 3]),
        ("部分々々", "部分部分", [0, 1, 2, 3, 4]),
        ("いすゞ", "いすず", [0, 1, 2, 3]),
        ("ｶﾞｸ", "ガク", [0, 2, 3]),
        ("辻\U000e0100村", "辻村", [0, 2, 3]),
        ("㍻", "平成", [0, 0, 1]),
        ("\ufa19⻑", "神長", [0, 1, 2]),
        ("Ａ①❤\ufe0f", "Ａ①❤\ufe0f", [0, 1, 2, 3, 4]),
    ],
)
def test_keeps_the_way_back(text, form, starts):
    found = normalise(text)
    assert (found.text, list(found.starts)) == (form, starts)


@given(st.text(min_size=1))
def test_offsets_cover_the_input(text):
    form, starts = normalise(text)
    assert list(starts) == sorted(starts)
    assert (starts[0], starts[-1], len(starts)) == (0, len(text), len(form) + 1)
