# SPDX-License-Identifier: MIT
"""The launcher's own connection to QEMU's monitor protocol, QMP."""

import json
import socket
from contextlib import suppress
from typing import Any


class Monitor:
    """Runs one command at a time."""

    def __init__(self, connection: socket.socket) -> None:
        self.connection = connection
        self.replies = connection.makefile("rb")
        self.greeted = False

    def execute(self, command: str, **arguments: object) -> dict[str, Any]:
        """Return the result, which is empty if QEMU has gone."""
        if not self.greeted:
            self.greeted = True
            self.execute("qmp_capabilities")
        with suppress(ConnectionError):
            request = {"execute": command, "arguments": arguments}
            self.connection.sendall(json.dumps(request).encode())
            for line in self.replies:
                reply = json.loads(line)
                if "return" in reply or "error" in reply:
                    return dict(reply.get("return", {}))
        return {}
