"""trawl scan --csv."""
import csv
import io

import pytest

from harness import complaint, output, records, write


def rows(*arguments, **options):
    printed = output("scan", "--csv", *arguments, **options).decode()
    return list(csv.DictReader(io.StringIO(printed, newline="")))


@pytest.mark.parametrize("flags", [[], ["--offset-unit", "utf16"], ["--counts"]])
def test_a_row_holds_what_json_does(flags):
    write("list.jsonl", b'{"pattern": "a,\\"b\\"\\nc", "label": "x;y"}\n{"pattern": "tea"}\n')
    arguments = ["-f", "list.jsonl", *flags, write("one, two", 'é tea a,"b"\nc'.encode())]
    expected = [{key: str(value) for key, value in record.items()}
                for record in records("scan", *arguments)]
    assert len(expected) == 2
    filled = [{key: cell for key, cell in row.items() if cell} for row in rows(*arguments)]
    assert filled == expected


@pytest.mark.parametrize("text", ["=A1", "+A1", "-A1", "@A1", "  =A1", "\t=A1", "＝A1", "'A1"])
def test_no_cell_begins_a_formula(text):
    write("list.csv", f'pattern,label\n"{text}","{text}"\n'.encode())
    [row] = rows("-f", "list.csv", "--literal", "--", write(text, text.encode()))
    assert row["path"] == row["text"] == row["label"] == "'" + text
    [row] = rows("-f", "list.csv", "--literal", "--counts", "--", text)
    assert row["text"] == row["label"] == "'" + text


def test_bytes_that_are_no_text_are_given_in_hex():
    [row] = rows("--hex", "-e", "61ff1b", write(b"n\xfe", b"a\xff\x1b"))
    assert (row["text"], row["text_hex"]) == ("a\ufffd\ufffd", "61ff1b")
    assert (row["path"], row["path_hex"]) == ("n\ufffd", "6efe")


def test_the_header_comes_without_a_match_too():
    assert output("scan", "--csv", "-e", "tea", status=1) == (
        b"path,pattern,start,end,line,column,text,label,encoding,text_hex,path_hex\n")


@pytest.mark.parametrize("flag", ["--json", "--lines", "--count", "-l"])
def test_other_forms_of_output_are_refused(flag):
    assert f"--csv cannot be combined with {flag}" in complaint("scan", "-ea", "--csv", flag)
