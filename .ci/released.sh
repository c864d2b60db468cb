#!/usr/bin/env bash
# Holds today's crates to the newest release's public API, and to each release's own tests and examples.
set -euo pipefail
shopt -s nullglob
cd "$(dirname "$0")/.."
checkout=$PWD
# The oldest first. Each has all the API of those before it.
releases=(a7c5819 a4c86c2)

# It takes ten minutes or more to build.
command -v cargo-semver-checks >/dev/null || cargo install cargo-semver-checks --version '^0.51' --locked

# The tool resolves the dependencies anew, without Cargo.lock, and the newest may need a newer Rust than this one.
# It skips cookxml-derive, which has only a macro; the releases' tests cover its options.
check_api() {
  CARGO_RESOLVER_INCOMPATIBLE_RUST_VERSIONS=fallback \
    cargo semver-checks --baseline-rev "${releases[-1]}" --release-type minor "$@"
}
check_api --all-features -p cookxml -p cookxml-digester -p cookxml-egui -p cookxml-gui
# Its features add no item, and need GTK.
check_api --default-features -p cookxml-muda

# Today's crates, in a workspace with one release's tests. All use one place, so that the crates are built once.
work="$checkout/target/released/main"
export CARGO_TARGET_DIR="$checkout/target/released/build"
for release in "${releases[@]}"; do
  rm -rf "$work"
  mkdir -p "$work"
  cp -Rp Cargo.toml Cargo.lock crates "$work"
  mapfile -t of_crates < <(git ls-tree -dr --name-only "$release" crates | grep -E '^crates/[^/]+/(tests|examples)$')
  rm -r "${of_crates[@]/#/$work/}"
  # With their own dates, Cargo would take these files for those of the other release.
  git archive "$release" README.md examples fuzz tests "${of_crates[@]}" | tar -xm -C "$work"
  (
    cd "$work"
    # Each excuse changes one case of a test, and says why. A case may be excused only if it pinned a wrong result,
    # a refusal or the wording of a message.
    for excuse in "$checkout/.ci/excused/$release"/*.patch; do
      patch -p1 --fuzz=0 --no-backup-if-mismatch <"$excuse"
    done
    cargo test -p cookxml-tests -p cookxml-examples -p example-widgets -p example-widgets-extra
    cargo test -p cookxml-egui --test gui
    for example in crates/cookxml-egui/examples/{*.rs,*/}; do
      cargo check -p cookxml-egui --features viewer --example "$(basename "$example" .rs)"
    done
    if [[ "${of_crates[*]}" == *cookxml-muda* ]]; then
      cargo test -p cookxml-muda --tests
      cargo check -p cookxml-muda --features gtk3 --example gtk
    fi
    if test -d "$checkout/../shared"; then
      ln -sfn "$checkout/../shared" "$work/../shared"
      cargo test -p cookxml-tests --test real_files
    fi
  )
done
