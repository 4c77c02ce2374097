#!/bin/bash
# Takes out each safety rule in mutations.tsv, one at a time, in a scratch copy of HEAD, and checks that a test fails.
# Usage: tests/mutation/run.sh [PATTERN]      Only the rules whose names match.
set -euo pipefail
cd "$(dirname "$0")/../.."
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
git archive HEAD | tar -x -C "$copy"
cd "$copy"

build() {
  dotnet build "tests/RigGateway.$1.Tests" -p:RunAnalyzers=false -p:TreatWarningsAsErrors=false </dev/null >build.log || { cat build.log; exit 2; }
}
passes() {
  "artifacts/bin/RigGateway.$1.Tests/debug/RigGateway.$1.Tests" -stopOnFail -method "$2" </dev/null >test.log
}

declare -A sound
survivors=0
while IFS=$'\t' read -r rule file text mutant tests; do
  [[ $rule != \#* && $rule =~ ${1:-} ]] || continue
  read -r project methods <<<"$tests"
  if [[ -z ${sound[$tests]:-} ]]; then
    build "$project"
    passes "$project" "$methods" || { cat test.log; echo "The tests of '$rule' fail with no mutation."; exit 2; }
    sound[$tests]=yes
  fi

  source=$(<"$file")
  [[ $source == *"$text"* ]] || { echo "$file no longer holds: $text"; exit 2; }
  printf '%s\n' "${source/"$text"/"$mutant"}" >"$file"
  build "$project"
  if passes "$project" "$methods"; then
    echo "SURVIVED  $rule"
    survivors=$((survivors + 1))
  else
    echo "caught    $rule: $(grep -m 1 -o '[A-Za-z0-9_]*\((.*)\)\? \[FAIL\]' test.log || true)"
  fi
  printf '%s\n' "$source" >"$file"
done <tests/mutation/mutations.tsv

echo "$survivors survived"
((survivors == 0))
