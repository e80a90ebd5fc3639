import pytest

from freecad.asmsemantics import InputError
from freecad.asmsemantics.formats import text

WORDS = {
    "cp1252": ["Gehäuse", "Écrou", "Ø6 x 20", "90° ±1", "½ inch", "Väggfäste", "5 µm", "Größe", "Vis à tête", "pièce"],
    "cp1251": ["Болт", "Вал\nГайка", "Корпус\nКрышка", "Болт М6 ГОСТ 7798-70", "Сборка\nДеталь1"],
    "cp932": ["ボルト", "ナット", "六角ボルト\n座金", "部品1", "ソケット表", "本体", "天板", "電動機", "軸", "台"],
}
WORDS["cp1252"] += ["“A”", "“Ø6”", "‘B’s pin’", "Bob’s—or", "–Ø6", "“à la", "Škoda", "Œil", "A–B–C", "•a•bc"]
WORDS["cp1252"] += ["1–½", "100–A–L", "Winkel “L”_2", "“Ø-ring”"]
WORDS["cp932"] += ["1軸", "軸-1"]
EVERY = [(page, word) for page, words in WORDS.items() for word in words]


@pytest.mark.parametrize("around", ["{}", "Item;Name;Quantity\r\n1;{};4\r\n2;Hex nut M6;4\r\n"])
def test_a_short_text_comes_out_right_from_its_code_page_and_from_unicode(around):
    for page, word in EVERY:
        for encoding in (page, "utf-8", "utf-8-sig", "utf-16", "utf-32"):
            assert text.decoded(around.format(word).encode(encoding)) == around.format(word), encoding


def test_a_file_beyond_the_limit_is_refused(tmp_path):
    (tmp_path / "long.csv").write_bytes(bytes(1_000_001))
    with pytest.raises(InputError, match=r"long\.csv: .* limit of 1 MB"):
        text.read_bytes(tmp_path / "long.csv", 1_000_000)
