#!/usr/bin/env bash
# Checks that the crates work for someone who has only the packages, or only a git URL.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
crates=(cookxml cookxml-derive cookxml-digester cookxml-gui cookxml-egui cookxml-muda)

for feature in "" derive encodings snippets; do
  cargo check -p cookxml --no-default-features --features "$feature"
done
cargo check -p cookxml-digester --no-default-features
# Whoever depends on the digester alone gets the core's default features.
cargo tree -p cookxml-digester -e normal --prefix none | grep '^encoding_rs ' >/dev/null
cargo check -p cookxml-egui
cargo check -p cookxml-egui --features viewer
# Without a feature, cookxml-muda needs no system package.
if cargo tree -p cookxml-muda -e normal --prefix none | grep '^gtk'; then exit 1; fi
dependencies=$(cargo tree -p cookxml --no-default-features -e normal,build --prefix none | cut -d' ' -f1,2 | sort -u | wc -l)
echo "without features, the core is $dependencies crates"
test "$dependencies" -le 15

# The program below builds each package, which is all that verifying would do.
cargo package --allow-dirty --no-verify "${crates[@]/#/--package=}"
version_of() { cargo pkgid -p "$1" | sed 's/.*[#@]//'; }
for crate in "${crates[@]}"; do
  version=$(version_of "$crate")
  tar -xzmf "target/package/$crate-$version.crate" -C "$outside"
  test -s "$outside/$crate-$version/README.md"
  for licence in LICENSE-MIT LICENSE-APACHE; do
    cmp "$licence" "$outside/$crate-$version/$licence"
  done
done

mkdir -p "$outside/user/src"
cat >"$outside/user/src/main.rs" <<'END'
#[derive(Default, cookxml::Cook)]
struct Menu {
    text: String,
    #[cook(children)]
    menus: Vec<Menu>,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let xml = r#"<menu text="File"><menu text="Open"/></menu>"#;
    assert_eq!(cookxml::from_str::<Menu>(xml)?.menus[0].text, "Open");

    let mut rules = cookxml_digester::RuleSet::builder();
    rules.register::<Menu>();
    rules.at("menu").create::<Menu>().set_properties();
    assert_eq!(rules.build()?.load_str::<Menu>(xml)?.text, "File");

    cookxml_egui::library().load_str::<cookxml_egui::Widget>(xml)?;
    assert_eq!(cookxml_muda::library().load_str::<cookxml_muda::muda::Submenu>(xml)?.text(), "File");
    Ok(())
}
END

# Runs that program with each crate taken from where the function `$1` says.
run_with() {
  {
    printf '[package]\nname = "user"\nedition = "2024"\n[profile.dev]\ndebug = false\n[dependencies]\n'
    "$1"
  } >"$outside/user/Cargo.toml"
  cp Cargo.lock "$outside/user/"
  (cd "$outside/user" && CARGO_TARGET_DIR="$checkout/target/user" cargo run)
}

packages() {
  for crate in "${crates[@]}"; do echo "$crate = \"$(version_of "$crate")\""; done
  echo "[patch.crates-io]"
  for crate in "${crates[@]}"; do echo "$crate = { path = \"../$crate-$(version_of "$crate")\" }"; done
}

git_url() {
  for crate in "${crates[@]}"; do echo "$crate = { git = \"file://$checkout\", rev = \"$(git rev-parse HEAD)\" }"; done
}

run_with packages
run_with git_url
