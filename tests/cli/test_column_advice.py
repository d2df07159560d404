"""A user who chooses no column, or the wrong ones, is told what to type."""

import shlex
from pathlib import Path

import pytest


@pytest.mark.parametrize("heading", ["氏名\n(漢字)", "氏　名", "Full Name", "*氏名"])
def test_the_suggested_column_can_be_pasted_into_a_shell(run, refused, heading):
    Path("名簿.csv").write_text(f'番号,"{heading}"\n1,佐藤\n', encoding="utf-8")
    advice = refused("predict", "名簿.csv").partition("choose one with ")[2]
    assert "1,佐藤,さとう," in run("predict", "名簿.csv", *shlex.split(advice))


@pytest.mark.parametrize(
    ("columns", "warned"), [("姓 セイ 名 メイ", []), ("姓 名 セイ メイ", ["名"]), ("セイ 姓 メイ 名", ["姓", "名"])]
)
def test_check_warns_of_columns_in_the_wrong_order(run, caplog, columns, warned):
    Path("名簿.csv").write_text("姓,名,セイ,メイ\n山田,太郎,ヤマダ,タロウ\n", encoding="utf-8")
    run("check", "名簿.csv", *(f"--column={column}" for column in columns.split()))
    assert [message.split()[3] for message in caplog.messages if "holds kanji" in message] == warned
