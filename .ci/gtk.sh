#!/usr/bin/env bash
# Clicks an item and presses a shortcut in cookxml-muda's example. It needs an X display.
set -euo pipefail
cd "$(dirname "$0")/.."
cargo build -p cookxml-muda --features gtk3 --example gtk
printed=$(mktemp)
NO_AT_BRIDGE=1 "${CARGO_TARGET_DIR:-target}/debug/examples/gtk" >"$printed" &
trap 'kill $! 2>/dev/null || true; rm "$printed"' EXIT
window=$(timeout 60 xdotool search --sync --onlyvisible --name '^Menus$')

# Does something until the example has printed `$1`. The window may take a while to listen.
until_printed() {
  for _ in {1..10}; do
    xdotool windowfocus "$window" key Escape "${@:2}" sleep 1
    if grep -F "$1" "$printed"; then return; fi
  done
  echo "the example never printed: $1"
  exit 1
}

until_printed 'name: Save, command: Some("Save & Close")' key ctrl+shift+s
until_printed 'name: Open' mousemove --window "$window" 20 12 click 1 sleep 1 mousemove --window "$window" 40 38 sleep 0.5 click 1
