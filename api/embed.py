"""Usage: embed.py openapi.yaml. Prints the document as JSON in a C array."""
import json
import sys

import yaml

BYTES_PER_LINE = 20


def main(path: str) -> None:
    with open(path, encoding="utf-8") as file:
        document = yaml.safe_load(file)
    text = json.dumps(document, separators=(",", ":")).encode() + b"\0"
    print("/* Made by api/embed.py. */")
    print("const unsigned char openapi_json[] = {")
    for start in range(0, len(text), BYTES_PER_LINE):
        line = text[start:start + BYTES_PER_LINE]
        print("".join(f"{byte}," for byte in line))
    print("};")


if __name__ == "__main__":
    main(sys.argv[1])
