#!/usr/bin/env bash
# The checks on other people's files, which are read in place from ../shared. The examples must be built.
set -euo pipefail
bin="${CARGO_TARGET_DIR:-target}/debug/examples"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"$bin/struts" ../shared/data/xml/struts-config.xml >"$scratch/out"
grep -qx '4 forms, 3 global forwards, 13 actions, 4 plug-ins' "$scratch/out"
grep -qx 'form SubscriptionForm: autoConnect, host, type' "$scratch/out"
grep -qx 'action /SubmitLogon: LogonAction, validated, Success -> /MainMenu.do' "$scratch/out"
grep -qx 'plug-in MemoryDatabasePlugIn: pathname=/WEB-INF/database.xml' "$scratch/out"

"$bin/../cookxml-view" schema >"$scratch/gui.xsd"
xmllint --noout --schema "$scratch/gui.xsd" ../shared/data/swing/{loginDialog,downloadPanel,h2}.xml

python3 .ci/dump_against_cookswing.py ../shared/data/swing
cargo test --test real_files
python3 .ci/tree_against_elementtree.py ../shared/data/xml
python3 .ci/formats_against_elementtree.py ../shared/data
python3 .ci/samples_against_elementtree.py ../shared/data/samples
python3 .ci/slips.py ../shared/data/samples
python3 .ci/conformance.py ../shared
for workload in menu catalog; do
  cmp <(cargo run -q -p cookxml-bench -- --emit $workload 2000) <(python3 ../shared/workload.py $workload 2000)
done
