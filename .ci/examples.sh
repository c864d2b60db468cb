#!/usr/bin/env bash
# Runs the built examples as a user would, and checks their schemas with a validator.
set -euo pipefail
bin="${CARGO_TARGET_DIR:-target}/debug/examples"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

status=0
"$bin/menu" examples/data/menu-mistakes.xml >"$scratch/out" 2>"$scratch/err" || status=$?
test "$status" = 1
test ! -s "$scratch/out"
test "$(grep -c '^error: ' "$scratch/err")" = 4

status=0
printf '<a><b/><b>&</b><b/></a>' | "$bin/records" a/b - >"$scratch/out" 2>"$scratch/err" || status=$?
test "$status" = 1
test "$(wc -l <"$scratch/out")" = 2
diff <("$bin/records" catalog examples/data/catalog.xml) <("$bin/tree" examples/data/catalog.xml)

# A file four times the size of all the memory that the example is allowed.
record="<b>$(printf 'x%.0s' {1..2000})</b>"
count=$({ echo '<a>'; head -n 65536 < <(yes "$record"); echo '</a>'; } | (ulimit -d 32768; "$bin/records" a/b -) | wc -l)
test "$count" = 65536

for example in menu catalog map; do
  "$bin/$example" --schema >"$scratch/$example.xsd"
  xmllint --noout --schema "$scratch/$example.xsd" "examples/data/$example.xml"
done

# rejects EXAMPLE EDIT: the example's document, changed by the sed script EDIT, is invalid.
rejects() {
  sed "$2" "examples/data/$1.xml" >"$scratch/wrong.xml"
  local status=0
  xmllint --noout --schema "$scratch/$1.xsd" "$scratch/wrong.xml" 2>/dev/null || status=$?
  # 3 is a failed validation; a broken schema or document gives another status.
  test "$status" = 3 || { echo "the $1 schema gave status $status for $2"; exit 1; }
}
rejects menu 's/mnemonic="O"/mnemonc="O"/'
rejects menu 's/order="1"/order="first"/'
rejects menu 's/<separator/<seperator/'
rejects catalog 's/hardback/softback/'
rejects catalog 's/1998/soon/'
echo "the schemas accept the examples' documents and reject their mistakes"

view="$bin/../cookxml-view"
notepad=crates/cookxml-egui/examples/notepad.xml
"$view" check "$notepad"
"$view" schema >"$scratch/gui.xsd"
xmllint --noout --schema "$scratch/gui.xsd" "$notepad"
contacts=crates/cookxml-egui/examples/contacts/contacts.xml
"$view" dump "$contacts" --locale ja_JP | grep '"title": "連絡先"' >/dev/null
echo '<label text="@file" tooltiptext="${tip}"/>' >"$scratch/label.xml"
"$view" dump "$scratch/label.xml" --root "${contacts%/*}" --bundle texts --var tip=x | grep '"text": "File"' >/dev/null
"$view" schema --namespaced >"$scratch/gui.xsd"
sed 's|<dialog |<dialog xmlns="http://cookxml.sf.net/cookswing/" xmlns:c="http://cookxml.sf.net/common/" |; s|idref|c:idref|g' \
  crates/cookxml-egui/examples/settings.xml >"$scratch/settings.xml"
xmllint --noout --schema "$scratch/gui.xsd" "$scratch/settings.xml"
"$view" check "$scratch/settings.xml"
status=0
"$view" check "$notepad" examples/data/menu-mistakes.xml 2>/dev/null || status=$?
test "$status" = 1
