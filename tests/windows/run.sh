#!/bin/bash
# Checks under Wine that the zip's demo opens the browser, beats, records, exports and analyses, and that a second
# one moves to free ports. It needs Debian's wine, wine64, unzip, curl, jq and mosquitto-clients.
# Usage: tests/windows/run.sh [ZIP]      With no zip, it builds one. It listens on loopback, from PORT (22080) up.
set -euo pipefail
zip=${1:+$(realpath "$1")}
cd "$(dirname "$0")/../.."
[[ -n $zip ]] || zip=$(deploy/package.sh win-x64 | tail -n 1)
http=${PORT:-22080}
mqtt=$((http + 30))
work=$(mktemp -d)
export WINEPREFIX=$work/wine WINEDEBUG=-all PATH=$work/bin:$PATH LC_ALL=C.UTF-8

finish() {
  local status=$?
  ((status == 0)) || tail -n 20 "$work"/*.log >&2
  wineserver --kill || true # Only the programs of this script's own prefix.
  wineserver --wait
  rm -rf "$work"
}
trap finish EXIT

check() {
  local claim=$1
  shift
  if "$@" >/dev/null; then echo "ok      $claim"; else echo "FAILED  $claim" && exit 1; fi
}

eventually() {
  local deadline=$((SECONDS + 90))
  until "$@" 2>/dev/null; do
    ((SECONDS < deadline)) || return 1
    sleep 0.5
  done
}

# As a double click does, but on this script's ports.
demo() {
  (cd "$directory" && wine cmd /c Demo.cmd --http-port "$http" --mqtt-port "$mqtt" "$@") \
    >>"$work/demo.log" 2>&1 </dev/null &
}

opened() { grep "^http://127.0.0.1:$1/#key=." "$work/opened"; }
next() { mosquitto_sub -h 127.0.0.1 -p "${port:-$mqtt}" -t "rig/rig1/$1" -C 1 -W 30 | jq --exit-status "$2"; }
send() { mosquitto_pub -h 127.0.0.1 -p "$mqtt" -u instructor -P "$key" -t "rig/rig1/cmd/$1" -m "$2"; }
get() { curl --silent --show-error --fail --noproxy '*' "http://127.0.0.1:$http/$1" "${@:2}"; }
holds() { get "$1" | jq --exit-status "$2"; }
program() { (cd "$work" && wine "$directory/program/rig-gateway.exe" "$@" </dev/null | cat); }

# Wine hands a link to xdg-open, which here only notes it.
mkdir "$work/bin"
cat >"$work/bin/xdg-open" <<END
#!/bin/sh
echo "\$1" >>"$work/opened"
END
chmod +x "$work/bin/xdg-open"
WINEDLLOVERRIDES='mscoree=;mshtml=' wineboot --init >"$work/wine.log" 2>&1
unzip -q "$zip" -d "$work/Año 2 (prácticas)"
directory=$(echo "$work"/Año*/rig-gateway-*)

demo
check "the browser opens at the instructor's link" eventually opened "$http"
key=$(opened "$http" | sed 's/.*#key=//')
check "the page is served" get ""
check "it beats at 60 bpm and about 130/80 mmHg" eventually next beat \
  '(.bpm - 60 | fabs) < 2 and (.systolic_mmhg - 130 | fabs) < 8 and (.diastolic_mmhg - 80 | fabs) < 8'

send record '{"name":"Presión","seconds":8}'
check "it records" eventually holds api/recordings '.[0] | .name == "Presión" and .state == "complete"'
id=$(get api/recordings | jq --raw-output '.[0].id')
get "api/recordings/$id/csv" --output "$work/run.csv"
check "it exports 8 s of CSV" test "$(wc -l <"$work/run.csv")" -ge 790
get "api/recordings/$id/xlsx" --output "$work/run.xlsx"
check "it exports a workbook" unzip -tq "$work/run.xlsx"
check "the page's analysis finds R = 1.24" holds "api/analysis?recording=$id" '(.fits.wk2.r - 1.24 | fabs) < 0.1'
program analyze run.csv --flow-position outflow --report run.html >"$work/analyze.log" 2>&1
check "analyze writes a report with figures" grep 'data:image/svg' "$work/run.html"
check "analyze prints its units in UTF-8" grep 'mmHg·s/mL' "$work/analyze.log"

send stop '{}'
check "Stop stops it" eventually next pacing '.state == "stopped"'

demo --data second
check "a second demo opens on the next port" eventually opened $((http + 1))
port=$((mqtt + 1)) check "and beats there" eventually next beat '.bpm > 0'
