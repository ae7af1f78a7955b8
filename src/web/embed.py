"""Usage: embed.py FILE.... Prints the files as the C table `web_assets`. YAML becomes JSON."""
import json
import sys
from pathlib import Path

import yaml

BYTES_PER_LINE = 24
MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript",
               ".json": "application/json", ".svg": "image/svg+xml"}


def load(path: Path) -> tuple[Path, bytes]:
    if path.suffix != ".yaml":
        return path, path.read_bytes()
    document = yaml.safe_load(path.read_bytes())
    return path.with_suffix(".json"), json.dumps(document, separators=(",", ":")).encode()


def main(paths: list[Path]) -> None:
    print('/* Made by src/web/embed.py. */\n#include "web/assets.h"')
    rows = []
    for number, (path, content) in enumerate(map(load, paths)):
        print(f"static const unsigned char file{number}[] = {{")
        for start in range(0, len(content), BYTES_PER_LINE):
            print("".join(f"{byte}," for byte in content[start:start + BYTES_PER_LINE]))
        print("0};")
        media_type = MEDIA_TYPES.get(path.suffix, "text/plain")
        if media_type.startswith("text/"):
            media_type += "; charset=utf-8"
        rows.append(f'{{"{path.name}", "{media_type}", (const char *)file{number}}},')
    print("const struct asset web_assets[] = {", *rows, "{0}};", sep="\n")


if __name__ == "__main__":
    main([Path(name) for name in sys.argv[1:]])
