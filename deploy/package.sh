#!/bin/bash
# Builds packages into artifacts/packages, each with a .sha256 beside it.
# Usage: deploy/package.sh [linux-arm64] [linux-x64] [win-x64] [tool] [library]      With no argument, all five.
set -euo pipefail
cd "$(dirname "$0")/.."
export DOTNET_NOLOGO=1 LC_ALL=C
out=$PWD/artifacts/packages
stage=artifacts/stage
max_glibc=2.36
version=$(sed -n 's|.*<Version>\(.*\)</Version>.*|\1|p' Directory.Build.props)

checksum() {
  (cd "$out" && sha256sum "$1" >"$1.sha256")
  echo "$out/$1"
}

fail() {
  echo "package.sh: $1" >&2
  exit 1
}

# The program, which needs no installed .NET, and the manual. Usage: publish RUNTIME [MSBUILD_OPTION...]
publish() {
  local directory=$stage/rig-gateway-$version-$1
  rm -rf "$directory"
  dotnet publish src/RigGateway.Host --verbosity quiet --self-contained --output "$directory/program" --runtime "$@"
  cp -r LICENSE README.md docs examples hardware "$directory"
  cp -r --parents deploy/mosquitto src/*/README.md "$directory"
}

archive() {
  local name=rig-gateway-$version-$1 toolchain=x86_64-linux-gnu glibc
  [[ $1 == linux-x64 ]] || toolchain=aarch64-linux-gnu
  command -v "$toolchain-gcc" >/dev/null ||
    fail "$1 needs $toolchain-gcc. Install Debian's gcc-${toolchain/_/-} and the libc6-dev of that architecture."
  publish "$1" -p:CppCompilerAndLinker="$toolchain-gcc" -p:ObjCopyName="$toolchain-objcopy"

  glibc=$("$toolchain-objdump" -T "$stage/$name/program/rig-gateway" | grep -oP 'GLIBC_\K[\d.]+' | sort -V | tail -n 1)
  printf '%s\n' "$glibc" "$max_glibc" | sort -VC ||
    fail "the program needs glibc $glibc, and Debian 12 has $max_glibc. Build it on Debian 12."
  cp -r deploy/pi-setup.sh deploy/system "$stage/$name"
  chmod -R u=rwX,go=rX "$stage/$name"
  (cd "$stage/$name" && find . -type f -print0 | sort -z | xargs -0 sha256sum) >"$stage/SHA256SUMS"
  mv "$stage/SHA256SUMS" "$stage/$name"
  tar --create --gzip --sort=name --owner=0 --group=0 --numeric-owner \
    --directory "$stage" --file "$out/$name.tar.gz" "$name"
  checksum "$name.tar.gz"
}

windows() {
  local name=rig-gateway-$version-$1
  command -v zip >/dev/null || fail "$1 needs the program zip. Install it."
  publish "$1"
  sed 's/\r\?$/\r/' deploy/windows/Demo.cmd >"$stage/$name/Demo.cmd"

  rm -f "$out/$name.zip"
  (cd "$stage" && zip --quiet --recurse-paths -X "$out/$name.zip" "$name")
  checksum "$name.zip"
}

nuget() {
  dotnet pack "src/$1" --verbosity quiet --output "$out"
  checksum "$2.$version.nupkg"
}

mkdir -p "$out"
(($#)) || set -- linux-arm64 linux-x64 win-x64 tool library
for package; do
  case $package in
    linux-arm64 | linux-x64) archive "$package" ;;
    win-x64) windows "$package" ;;
    tool) nuget RigGateway.Host RigGateway ;;
    library) nuget RigGateway.Models RigGateway.Models ;;
    *)
      echo "package.sh: there is no package '$package'. Name linux-arm64, linux-x64, win-x64, tool or library." >&2
      exit 2
      ;;
  esac
done
