"""Requests written byte for byte, for what http.client would not send."""
import http.client
import select
import socket

from service import PATIENCE, Answer


def connect(api, source="127.0.0.1"):
    host, port = api.address.rsplit(":", 1)
    return socket.create_connection((host, int(port)), PATIENCE, (source, 0))


def request(method, target, *headers, body=b""):
    length = [f"Content-Length: {len(body)}"] if body else []
    return "\r\n".join([f"{method} {target} HTTP/1.1", *headers, *length, "", ""]).encode() + body


def read_answer(client):
    response = http.client.HTTPResponse(client)
    response.begin()
    return Answer(response.status, response.headers, response.read())


def exchange(api, message, source="127.0.0.1"):
    with connect(api, source) as client:
        client.sendall(message)
        return read_answer(client)


def readable(clients):
    """Those that have been answered, or hung up on."""
    return select.select(clients, [], [], 0)[0]
