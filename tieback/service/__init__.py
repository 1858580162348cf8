"""The running service: bring it up, ask how it is, and let devices in."""

import sys

from tieback.settings import SetupError

if sys.platform == "win32":
    raise SetupError("The service needs Linux or macOS. On Windows, run it in WSL or Docker.")
