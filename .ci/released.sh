#!/usr/bin/env bash
# Holds today's crates to each release: to its public API, and to its own tests and examples.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
releases=(a7c5819)

# It takes ten minutes or more to build.
command -v cargo-semver-checks >/dev/null || cargo install cargo-semver-checks --version '^0.51' --locked

# The tool resolves the dependencies anew, without Cargo.lock, and the newest may need a newer Rust than this one.
export CARGO_RESOLVER_INCOMPATIBLE_RUST_VERSIONS=fallback

# The tool cannot follow a re-export from another crate, so it takes these for removed. tests/rules checks that they stay.
moved='^ +(struct|enum) cookxml_digester::Xml(Element|Attribute|Node), previously in'

skips=(--exact)
while read -r name _reason; do skips+=(--skip "$name"); done < <(grep -v '^#' .ci/excused.txt)

for release in "${releases[@]}"; do
  # The tool passes over cookxml-derive, which has only a macro. The release's tests cover its options.
  status=0
  report=$(cargo semver-checks --baseline-rev "$release" --all-features --release-type minor --color never \
    -p cookxml -p cookxml-derive -p cookxml-digester -p cookxml-egui) || status=$?
  # 100 means that it has found breaks, which it lists.
  test "$status" = 0 || { test "$status" = 100 && grep -q '^Failed in:' <<<"$report"; }
  if sed -n '/^Failed in:/,/^$/{/^ /p}' <<<"$report" | grep -Ev "$moved"; then
    echo "$report"
    exit 1
  fi

  # Today's crates, in a workspace with the release's tests. Its place is fixed, so that builds are reused.
  work="$checkout/target/released/$release"
  rm -rf "$work"
  mkdir -p "$work/main"
  cp -Rp Cargo.toml Cargo.lock crates "$work/main"
  rm -r "$work"/main/crates/cookxml-egui/{tests,examples}
  git archive "$release" README.md examples fuzz tests crates/cookxml-egui/{tests,examples} | tar -x -C "$work/main"
  (
    cd "$work/main"
    export CARGO_TARGET_DIR="$checkout/target/released/build"
    cargo test -p cookxml-tests -p cookxml-examples -p example-widgets -p example-widgets-extra -- "${skips[@]}"
    cargo test -p cookxml-egui --test gui -- "${skips[@]}"
    cargo check -p cookxml-egui --example notepad --features viewer
    if test -d "$checkout/../shared"; then
      ln -s "$checkout/../shared" "$work/shared"
      cargo test -p cookxml-tests --test real_files -- "${skips[@]}"
    fi
  )
done
