# shellcheck shell=bash disable=SC2034
# Locations and small helpers that every script sources.

CHECKOUT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
CACHE=${STABILITY_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/stability-wb}
VENV=$CACHE/venv
WHEELS=$CACHE/wheels
declare -A DEBIAN_SUITES=([1.0]=trixie [1.1]=forky) # by their FreeCAD

# FreeCAD's package is built against the distribution's Python, whichever one leads the PATH.
SYSTEM_PYTHON=/usr/bin/python3
FREECAD_LIB=/usr/lib/freecad/lib

# The status of scripts/setup when the distribution lacks a package.
NOT_PACKAGED=3

# It belongs to root, so it stays out of the user's own cache.
root_of() { echo "/var/cache/stability-wb/${DEBIAN_SUITES[$1]}"; }

say() { printf '==> %s\n' "$*" >&2; }

fail() {
    printf 'error: %s\n' "$1" >&2
    exit "${2:-2}"
}

# Print the comment that opens the running script.
usage() { sed -n '2,/^[^#]/s/^# \?//p' "$0"; }

as_root() {
    if ((EUID == 0)); then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        fail "this step needs root, and sudo is not installed: $*"
    fi
}

# Install FreeCAD and print where it is: "host", or the version of a Debian root.
# The argument is what the user asked for, if anything.
choose_freecad() {
    local choice=$1 status=0
    [[ $choice =~ ^(host|1\.[01]|)$ ]] || fail "--freecad takes host, 1.0 or 1.1, not '$choice'"
    if [[ $choice != 1.? ]]; then
        "$CHECKOUT/scripts/setup" freecad || status=$?
        if ((status == 0)); then
            choice=host
        elif ((status == NOT_PACKAGED)) && [[ -z $choice ]]; then
            say "Using FreeCAD 1.0 in a Debian 13 root instead"
            choice=1.0
        else
            return "$status"
        fi
    fi
    echo "$choice"
}
