"""Flag, count and redact names in a column of a DataFrame.

It needs the trawl package (docs/python.md) and pandas (Debian: python3-pandas):

    python3 with_pandas.py
"""
import pandas
import trawl


def main() -> None:
    names = trawl.compile(["Ann Lee", "Zoë"], case="unicode", boundary="word")
    # With pyarrow installed, pandas 3 keeps these strings in Arrow's form, and Trawl reads them
    # where they lie. Before pandas 3, ask for that with dtype="string[pyarrow]".
    notes = pandas.DataFrame({"note": ["ANN LEE called Zoë", "no names here", None, "thanks, zoë"]})

    notes["names"] = names.count_column(notes["note"])
    notes["redacted"] = names.redact_column(notes["note"])
    flagged = notes[names.contains_column(notes["note"])]

    print(notes)
    print(f"{notes['names'].sum()} names in {len(flagged)} of {len(notes)} notes")


if __name__ == "__main__":
    main()
