# shellcheck shell=bash
# The one list of Debian 12 packages, by what they are for. The other scripts source it.

declare -A PACKAGES=(
    [build]="gcc libc6-dev make autoconf automake libtool pkgconf python3 python3-yaml
             libjansson-dev libmicrohttpd-dev libsqlite3-dev libgnutls28-dev libcurl4-gnutls-dev
             zlib1g-dev libpq-dev libsystemd-dev libjs-leaflet"
    [run]="curl"
    [test]="check python3-pytest python3-jsonschema postgresql openssl sqlite3 systemd prometheus
            curl nodejs chromium chromium-driver python3-selenium"
    [fuzz]="clang libclang-rt-14-dev"
    [image]="buildah mmdebstrap"
    [lint]="git clang-format clang-tidy shellcheck flake8 mypy
            eslint node-chalk node-strip-ansi node-text-table"
)

is_installed() {
    dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

# need PURPOSE...: installs whatever is missing of those purposes' packages.
need() {
    local purpose package missing=()
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian: assuming that the packages in scripts/packages.sh are here." >&2
        return
    fi
    for purpose in "$@"; do
        for package in ${PACKAGES[$purpose]}; do
            is_installed "$package" || missing+=("$package")
        done
    done
    ((${#missing[@]})) || return 0

    echo "Installing missing packages: ${missing[*]}" >&2
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        apt=(sudo "${apt[@]}")
    fi
    "${apt[@]}" update
    "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" >/dev/null
}
