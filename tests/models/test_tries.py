import gc

import marisa_trie

from yomiseq.models.tries import open_trie, save_trie


def test_a_trie_comes_back_from_a_japanese_folder(tmp_path):
    path = tmp_path / "山田 髙志" / "辞書.marisa"
    path.parent.mkdir()
    save_trie(marisa_trie.BytesTrie([("山", b"yama"), ("山田", b"yamada")]), path)
    trie = open_trie(path)
    gc.collect()
    assert (trie["山田"], trie.get_value("山"), trie.get("川")) == ([b"yamada"], [b"yama"], None)


def test_the_file_is_the_librarys_own(tmp_path):
    trie = marisa_trie.BytesTrie([("山", b"yama")])
    trie.save(str(tmp_path / "theirs"))
    save_trie(trie, tmp_path / "ours")
    assert (tmp_path / "ours").read_bytes() == (tmp_path / "theirs").read_bytes()
