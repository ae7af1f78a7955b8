#!/bin/sh
# Usage: client.sh FILE. Solves it on $QVRP_SERVER, and prints the driver's sheet.
set -eu
server=${QVRP_SERVER:-http://127.0.0.1:8080}
call() {
    curl --silent --show-error --fail-with-body --retry 5 --retry-connrefused \
        --header "Authorization: Bearer ${QVRP_API_KEY:-}" "$@"
}

# With the key, a retry gets the same job instead of a second one.
answer=$(mktemp)
trap 'rm "$answer"' EXIT
job=$(call --header "Idempotency-Key: $(cat /proc/sys/kernel/random/uuid)" --data-binary "@$1" \
    --output "$answer" --write-out '%header{location}' "$server/jobs") || { cat "$answer" >&2; exit 1; }
while call "$server$job?wait=60" | grep -Eq '^\{"id":.{0,400}"status":"(queued|running)"'; do :; done
call "$server$job/solution?format=csv"
