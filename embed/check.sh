#!/usr/bin/env bash
# Links the no_std library to a C program and runs it. Then shows that `std` would break the build.
set -euo pipefail
cd "$(dirname "$0")"
out=${CARGO_TARGET_DIR:-target}

cargo build --release
# Symbols are bound at the start, so that the dynamic linker does not run on the measured stack.
cc -O1 -Wall -Werror main.c "$out/release/libsufflet_embed.a" -Wl,--gc-sections,-z,now -o "$out/embedded"
"$out/embedded"

if log=$(cargo check --features std 2>&1) || ! grep -q 'duplicate lang item `panic_impl`' <<<"$log"; then
    echo "$log"
    echo "failed: with std, the build should stop at a duplicate panic_impl" >&2
    exit 1
fi
echo "with std: a duplicate panic_impl, as it should be"
