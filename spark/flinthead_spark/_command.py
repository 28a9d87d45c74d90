"""The `flinthead` command, on the driver or on an executor."""

import re
import shutil
import socket
import subprocess
from collections.abc import Sequence


class FlintheadError(Exception):
    """The command is missing, or it refused the pipeline or the data."""

    @property
    def code(self) -> str | None:
        """The error's class, such as `UNRESOLVED_COLUMN`, if it has one."""
        found = re.search(r"\[([A-Z][A-Z_0-9.]*)\]$", str(self))
        return found.group(1) if found else None


def run_command(arguments: Sequence[str], given: bytes = b"") -> tuple[bytes, list[str]]:
    """The command's output and its warnings, with `given` as its standard input."""
    command = shutil.which("flinthead")
    if command is None:
        raise FlintheadError(
            f"There is no `flinthead` command on the PATH of {socket.gethostname()}. "
            "Install it with npm, on the driver and on every executor."
        )
    done = subprocess.run([command, *arguments], input=given, capture_output=True, check=False)
    said = done.stderr.decode(errors="replace").strip()
    if done.returncode != 0:
        raise FlintheadError(said.removeprefix("flinthead: ") or f"flinthead ended with status {done.returncode}.")
    return done.stdout, [warning.strip() for warning in re.split(r"^warning: ", said, flags=re.MULTILINE) if warning]
