from itertools import islice
from pathlib import Path

import pytest

from yomiseq.lexicon.store import Lexicon
from yomiseq.models.folder import open_folder
from yomiseq.resources import DEFAULT_MODEL


@pytest.mark.parametrize("path", [DEFAULT_MODEL, Path(__file__).parents[1] / "fixtures/format-1/transducer"])
def test_the_short_cuts_agree_with_a_look_up(path):
    lexicon = Lexicon(open_folder(path))
    listed = dict(islice(lexicon.items(), 3000))
    assert listed and all(lexicon.lookup(word) == entries for word, entries in listed.items())
    words = [*listed, "髙橋", "鷺鷺鷺", ""]
    assert [list(lexicon.kinds_of(word)) for word in words] == [
        [entry.kinds for entry in lexicon.lookup(word)] for word in words
    ]
