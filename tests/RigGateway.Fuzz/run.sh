#!/bin/bash
# Fuzzes the parsers with AFL++ (Debian's afl++), guided by SharpFuzz's coverage. It fails if an input crashes or hangs one.
# Usage: tests/RigGateway.Fuzz/run.sh [SECONDS-EACH [TARGET...]]
set -euo pipefail
cd "$(dirname "$0")/../.."
export AFL_SKIP_BIN_CHECK=1 AFL_SKIP_CPUFREQ=1 AFL_NO_AFFINITY=1 AFL_NO_UI=1 AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES=1 AFL_MAP_SIZE=65536
seconds=${1:-120}
targets=("${@:2}")
((${#targets[@]})) || targets=(pressure flow lines commands protocols settings files wfdb backups)
built=artifacts/bin/RigGateway.Fuzz/debug
work=$PWD/artifacts/fuzz

dotnet build tests/RigGateway.Fuzz --verbosity quiet --nologo
rm -rf "$work"
mkdir -p "$work/tmp"
cp -r "$built" "$work/program"
for assembly in RigGateway.Device.dll RigGateway.Files.dll RigGateway.Rig.dll rig-gateway.dll; do
  "$built/RigGateway.Fuzz" instrument "$work/program/$assembly"
done

# The words that a parser looks for, which coverage alone would not guess.
declare -A sources=(
  [pressure]=Device/Boards/Medlab [flow]=Device/Boards/Emtec [lines]=Device/Boards/Lines [protocols]=Rig/Protocols
  [settings]=Host/Settings [files]=Files [wfdb]=Files [backups]=Files/Backups
  [commands]='Rig/Commands Rig/Demo Rig/Pacing Rig/Protocols Rig/Sensors Rig/Twin'
)
words() {
  for directory in ${sources[$1]}; do cat "src/RigGateway.$directory"/{*,*/*}.cs 2>/dev/null || true; done |
    { grep -oE '"[A-Za-z0-9_/=+-]{1,24}"' || true; } | sort -u
  printf '"%s"\n' NaN 1e308 1e-308 -0 true null
}

for target in "${targets[@]}"; do
  "$built/RigGateway.Fuzz" seed "$target" "$work/$target/seeds"
  words "$target" >"$work/$target/words"
  TMPDIR=$work/tmp afl-fuzz -i "$work/$target/seeds" -o "$work/$target" -x "$work/$target/words" -V "$seconds" -t 20000 -G 4096 \
    -- dotnet "$work/program/RigGateway.Fuzz.dll" "$target" >"$work/$target/log"
  echo "$target: $(grep -E '^(execs_done|corpus_count|saved_crashes|saved_hangs)' "$work/$target/default/fuzzer_stats" | tr -s ' ' | paste -sd ,)"
done

! find "$work" \( -path '*/crashes/id*' -o -path '*/hangs/id*' \) -print | grep .
