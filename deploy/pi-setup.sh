#!/bin/bash
# Installs, upgrades or removes the RigGateway service on 64-bit Raspberry Pi OS. docs/install.md is its manual.
set -euo pipefail
umask 022

usage() {
  cat <<'END'
Usage: sudo ./pi-setup.sh [OPTION]... [ARCHIVE]

Installs or upgrades RigGateway from the unpacked archive that holds this script, or from ARCHIVE.
Settings, key and recordings are kept. If the result is not healthy, the last healthy state is put back.

  --set KEY=VALUE   change a setting, such as --set stop_button=gpio:27; may be repeated
  --hotspot         from the next boot, make a Wi-Fi network of its own in place of joining one
  --no-hotspot      remove that network
  --forwarding      let the hotspot's clients reach the wired network; --no-forwarding, the default, undoes it
  --dry-run         say what would change, and change nothing
  --uninstall       remove RigGateway, but keep settings, key and recordings
  --purge           with --uninstall, delete those too
END
}

# Tests name a scratch directory here. Every path is then inside it, and so is every system command: see `system`.
root=${RIG_SETUP_ROOT:-}
opt=$root/opt/rig-gateway
data=/var/lib/rig-gateway
conf=$root/etc/rig-gateway/rig-gateway.conf
command_link=$root/usr/local/bin/rig-gateway
boot_conf=$root/boot/firmware/config.txt
avahi_conf=$root/etc/avahi/services/rig-gateway.service
hotspot_conf=$root/etc/NetworkManager/system-connections/rig-gateway-hotspot.nmconnection
forwarding_flag=$root/etc/rig-gateway/hotspot-forwarding
declare -A system_files=(
  [rig-gateway.service]=$root/etc/systemd/system/rig-gateway.service
  [sysusers.conf]=$root/etc/sysusers.d/rig-gateway.conf
  [udev.rules]=$root/etc/udev/rules.d/90-rig-gateway.rules
  [watchdog.conf]=$root/etc/systemd/system.conf.d/90-rig-gateway.conf
  [journald.conf]=$root/etc/systemd/journald.conf.d/90-rig-gateway.conf
  [wifi.conf]=$root/etc/NetworkManager/conf.d/90-rig-gateway.conf
  [polkit.rules]=$root/etc/polkit-1/rules.d/90-rig-gateway.rules
  [rig-gateway-clock@.service]=$root/etc/systemd/system/rig-gateway-clock@.service
)

here=$(dirname "$(realpath "$0")")
package=$here
archive='' dry_run='' uninstall='' purge='' hotspot='' forwarding='' reboot='' changes=0
program='' http='' mqtt=''
assignments=() written=()
declare -A setting=()

# ---- Making changes. Everything goes through `change`, so a dry run cannot differ from a real one.

fail() {
  echo "pi-setup: $1" >&2
  exit "${2:-1}"
}

system() { if [[ $root ]]; then "$root/commands/$1" "${@:2}"; else "$@"; fi; }

# change DESCRIPTION COMMAND...
change() {
  changes=$((changes + 1))
  if [[ $dry_run ]]; then
    echo "Would $1"
  else
    echo "${1^}"
    "${@:2}"
  fi
}

# put MODE PATH TEXT: makes the file hold the text, and remembers what it held for `go_back`.
put() {
  [[ -f $2 && $(<"$2") == "$3" ]] || change "write ${2#"$root"}" write "$@"
}

write() {
  [[ ! -e $2 ]] || cp -p "$2" "$work/before-${#written[@]}"
  written+=("$2")
  mkdir -p "$(dirname "$2")"
  (umask 077 && printf '%s\n' "$3" >"$2.new")
  # The boot partition is FAT, which has no modes.
  if [[ $2 == "$boot_conf" ]]; then chmod -f "$1" "$2.new" || true; else chmod "$1" "$2.new"; fi
  [[ $2 != "$conf" ]] || system chgrp rig-gateway "$2.new"
  sync "$2.new"
  mv "$2.new" "$2"
}

link() {
  mkdir -p "$(dirname "$2")"
  ln -sfn "$1" "$2.new"
  mv -T "$2.new" "$2"
}

