"""Files as editors save them, and text as slides paste it, mean what their clean form means."""

import io
import unicodedata
import zipfile

import pytest

import prover
from tests.support import output, results, verdicts

SCRIPTS = {
    "t.hl": "// caffè\n{ x = 3 } first := x - 1;\n\ty := first^2 { y = 4 }\n"
    "{ true } x := 1 { x = 2 }\n",
    "t.ccs": "* caffè\nP1 = 'caffè.P1 +\n\tfin-out.0\nbisim P1 ('caffè.P1 + fin-out)\nbisim P1 0\n",
}
SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "windows-1252": lambda text: text.replace("'", "’").replace(" - ", " – ").encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "odd blanks": lambda text: text.replace(" ", "\xa0\u200b").encode(),
    "minus and ligature": lambda text: text.replace("-", "−").replace("fi", "ﬁ", 1).encode(),
    "scripts": lambda text: text.replace("^2", "²").replace("P1", "P₁", 1).encode(),
    "italics": lambda text: text.replace("x", "𝑥", 1).replace("P", "𝑃", 1).encode(),
    "decomposed": lambda text: (
        unicodedata.normalize("NFD", text).replace("e\u0300", "è", 2).encode()
    ),
}


@pytest.mark.parametrize("form", SAVED)
@pytest.mark.parametrize("name", SCRIPTS)
def test_a_file_reads_like_its_clean_form(tmp_path, name, form):
    file = tmp_path / (name.upper() if form == "bom" else f"{name}.txt")
    file.write_bytes(SAVED[form](SCRIPTS[name]))
    found = [(result.verdict, result.line) for result in prover.Session().load(file)]
    assert found == [(result.verdict, result.line) for result in results(SCRIPTS[name], name)]
    assert [verdict for verdict, _ in found] == ["holds", "fails"]


def test_a_superscript_is_a_power_and_never_a_digit():
    assert verdicts("valid 2³ = 8 and 10¹⁰ = 10000000000 and (n >= 0 ==> 2ⁿ⁺¹ = 2 * 2ⁿ)") == [
        "holds"
    ]


def test_columns_count_in_the_users_own_line():
    (result,) = results("valid ﬁ\u200bt² + 𝑥 $ 1", "t.hl")
    assert result.evidence["column"] == 16
    assert output("valid ﬁt² $ 1", "t.hl").splitlines()[1:3] == [
        "  1 | valid ﬁt² $ 1",
        "    |           ^",
    ]


def word_document():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("word/document.xml", "")
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        (b"%PDF-1.4", "a PDF"),
        (word_document(), "a Word"),
        (b"{\\rtf1", "RTF"),
        (bytes(99) + b"x", "binary"),
    ],
)
def test_a_document_is_named_for_what_it_is(tmp_path, data, kind):
    (tmp_path / "work.hl").write_bytes(data)
    (result,) = prover.Session().load(tmp_path / "work.hl")
    assert result.verdict == "error"
    assert kind in result.message
