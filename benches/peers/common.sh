# shellcheck shell=bash
# What the scripts that run whole processes share. Sourcing this builds sufflet, unless SUFFLET names
# a binary, and enters a scratch folder that is removed on exit.
set -euo pipefail
export LC_ALL=C

root=$(cd "$(dirname "$0")/../.." && pwd)
SUFFLET_CORPORA=$(realpath "${SUFFLET_CORPORA:-$root/corpora}")
target=$(realpath -m "${CARGO_TARGET_DIR:-$root/target}")
if [[ -z ${SUFFLET:-} ]]; then
    (cd "$root" && cargo build --release --quiet)
fi
SUFFLET=$(realpath "${SUFFLET:-$target/release/sufflet}")
export SUFFLET SUFFLET_CORPORA

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# race RUNS NAME COMMAND [NAME COMMAND]...
# Runs the commands in turn, RUNS times over, and prints each one's run of median wall time. Ratios
# are to the first command. Each one's output is left in NAME.out.
race() {
    local runs=$1 entries=("${@:2}") run entry name
    for ((run = 0; run < runs; run++)); do
        for ((entry = 0; entry < ${#entries[@]}; entry += 2)); do
            name=${entries[entry]}
            /usr/bin/time -a -o "$name.times" -f '%e %U %S %M' sh -c "${entries[entry + 1]}" >"$name.out"
        done
    done
    printf '%-12s %9s %9s %9s %9s\n' tool 'wall s' 'CPU s' 'peak MB' ratio
    for ((entry = 0; entry < ${#entries[@]}; entry += 2)); do
        name=${entries[entry]}
        sort -n "$name.times" | sed -n "$((runs / 2 + 1))s/^/$name /p"
        rm "$name.times"
    done | awk 'NR == 1 { ours = $2 }
        { printf "%-12s %9.2f %9.2f %9.0f %9.1f\n", $1, $2, $3 + $4, $5 * 1024 / 1e6, $2 / ours }'
}

# agree WHAT OURS THEIRS
agree() {
    if [[ -s $2 ]] && cmp -s "$2" "$3"; then
        echo "$1: the same $(wc -l <"$2")"
    else
        echo "$1: the answers differ" >&2
        diff "$2" "$3" | head >&2
        exit 1
    fi
}
