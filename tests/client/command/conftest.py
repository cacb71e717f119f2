import os

import pytest


@pytest.fixture(autouse=True)
def clean_surroundings(tmp_path, monkeypatch):
    """Each test runs in an empty folder, with none of the settings that the command reads."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("LC_ALL", "C")
    for name in list(os.environ):
        if name == "NO_COLOR" or name.startswith(("TRAWL_SERVER", "TRAWL_TLS", "TRAWL_TOKEN")):
            monkeypatch.delenv(name)