remove() {
  for path; do
    [[ ! -e $path && ! -L $path ]] || change "remove ${path#"$root"}" rm -rf "$path"
  done
}

# ---- Settings

# Only the program reads and edits settings. The one to be installed is asked, unless it is too old to answer or broken.
find_program() {
  for program in {"$package","$here","$opt/current"}/program/rig-gateway; do
    "$program" settings --get id &>/dev/null && program=$(realpath "$program") && return
  done
  program=''
  [[ ! $release ]] || fail "this archive's program cannot tell its settings. Unpack it, and run its own pi-setup.sh."
}

# Leaves the settings file as it is to be in $work/settings, and what this script needs of it in $setting.
choose_settings() {
  local flags=() keys=(id listen http_port mqtt_port tls_certificate valve) values index
  if [[ -f $conf ]]; then
    flags=(--config "$conf")
  else
    flags=(--set "id=$(system uname -n | cut -d. -f1)" --set "data=$data" --set listen=0.0.0.0)
    [[ ! -f $boot_conf ]] || flags+=(--set valve=gpio:17)
  fi
  "$program" settings "${flags[@]}" "${assignments[@]}" >"$work/settings" &&
    "$program" settings --config "$work/settings" "${keys[@]/#/--get=}" >"$work/values" || return
  mapfile -t values <"$work/values"
  for index in "${!keys[@]}"; do setting[${keys[index]}]=${values[index]}; done
  # An earlier version has no such setting.
  setting[trigger]=$("$program" settings --config "$work/settings" --get=trigger 2>/dev/null) || setting[trigger]=none
  http=http mqtt=mqtt
  [[ ! ${setting[tls_certificate]} ]] || http=https mqtt=secure-mqtt
}

# ---- Installing

check_package() {
  if [[ $archive ]]; then
    [[ -f $archive ]] || fail "there is no file '$archive'. Check its name and directory." 2
    package=$work/package
    mkdir "$package"
    tar -xzf "$archive" -C "$package" --strip-components=1 2>/dev/null || fail "$archive is not a whole archive. Copy it again."
  fi
  release=''
  if [[ ! -f $package/SHA256SUMS ]]; then
    [[ $dry_run && ! $archive ]] || fail "there is no program to install. Build an archive with deploy/package.sh, and name it." 2
    change "install the program from an archive"
    return
  fi
  (cd "$package" && sha256sum --check --quiet SHA256SUMS) || fail "the files above are damaged. Copy and unpack the archive again."
  local version
  version=$("$package/program/rig-gateway" --version 2>&1) ||
    fail "this program does not run on this $(uname -m) machine: $version. A Pi needs the 64-bit system and the linux-arm64 archive."
  release=releases/${version%%+*}-$(sha256sum <"$package/SHA256SUMS" | cut -c1-8)
}

has_package() { [[ $(system dpkg-query --show --showformat "\${Status}" "$1" 2>/dev/null) == 'install ok installed' ]]; }

apt_install() {
  export DEBIAN_FRONTEND=noninteractive
  system apt-get -qq update || true
  system apt-get -qq install --yes --no-install-recommends "$1" >/dev/null
}

need_package() {
  has_package "$1" || change "install the Debian package $1" apt_install "$1" ||
    fail "$1 cannot be installed. Connect this machine to the internet once, and run this again."
}

# want_package NAME WHAT-IS-LOST-WITHOUT-IT
want_package() {
  has_package "$1" || change "install the Debian package $1" apt_install "$1" || echo "$1 cannot be installed, so $2." >&2
}

install_packages() {
  case $(sed -nE 's/^VERSION_ID="?([0-9]+).*/\1/p' "$root/etc/os-release") in
    12) need_package libgpiod2 ;;
    13) need_package libgpiod3 ;;
    *) fail "this system is not based on Debian 12 or 13. Write a current Raspberry Pi OS Lite (64-bit) to the card." ;;
  esac
  need_package curl
  if [[ $hotspot == on ]]; then
    has_package network-manager || fail "the hotspot needs NetworkManager, as Raspberry Pi OS has it. Leave out --hotspot."
    need_package dnsmasq-base
    want_package iw "nothing will warn that the hotspot is nearly full"
  fi
  want_package avahi-daemon "the page will have an IP address but no .local name"
  [[ ! -f $boot_conf ]] || want_package polkitd "the page cannot shut this machine down or set its clock"
}

