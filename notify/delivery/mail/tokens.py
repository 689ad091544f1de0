"""OAuth access tokens, from a command that the user names in the environment."""

import os
import re
import shlex
import subprocess
import threading
from time import monotonic

from builder.files.system_errors import system_reason
from builder.findings import refusal
from builder.messages import _

_WAIT_SECONDS = 300
"""How long the token command may run. It may have to ask somebody to sign in."""
_REUSE_SECONDS = 60
"""How long a token is reused, so that connections that open together share one.

After that the command is run again, since only it knows when a token expires.
"""
_TOKEN = re.compile(rb"[\w.~+/!*$=-]+")


class TokenCommand:
    """Gets OAuth access tokens by running the user's command, without a shell.

    The command's output is a secret, so no message quotes it.
    """

    def __init__(self, command: str) -> None:
        self._command = command
        self._lock = threading.Lock()
        self._token, self._until = "", 0.0

    def token(self) -> str:
        with self._lock:
            if monotonic() >= self._until:
                self._token = self._run()
                self._until = monotonic() + _REUSE_SECONDS
            return self._token

    def forget(self) -> None:
        self._until = 0.0

    def _run(self) -> str:
        try:
            # Windows splits a command line itself, and keeps its backslashes.
            command = self._command if os.name == "nt" else shlex.split(self._command)
            done = subprocess.run(command, stdout=subprocess.PIPE, timeout=_WAIT_SECONDS)
        except subprocess.TimeoutExpired:
            reason = _("it did not end in time")
        except OSError as fault:
            reason = system_reason(fault)
        except ValueError:
            reason = _("a quotation mark is not closed")
        else:
            token = done.stdout.removeprefix(b"\xef\xbb\xbf").strip()
            if not done.returncode and _TOKEN.fullmatch(token):
                return token.decode("ascii")
            reason = _("it must print the access token and nothing else")
            if done.returncode:
                reason = _("it ended with exit code {code}").format(code=done.returncode)
        message = _("ASZF_SMTP_TOKEN_COMMAND gave no token: {reason}. Try the command by itself.")
        raise refusal("smtp-token", message.format(reason=reason))
