#!/bin/bash
# Builds a Debian arm64 machine for QEMU: DIRECTORY/{vmlinuz,initrd,disk.img}. It needs root, and takes some minutes.
# Like Raspberry Pi OS Lite it has systemd, D-Bus, timesyncd and NetworkManager, and no .NET. libgpiod, polkit and Avahi
# are left for pi-setup.sh to install, from a package archive inside the image, since the machine has no internet.
set -euo pipefail
suite=${1:?usage: build-image.sh bookworm|trixie DIRECTORY}
out=$(realpath -m "${2:?usage: build-image.sh bookworm|trixie DIRECTORY}")
# shellcheck disable=SC2016 # apt expands it
mirror=${DEBIAN_MIRROR:-$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)}
installed=systemd,systemd-sysv,systemd-timesyncd,udev,kmod,dbus,procps,iproute2,curl,openssl,network-manager,wpasupplicant,iw
offered="avahi-daemon dnsmasq-base gpiod polkitd"
root=$out/root

# The packages' scripts are arm64 programs. Where this machine cannot run those, as in a container, the build moves to a
# user namespace that can (Linux 6.7 or later), and leaves the machine as it is.
if ! arch-test arm64 >/dev/null; then
  [[ ! ${IN_NAMESPACE:-} ]] || { echo "arm64 programs cannot be run. Install qemu-user-static and arch-test." >&2 && exit 1; }
  IN_NAMESPACE=1 unshare --user --mount bash -c 'until grep -q . /proc/self/gid_map; do sleep 0.1; done; exec "$@"' - bash -ec '
    mount -t binfmt_misc none /proc/sys/fs/binfmt_misc
    cat /usr/lib/binfmt.d/qemu-aarch64.conf >/proc/sys/fs/binfmt_misc/register
    exec "$@"' - "$0" "$@" &
  while [[ $(readlink /proc/$!/ns/user) == "$(readlink /proc/self/ns/user)" ]]; do sleep 0.1; done
  for map in uid_map gid_map; do echo '0 0 65536' >"/proc/$!/$map"; done
  wait $!
  exit
fi

echo "== Installing $suite"
rm -rf --one-file-system "$root" "$out/kernel" "$out/initramfs"
mkdir -p "$out"
# shellcheck disable=SC2016 # mmdebstrap runs the hook
mmdebstrap --mode=unshare --variant=apt --arch=arm64 --include="$installed" --customize-hook='
  mkdir -p "$1/srv/debs/partial"
  APT_CONFIG=$MMDEBSTRAP_APT_CONFIG apt-get -qq --yes --download-only -o Dir::Cache::Archives="$1/srv/debs" install '"$offered" \
  "$suite" "$root" "$mirror"
(cd "$root/srv/debs" && dpkg-scanpackages . >Packages 2>/dev/null)
echo 'deb [trusted=yes] file:/srv/debs ./' >"$root/etc/apt/sources.list"
echo heart-lab >"$root/etc/hostname"
echo '127.0.0.1 localhost heart-lab' >"$root/etc/hosts"
: >"$root/etc/resolv.conf"

echo "== Taking its kernel"
mmdebstrap --quiet --variant=extract --arch=arm64 --include=linux-image-arm64,busybox-static "$suite" "$out/kernel" "$mirror"
cp "$out"/kernel/boot/vmlinuz-* "$out/vmlinuz"
modules=$(find "$out/kernel" -type d -path '*/lib/modules/*' -prune)
kernel=$(basename "$modules")
mkdir -p "$root/usr/lib/modules" "$out"/initramfs/{bin,dev,modules,root}
mv "$modules" "$root/usr/lib/modules/"
depmod --basedir "$root/usr" "$kernel"
cp "$(find "$out/kernel" -type f -name busybox -path '*/bin/*')" "$out/initramfs/bin/"
modprobe --dirname "$root/usr" --set-version "$kernel" --show-depends --all virtio_pci virtio_blk crc32c_generic ext4 |
  awk '$1 == "insmod" && !seen[$2]++ { print $2 }' | cat -n |
  while read -r order file; do xz -dcf "$file" >"$out/initramfs/modules/$((100 + order)).ko"; done
cat >"$out/initramfs/init" <<'END'
#!/bin/busybox sh
for module in /modules/*; do busybox insmod "$module"; done
busybox mount -t devtmpfs dev /dev
until busybox mount -t ext4 /dev/vda /root; do busybox sleep 1; done
busybox mount --move /dev /root/dev
exec busybox switch_root /root /sbin/init
END
chmod +x "$out/initramfs/init"
(cd "$out/initramfs" && find . | cpio --quiet --create --format=newc >"$out/initrd")

rm -f "$out/new.img"
mkfs.ext4 -q -d "$root" "$out/new.img" 4G
mv "$out/new.img" "$out/disk.img"
rm -rf --one-file-system "$root" "$out/kernel" "$out/initramfs"
