#!/bin/bash
# Publishes the gateway as a Pi would get it, and prints the tables of docs/performance.md. It takes about 45 minutes.
# Run it as root, for real-time priority, on a quiet x86-64 Debian machine with these packages: gcc mosquitto
# python3-numpy python3-paho-mqtt python3-scipy python3-serial.
# Usage: benchmarks/run.sh [NAME...]      RIG_PROGRAM names a program that is already published.
set -euo pipefail
cd "$(dirname "$0")/.."
release=f74eae45f153f1d1fca9a5826ee2783ab9501623
export DOTNET_NOLOGO=1 PATH=$PATH:/usr/sbin RIG_PEER_PROGRAM=$PWD/artifacts/sleep-and-write
export RIG_RELEASE_PROGRAM=$PWD/artifacts/$release/rig-gateway

# The release is built outside this directory, whose settings would reach it.
if [[ ! -x $RIG_RELEASE_PROGRAM ]]; then
  source=$(mktemp -d)
  git archive $release | tar -x -C "$source"
  dotnet publish "$source/src/RigGateway.Host" --verbosity quiet --runtime linux-x64 --self-contained \
    -p:RunAnalyzers=false --output "$(dirname "$RIG_RELEASE_PROGRAM")" >&2
  rm -r "$source"
fi

if [[ -z ${RIG_PROGRAM:-} ]]; then
  archive=$(deploy/package.sh linux-x64 | tail -n 1)
  RIG_PROGRAM=$PWD/artifacts/stage/$(basename "$archive" .tar.gz)/program/rig-gateway
  export RIG_PROGRAM
fi

cc -O2 -Wall -Wextra -Werror -o "$RIG_PEER_PROGRAM" benchmarks/sleep-and-write.c
dotnet build benchmarks/RigGateway.Benchmarks --verbosity quiet --configuration Release >&2
exec artifacts/bin/RigGateway.Benchmarks/release/RigGateway.Benchmarks "$@"
