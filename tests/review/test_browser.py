"""The real command and a real Chromium."""

import os
import shutil
import subprocess
import sys

import openpyxl
import pytest
from playwright.sync_api import expect, sync_playwright

# Playwright adds those that turn background networking and the sandbox off.
FLAGS = ["--disable-gpu", "--disable-quic"]
MARKUP = '<img src="x" onerror="document.title=1">'
ROWS = [
    ["氏名", "フリガナ", "備考"],
    ["神谷 幸子", "スズキ ジロウ", MARKUP],
    ["東海林 花子", None, "=1+1"],
    ["東海林 一郎", None, "本社"],
    ["佐藤 太郎", "サトウ タロウ", None],
    ["河野 裕子", None, None],
]


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            "there is no chromium on PATH; install it to test the page"
        )
    with sync_playwright() as playwright:
        expect.set_options(timeout=20_000)
        yield playwright.chromium.launch(executable_path=path, args=FLAGS)


@pytest.fixture
def start(browser, tmp_path):
    """Run the command, and open its address in a new tab."""
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    book.active["C3"].data_type = "s"
    book.save(tmp_path / "in.xlsx")
    original = (tmp_path / "in.xlsx").read_bytes()
    arguments = (
        "review in.xlsx --column 氏名 --kind person --into フリガナ -o out.xlsx --save-dict names.tsv --no-browser"
    )
    processes, addresses, requested, errors = [], [], [], []

    def start(locale):
        command = [sys.executable, "-m", "yomiseq", *arguments.split()]
        processes.append(subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True))
        addresses.append(processes[-1].stdout.readline().strip())
        page = browser.new_page(locale=locale)
        page.on("request", lambda request: requested.append(request.url))
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda message: "Content Security" in message.text and errors.append(message.text))
        page.goto(addresses[-1])
        expect(page.locator("#typed")).to_be_focused()
        return processes[-1], page

    yield start
    for process in processes:
        process.kill()
        process.communicate()
    assert not errors
    assert all(url.startswith(tuple(addresses)) for url in requested)
    assert (tmp_path / "in.xlsx").read_bytes() == original


def compose(page, text):
    """As an input method does, before the text is settled."""
    session = page.context.new_cdp_session(page)
    session.send("Input.imeSetComposition", {"text": text, "selectionStart": len(text), "selectionEnd": len(text)})


def find(page, query):
    page.keyboard.press("/")
    page.keyboard.insert_text(query)
    page.keyboard.press("Enter")
    expect(page.locator("#typed")).to_be_focused()


def test_correct_undo_kill_resume_and_save_by_keyboard_alone(start, tmp_path):
    process, page = start("en-GB")
    keys, left, said = page.keyboard, page.locator("#left"), page.locator("#said")
    expect(page.locator("#doubt")).to_contain_text("スズキ ジロウ")
    expect(page.locator("#cells")).to_contain_text(MARKUP)

    second = page.locator(".choice .kana").nth(1).inner_text()
    keys.press("2")
    expect(said).to_have_text(f"Confirmed 神谷 幸子 as {second}.")
    keys.press("Control+z")
    expect(left).to_have_text("5 of 5 left")
    compose(page, "２")
    expect(said).to_have_text(f"Confirmed 神谷 幸子 as {second}.")
    keys.press("Control+z")
    expect(left).to_have_text("5 of 5 left")

    keys.type("koya")
    keys.press("Enter")
    expect(page.locator("#not-kana")).to_be_visible()
    expect(page.locator("#typed")).to_have_value("koya")
    keys.press("Escape")
    compose(page, "こうや")
    keys.press("Enter")  # It belongs to the input method. Had it been taken, こうや would be confirmed.
    keys.insert_text("こうや")
    keys.insert_text("みゆき")
    keys.press("Enter")
    expect(said).to_have_text("Confirmed 神谷 幸子 as こうや みゆき.")
    expect(left).to_have_text("4 of 5 left")

    find(page, "=1+1")
    keys.insert_text("トウカイリン ハナコ")
    keys.press("Enter")
    expect(page.locator("#offers")).to_contain_text("surname 東海林 as とうかいりん in 1 row")
    keys.press("+")
    expect(said).to_have_text("Applied to 1 row.")
    find(page, "河野")
    keys.press("?")
    expect(left).to_have_text("2 of 5 left")

    process.kill()
    process.wait()
    keys.press("Enter")
    expect(page.locator("#problem")).to_contain_text("has stopped")
    expect(left).to_have_text("2 of 5 left")
    assert not (tmp_path / "out.xlsx").exists()

    process, page = start("ja-JP")
    keys, left = page.keyboard, page.locator("#left")
    expect(left).to_have_text("残り 2 / 5 件")
    find(page, "本社")
    keys.press("Enter")
    expect(left).to_have_text("残り 1 / 5 件")
    keys.press("=")
    expect(page.locator("#will-accept")).to_have_text("1")
    keys.press("Enter")
    expect(left).to_have_text("残り 0 / 5 件")
    keys.press("Control+s")
    expect(page.locator("#saved")).to_be_visible()
    keys.press("Shift+Tab")
    keys.press("Enter")
    expect(page.locator("#empty")).to_contain_text("out.xlsx")
    assert process.wait(20) == 0

    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    header, *rows = sheet.values
    assert header == ("氏名", "フリガナ", "備考", "フリガナ_confidence", "フリガナ_review")
    assert [row[1] for row in rows[:4]] == [
        "コウヤ ミユキ",
        "トウカイリン ハナコ",
        "トウカイリン イチロウ",
        "サトウ タロウ",
    ]
    assert [row[4] for row in rows] == ["confirmed", "confirmed", "confirmed", "accepted", "ask"]
    assert (rows[0][2], rows[1][2], sheet["C3"].data_type) == (MARKUP, "=1+1", "s")
    assert "神谷 幸子\tこうや みゆき\tperson\n" in (tmp_path / "names.tsv").read_text(encoding="utf-8")