copy_release() {
  rm -rf "$opt/incoming"
  mkdir -p "$opt/releases"
  cp -r "$package" "$opt/incoming" || fail "the program cannot be copied to $opt. Free 300 MB of disk, and run this again."
  chmod -R u=rwX,go=rX "$opt/incoming"
  system sync --file-system "$opt"
  rm -rf "${opt:?}/$release"
  mv "$opt/incoming" "$opt/$release"
}

install_program() {
  [[ $release ]] || return 0
  [[ $package -ef $opt/$release ]] || (cd "$opt/$release" && sha256sum --check --status SHA256SUMS) 2>/dev/null ||
    change "copy the program to ${opt#"$root"}/$release" copy_release
  [[ $(readlink "$opt/current") == "$release" ]] || change "make it the current version" link "$release" "$opt/current"
  [[ -L $command_link ]] || change "add the command rig-gateway" link "$opt/current/program/rig-gateway" "$command_link"
}

# A time that the system has chosen, such as a minute on Raspberry Pi OS 13, is one that it can keep to under load.
has_own_watchdog() {
  local file
  for file in "$root"/{usr/lib,etc}/systemd/system.conf{,.d/*.conf}; do
    [[ $file == "${system_files[watchdog.conf]}" ]] || ! grep -qsE '^\s*RuntimeWatchdogSec\s*=\s*[1-9]' "$file" || return 0
  done
  return 1
}

belongs_here() {
  case $1 in
    watchdog.conf) ! has_own_watchdog ;;
    polkit.rules | rig-gateway-clock@.service) [[ -f $boot_conf ]] ;;
  esac
}

install_files() {
  local name before
  for name in "${!system_files[@]}"; do
    before=$changes
    # An earlier version's archive lacks some of them.
    if [[ -f $package/system/$name ]] && belongs_here "$name"; then
      put 644 "${system_files[$name]}" "$(<"$package/system/$name")"
    else
      remove "${system_files[$name]}"
    fi
    case $name in journald.conf | wifi.conf | watchdog.conf) ((changes == before)) || reboot=yes ;; esac
  done
  system id rig-gateway &>/dev/null || change "add the user rig-gateway" system systemd-sysusers "${system_files[sysusers.conf]}"
}

install_settings() {
  # A file that nobody asked to change stays as it was saved, in whatever encoding.
  [[ -f $conf && ${#assignments[@]} == 0 ]] || put 640 "$conf" "$(<"$work/settings")"
  put 644 "$avahi_conf" "$(sed "s/@HTTP@/$http/; s/@MQTT@/$mqtt/; s/@HTTP_PORT@/${setting[http_port]//[^0-9]/}/
    s/@MQTT_PORT@/${setting[mqtt_port]//[^0-9]/}/" "$package/system/avahi.xml")"
}

# boot_settings [PIN]...: makes the firmware hold each pin low from power-on, and the kernel let go of it when its owner dies.
boot_settings() {
  [[ -f $boot_conf ]] || return 0
  local text block=''
  # [all] ends any filter before it, and the empty dtoverlay ends any overlay, which would take the parameters for its own.
  text=$(tr -d '\r' <"$boot_conf")
  (($# == 0)) || block=$(printf '%s\n' '# RigGateway begins' '[all]' "$(printf 'gpio=%s=op,dl\n' "$@")" dtoverlay= dtparam=strict_gpiod dtparam=watchdog=on '# RigGateway ends')
  [[ $(sed -n '/^# RigGateway begins/,/^# RigGateway ends/p' <<<"$text") != "$block" ]] || return 0
  [[ $text != *'# RigGateway begins'* || $text == *'# RigGateway begins'*'# RigGateway ends'* ]] ||
    fail "${boot_conf#"$root"} has lost the line '# RigGateway ends'. Put it back after RigGateway's lines."
  text=$(sed '/^# RigGateway begins/,/^# RigGateway ends/d' <<<"$text")
  put 644 "$boot_conf" "$text${block:+$'\n\n'}$block"
  reboot=yes
}

# Copies a hotspot connection from standard input, with the routing rules that $forwarding calls for. NetworkManager's
# shared mode forwards the hotspot's clients to every other interface, and has no setting against that. The first rule
# routes this machine's own packets as usual, and the second rejects all others from the hotspot's subnet.
apply_routing_rules() {
  local rules=''
  if [[ $forwarding != on ]]; then
    rules+='\nrouting-rule1=priority 4200 from 10.42.0.0/24 iif lo table 254'
    rules+='\nrouting-rule2=priority 4201 from 10.42.0.0/24 type prohibit'
  fi
  sed -E "/^routing-rule[0-9]+=priority 420[01] /d; s|^method=shared$|&$rules|"
}

install_hotspot() {
  local changes_before=$changes password
  [[ $forwarding || ! -f $forwarding_flag ]] || forwarding=on
  if [[ $hotspot == on && ! -f $hotspot_conf ]]; then
    password=$(head -c 1024 /dev/urandom | LC_ALL=C tr -cd 'a-hjkmnp-z2-9' | cut -c1-12)
    put 600 "$hotspot_conf" "$(sed "s/@NAME@/$(cut -c1-32 <<<"${setting[id]:-}")/; s/@PASSWORD@/$password/" "$package/system/hotspot.nmconnection" | apply_routing_rules)"
    change "turn on Wi-Fi" system nmcli radio wifi on
  elif [[ $hotspot == off ]]; then
    remove "$hotspot_conf"
  elif [[ -f $hotspot_conf ]]; then
    put 600 "$hotspot_conf" "$(apply_routing_rules <"$hotspot_conf")"
  fi
  ((changes == changes_before)) || reboot=yes
  if [[ $forwarding == on ]]; then put 644 "$forwarding_flag" on; else remove "$forwarding_flag"; fi
}

reload_system() {
  system systemctl daemon-reload
  system udevadm control --reload
  system udevadm trigger --settle --subsystem-match=gpio --subsystem-match=tty --subsystem-match=usb-serial
}

answers() {
  local host
  host=${setting[listen]}
  case $host in 0.0.0.0 | ::) host=127.0.0.1 ;; *:*) host="[$host]" ;; esac
  # The certificate is for the name that others use, and this only asks our own machine whether it is well.
  system curl --silent --fail --insecure --noproxy '*' --max-time 60 --retry 2 --output /dev/null "$http://$host:${setting[http_port]}/healthz"
}

# Healthy means that one and the same process still answers five seconds after it said it was ready.
restart() {
  local process
  reload_system && system systemctl restart rig-gateway 2>/dev/null && process=$(system systemctl show --property MainPID rig-gateway) &&
    system sleep 5 && answers && [[ $(system systemctl show --property MainPID rig-gateway) == "$process" ]]
}

remove_other_releases() {
  for other in "$opt"/releases/*; do [[ $other == "$opt/$(readlink "$opt/current")" ]] || remove "$other"; done
}

go_back() {
  echo "The gateway is not healthy. Its last words:" >&2
  system journalctl --unit rig-gateway --since "@$began" --lines 12 --output cat --no-pager >&2 || true
  system systemctl stop rig-gateway
  [[ -L $opt/healthy ]] || fail "it is installed, but stopped. Correct the cause, with --set if it is a setting, and run this again."
  for index in "${!written[@]}"; do
    if [[ -e $work/before-$index ]]; then cp -p "$work/before-$index" "${written[index]}"; else rm "${written[index]}"; fi
  done
  link "$(readlink "$opt/healthy")" "$opt/current"
  assignments=()
  choose_settings || fail "the earlier version is back, but stopped. Correct its settings, and run this again."
  remove_other_releases
  restart || fail "the earlier version is back, but is not healthy either. Run: sudo rig-gateway doctor"
  fail "the earlier version and its settings are back, and running."
}

start_service() {
  # A restart stops the pump, so a gateway that is well and up to date is left alone.
  if ((changes)) || [[ $(readlink "$opt/healthy") != "$release" || $conf -nt $opt/started ]] || ! answers; then
    began=$(date +%s)
    change "start the gateway, with the pump stopped" restart || go_back
    [[ $dry_run ]] || { link "$release" "$opt/healthy" && touch "$opt/started"; }
  fi
  system systemctl is-enabled --quiet rig-gateway 2>/dev/null || change "start it at every boot" system systemctl enable --quiet rig-gateway
  remove_other_releases
}

greet() {
  echo
  ((changes)) || echo "Nothing needed changing."
  echo "RigGateway is running. Check it with: sudo rig-gateway doctor"
  [[ ! $reboot ]] || echo "Restart this machine to finish: sudo reboot"
  [[ ${setting[valve]} != none ]] || echo "It only watches, since its valve is none."
  if [[ -f $hotspot_conf ]]; then
    echo "Hotspot: $(sed -n 's/^ssid=//p' "$hotspot_conf"), password $(sed -n 's/^psk=//p' "$hotspot_conf")"
    echo "On the hotspot the page is $http://10.42.0.1:${setting[http_port]}/"
    echo "It holds only 7 to 10 devices. For a class, plug this machine into a Wi-Fi router."
  fi
  echo "Page: $http://$(system uname -n | cut -d. -f1).local:${setting[http_port]}/, or the address in the link below"
  echo -n "The instructor's key: "
  "$opt/current/program/rig-gateway" key --qr --config "$conf" 2>&1
}

install_all() {
  check_package
  find_program
  [[ ! $program ]] || choose_settings || fail "nothing was changed. Correct that setting, and run this again."
  install_packages
  install_program
  install_files
  if [[ $program ]]; then
    install_settings
    start_service
    local pins
    mapfile -t pins < <(printf '%s\n' "${setting[valve]}" "${setting[trigger]}" | sed -n 's/^gpio://p')
    boot_settings "${pins[@]}"
  else
    # Only a dry run with no archive comes here.
    change "write ${conf#"$root"} and, by its values, ${avahi_conf#"$root"} and ${boot_conf#"$root"}"
    change "start the gateway, with the pump stopped, and at every boot"
  fi
  install_hotspot
  if [[ ! $dry_run ]]; then
    system sync
    greet
  fi
}

uninstall_all() {
  [[ ! -f ${system_files[rig-gateway.service]} ]] || change "stop the gateway" system systemctl disable --quiet --now rig-gateway
  boot_settings
  remove "${system_files[@]}" "$avahi_conf" "$hotspot_conf" "$command_link" "$opt"
  if [[ $purge ]]; then
    remove "$(dirname "$conf")" "$root$data"
    ! system id rig-gateway &>/dev/null || change "remove the user rig-gateway" system userdel rig-gateway
  fi
  if ((changes)); then change "reload systemd and udev" reload_system; else echo "Nothing needed removing."; fi
  [[ $purge || ! -f $conf ]] || echo "The settings stay in /etc/rig-gateway, and the key and recordings in $data."
}

read_arguments() {
  while (($#)); do
    case $1 in
      --set)
        [[ ${2:-} =~ ^[a-z_]+=[^[:cntrl:]\"]*$ ]] || fail "--set needs KEY=VALUE on one line, such as --set stop_button=gpio:27." 2
        assignments+=(--set "$2")
        shift
        ;;
      --hotspot) hotspot=on ;;
      --no-hotspot) hotspot=off ;;
      --forwarding) forwarding=on ;;
      --no-forwarding) forwarding=off ;;
      --dry-run) dry_run=yes ;;
      --uninstall) uninstall=yes ;;
      --purge) purge=yes ;;
      -h | --help) usage && exit ;;
      -*) fail "there is no option $1. See --help." 2 ;;
      *) archive=$1 ;;
    esac
    shift
  done
  [[ $uninstall || ! $purge ]] || fail "--purge goes with --uninstall." 2
}

main() {
  read_arguments "$@"
  [[ $EUID == 0 || $root || ($dry_run && ! -e $conf) ]] || fail "this needs root. Put sudo before it."
  if [[ ! $dry_run ]]; then
    exec 9>"$root/run/rig-gateway-setup.lock"
    flock --nonblock 9 || fail "another pi-setup.sh is running. Wait for it to end."
  fi
  # Not /tmp, which on Debian 13 is held in a small Pi's memory.
  work=$(mktemp -d -p "$root/var/tmp")
  trap 'rm -rf "$work"' EXIT
  if [[ $uninstall ]]; then uninstall_all; else install_all; fi
}

main "$@"
