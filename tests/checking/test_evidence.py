from yomiseq.checking.evidence import with_typed


def test_a_typed_reading_has_parts_like_our_own(reader):
    word, typed = "山田 裕子様", "ヤマダ ヤスコサマ"
    weighed = with_typed(reader.predict(word), word, typed, reader.check(word, typed))
    (given,) = [reading for reading in weighed if reading.source == "furigana"]
    assert given.to("katakana") == typed
    assert " ".join(part.role for part in given.parts) == "surname other given honorific"
