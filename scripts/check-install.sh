#!/usr/bin/env bash
# Installs the committed state of this repository in each way that a user would, outside the
# checkout, and runs a search each time.
#
# Usage: scripts/check-install.sh [git] [packages] [library] [wheel]    (default: all four)
# DEBUG=1 skips optimization, which saves most of the time.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$work/target}
profile=$([[ ${DEBUG:-} ]] && echo dev || echo release)
url=file://$work/clone
git clone --quiet "$root" "$work/clone"
cd "$work"

search_with() {
    "$1" index clone/samples/harbour.txt -o harbour.sfx
    [[ $("$1" count harbour.sfx lighthouse | cut -f2) == $(grep -o lighthouse clone/samples/harbour.txt | grep -c .) ]]
    "$1" find clone/samples/screen.png clone/samples/button.png
}

check_git() {
    cargo install --quiet --locked --profile "$profile" --git "$url" --root from-git sufflet-cli
    search_with from-git/bin/sufflet
}

check_packages() {
    (cd clone && cargo package --quiet --workspace --no-verify --exclude sufflet-bench --exclude sufflet-fuzz --exclude sufflet-python)
    for crate in "$CARGO_TARGET_DIR"/package/sufflet-*.crate; do tar -xzf "$crate"; done
    # The unpacked library stands in for the published one.
    cargo install --quiet --profile "$profile" --path sufflet-cli-* --root from-packages \
        --config "patch.crates-io.sufflet.path='$(echo "$work"/sufflet-[0-9]*)'"
    search_with from-packages/bin/sufflet
}

check_library() {
    for features in --default-features --no-default-features; do
        rm -rf user && cargo new --quiet --vcs none user
        cat >user/src/main.rs <<'RUST'
use sufflet::{Matrix, MatrixIndex, TextIndex};

fn main() -> sufflet::Result<()> {
    assert_eq!(TextIndex::new(b"mississippi")?.count(b"ssi"), 2);
    let index = MatrixIndex::new(Matrix::new(3, 2, b"ababab")?)?;
    assert_eq!(index.count(Matrix::new(1, 2, b"ab")?), 2);
    Ok(())
}
RUST
        (cd user && cargo add --quiet --git "$url" sufflet "$features" && cargo run --quiet --profile "$profile")
    done
}

check_wheel() {
    python3 -m venv venv
    MATURIN_PEP517_ARGS="--profile $profile" venv/bin/pip install --quiet ./clone/python
    venv/bin/python -c '
import sufflet
assert sufflet.TextIndex("mississippi").count("ssi") == 2
assert sufflet.MatrixIndex([[1, 2, 1], [2, 1, 2]]).count([[1], [2]]) == 2'
}

(($#)) || set -- git packages library wheel
for way in "$@"; do
    "check_$way"
    echo "installed and ran: $way"
done
