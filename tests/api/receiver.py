"""A server on loopback that stands in for someone else's."""
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Receiver(ThreadingHTTPServer):
    """`answer` is given each request, and returns a status and a body; or bytes, which are
    sent as they are before it hangs up."""

    request_queue_size = 64

    def __init__(self, answer):
        class Handler(BaseHTTPRequestHandler):
            def respond(handler):
                handler.body = handler.rfile.read(int(handler.headers.get("Content-Length", 0)))
                reply = answer(handler)
                self.requests.append(handler)
                if isinstance(reply, bytes):
                    handler.wfile.write(reply)
                    return
                status, body = reply
                handler.send_response(status)
                handler.send_header("Location", getattr(handler, "location", None) or "/moved")
                handler.end_headers()
                handler.wfile.write(body)

            do_GET = do_POST = respond

            def log_message(*_):
                pass

        super().__init__(("127.0.0.1", 0), Handler)
        self.requests = []
        self.host = f"127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, args=[0.02], daemon=True).start()

    def handle_error(self, *_):
        """The daemon may hang up."""

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()
