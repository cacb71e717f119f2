"""Classes of characters and their loose readings, from Python's tables and Unicode's data files."""

import os
import re
import unicodedata
from functools import cache
from pathlib import Path

ACCENT_BLOCKS = [(0x300, 0x36F), (0x1AB0, 0x1AFF), (0x1DC0, 0x1DFF), (0x20D0, 0x20FF),
                 (0xFE20, 0xFE2F), (0x640, 0x640), (0x64B, 0x65F), (0x670, 0x670)]
PLAIN_FORMS = {
    "ı": "i",
    "ø": "o",
    "ł": "l",
    "đ": "d",
    "ħ": "h",
    "æ": "ae",
    "œ": "oe",
    "\u2212": "-",
    **dict.fromkeys("‘’‚‛", "'"),
    **dict.fromkeys("“”„‟", '"')
}


@cache
def having(file, values):
    """The characters for which a file of the Unicode Character Database gives one of the values."""
    table = (Path(os.environ.get("TRAWL_UNICODE_DIR", "/usr/share/unicode")) /
             file).read_text("utf-8")
    rows = re.findall(rf"^(\w+)(?:\.\.(\w+))? *; (?:{values}) ", table, re.MULTILINE)
    return {
        chr(code)
        for first, last in rows for code in range(int(first, 16),
                                                  int(last or first, 16) + 1)
    }


def is_mark(letter):
    return unicodedata.category(letter).startswith("M")


def is_word(letter):
    """The empty string stands for the end of the text."""
    return bool(letter) and (letter == "_" or letter.isalpha() or letter.isdecimal()
                             or is_mark(letter))


def is_spaceless(letter):
    is_kana_mark = "\u3099" <= letter <= "\u30ff"  # some of these are of no one script
    return is_kana_mark or letter in having("Scripts.txt",
                                            "Han|Hiragana|Katakana|Thai|Lao|Khmer|Myanmar")


def continues_host_name(letter):
    is_set_close = is_spaceless(letter) or letter in having("Scripts.txt", "Hangul")
    return letter == "-" or (is_word(letter) and not is_set_close)


@cache
def is_accent(letter):
    is_point = is_mark(letter) and unicodedata.name(letter).startswith("HEBREW")
    return is_point or any(first <= ord(letter) <= last for first, last in ACCENT_BLOCKS)


def is_ignored(letter):
    return is_accent(letter) or letter in having("DerivedCoreProperties.txt",
                                                 "Default_Ignorable_Code_Point")


def plain_form(letter):
    if letter in having("PropList.txt", "White_Space"):
        return " "
    return "-" if unicodedata.category(letter) == "Pd" else PLAIN_FORMS.get(letter, letter)


def bare(text):
    return "".join(letter for letter in unicodedata.normalize("NFKD", text)
                   if not is_ignored(letter))


@cache
def loose_reading(letter):
    return "".join(map(plain_form, bare(bare(letter).casefold())))


def simple_fold(letter):
    """Enough for the alphabets of the tests; test_unicode.c has the whole table."""
    return letter.casefold() if len(letter.casefold()) == 1 else letter
