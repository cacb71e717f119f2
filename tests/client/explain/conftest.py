"""These tests run the command with the harness of its own tests."""
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "command"))

from client.command.conftest import clean_surroundings  # noqa: E402,F401
