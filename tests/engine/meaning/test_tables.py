"""Every character, and every name of HTML, against the standards' data."""

import unicodedata
from html.entities import html5

import letters
from library import HTML, LOOSE, WORD, Pattern, raw

# Python's Unicode may be older than the library's, but what is assigned does not change.
ASSIGNED = [letter for letter in map(chr, range(0x80, 0x110000))
            if unicodedata.category(letter) not in ("Cn", "Cs", "Co")]


def assert_read_as(library, readings, case, decode=0):
    """Each spelling, between brackets, must be one match of its reading and no other."""
    indexes = {reading: index for index, reading in enumerate(dict.fromkeys(readings.values()))}
    library.compile([Pattern(raw(f"\1{reading}\2"), case) for reading in indexes])
    library.read(raw("".join(f"\1{spelling}\2" for spelling in readings)), most_splits=1)
    found = [match.pattern for match in library.scan(decode=decode)]
    assert found == [indexes[reading] for reading in readings.values()]


def test_every_character_has_its_loose_reading(library):
    ignorable = sorted(letters.having("DerivedCoreProperties.txt", "Default_Ignorable_Code_Point"))
    assert_read_as(library,
                   {letter: letters.loose_reading(letter)
                    for letter in ASSIGNED + ignorable}, LOOSE)


def test_the_letters_of_scripts_without_spaces_end_a_loose_word(library):
    alphabet = [
        letter for letter in ASSIGNED if unicodedata.category(letter) in (
            "Lu", "Ll", "Lo", "Nd") and letters.loose_reading(letter) and letter not in "〆〼"
    ]  # those are of no one script
    library.compile([Pattern(b"\1", LOOSE, WORD)])
    text = raw("".join(f"{letter}\1\2" for letter in alphabet))
    library.read(text, most_splits=0)
    found = {
        text[max(match.start - 4, 0):match.start].decode(errors="ignore")[-1]
        for match in library.scan()
    }
    assert found == set(filter(letters.is_spaceless, alphabet))


def test_every_name_of_html_is_its_characters(library):
    assert_read_as(library, {f"&{name}": meaning for name, meaning in html5.items()}, 0, HTML)
