"""A loopback port in front of a test's PostgreSQL, on which things go wrong to order."""
import contextlib
import socket
import threading
import time

COMMIT = b"Q\0\0\0\x0bCOMMIT\0"


class Proxy:
    def __init__(self, cluster):
        self.server_path = str(cluster.folder / ".s.PGSQL.5432")
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.sockets, self.threads = [], []
        self.mishap, self.mishaps = None, 0
        self.refusing = False  # new connections are closed
        self.silent = False  # no connection gets a byte
        self.bytes_per_second = None

    def __enter__(self):
        self.spawn(self.accept)
        return self

    def __exit__(self, *_):
        self.cut(self.listener)
        self.threads[0].join()
        self.cut(*self.sockets)
        for thread in self.threads:
            thread.join()
        for each in self.listener, *self.sockets:
            each.close()

    def url(self, database_url):
        name = database_url.rpartition("/")[2]
        return f"postgresql://qvrp@127.0.0.1:{self.listener.getsockname()[1]}/{name}"

    def spoil_commit(self, after, how):
        """Spoils the next COMMIT of a transaction that has sent these bytes and written something.
        It is "unanswered" or "undelivered" and the client is cut off, or "ignored": delivered, with
        silence for an answer. "final" is unanswered, and no connection is taken after it."""
        self.mishap = after, how

    def spawn(self, function, *arguments):
        self.threads.append(threading.Thread(target=function, args=arguments))
        self.threads[-1].start()

    @staticmethod
    def cut(*sockets):
        for each in sockets:
            with contextlib.suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)

    def accept(self):
        with contextlib.suppress(OSError):
            while True:
                client, server = self.listener.accept()[0], socket.socket(socket.AF_UNIX)
                self.sockets += client, server
                if self.refusing or server.connect_ex(self.server_path):
                    self.cut(client)
                    continue
                client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                link = {"answer": b"", "spoilt": None}
                self.spawn(self.pass_requests, client, server, link)
                self.spawn(self.pass_answers, client, server, link)

    def pass_requests(self, client, server, link):
        transaction = b""
        with contextlib.suppress(OSError):
            while data := client.recv(1 << 16):
                if self.silent:
                    continue
                if self.bytes_per_second:
                    time.sleep(len(data) / self.bytes_per_second)
                transaction = (b"" if b"BEGIN" in data else transaction) + data[:2000]
                # The driver has just asked for the transaction's number: NULL if it wrote nothing.
                wrote = b"D\0\0\0\x0a\0\x01\xff\xff\xff\xff" not in link["answer"]
                if data == COMMIT and wrote and self.mishap and self.mishap[0] in transaction:
                    link["spoilt"], self.mishap = self.mishap[1], None
                    self.mishaps += 1
                    if link["spoilt"] == "undelivered":
                        return self.cut(client)
                link["answer"] = b""
                server.sendall(data)
        self.cut(server)

    def pass_answers(self, client, server, link):
        with contextlib.suppress(OSError):
            while data := server.recv(1 << 16):
                if link["spoilt"] in ("unanswered", "final"):
                    self.refusing = link["spoilt"] == "final"
                    break
                if not link["spoilt"] and not self.silent:
                    link["answer"] += data[-200:]
                    client.sendall(data)
        self.cut(client)
