"""Run Mudline's commands as a user does, on a scratch database."""

import os
import subprocess
import sys


def scratch_environment(home):
    return {name: value for name, value in os.environ.items() if name != "DATABASE_URL"} | {
        "MUDLINE_HOME": str(home)
    }


def mudline(home, *arguments):
    """Its standard output."""
    command = [sys.executable, "-m", "mudline", *map(str, arguments)]
    done = subprocess.run(command, env=scratch_environment(home), capture_output=True, text=True, check=False)
    if done.returncode:
        raise SystemExit(done.stderr.strip())
    return done.stdout
