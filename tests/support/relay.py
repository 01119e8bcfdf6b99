"""A TCP relay on loopback between a browser and our own server, which can fail as Wi-Fi does."""

import socket
from contextlib import suppress
from threading import Thread


class Relay:
    def __init__(self, server):
        self.target, self.links, self.mode = server.port, [], "up"
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port = self.listener.getsockname()[1]
        Thread(target=self._accept, daemon=True).start()

    def url(self, direct):
        return direct.replace(f":{self.target}/", f":{self.port}/")

    def cut(self):
        """Close every connection, and refuse new ones."""
        self.mode = "cut"
        for link in self.links:
            link.close()

    def silence(self, replies_only=False, sockets_only=False):
        """Lose all that is sent, and close nothing. These connections never work again."""
        self.mode = "up" if sockets_only else "silent"
        for link in self.links:
            if link.websocket or not sockets_only:
                link.deaf = link.ends[: 1 if replies_only else 2]

    def mend(self):
        self.mode = "up"
        for link in self.links:
            if link.deaf and not link.websocket:  # a browser drops these when its network changes
                link.close()

    def _accept(self):
        with suppress(OSError):
            while True:
                browser, _ = self.listener.accept()
                try:
                    link = Link(browser, socket.create_connection(("127.0.0.1", self.target)))
                except OSError:
                    browser.close()
                    continue
                self.links.append(link)
                link.deaf = link.ends if self.mode != "up" else ()
                link.close() if self.mode == "cut" else link.start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.listener.close()
        self.cut()


class Link:
    def __init__(self, browser, server):
        self.ends, self.websocket = (browser, server), False

    def start(self):
        for ends in (self.ends, self.ends[::-1]):
            Thread(target=self._pump, args=ends, daemon=True).start()

    def _pump(self, source, sink):
        with suppress(OSError):
            while data := source.recv(65536):
                self.websocket |= b"Upgrade: websocket" in data
                if sink not in self.deaf:
                    sink.sendall(data)
        if sink not in self.deaf:
            self.close()

    def close(self):
        for end in self.ends:
            with suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)
            end.close()
