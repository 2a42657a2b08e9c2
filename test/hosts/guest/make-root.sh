# Usage: make-root.sh DIRECTORY SUITE [SOURCE-LINE...]
# Leaves there a Debian root as root/ and as root.img, with its kernel and initrd.
set -eu
home=$1 suite=$2
shift 2
root=$home/root

kernel=linux-image-amd64,tiny-initramfs,kmod,mount
services=apparmor,docker.io,docker-cli,iproute2,nfs-kernel-server,procps,redis-server,git,sudo
sandbox=bubblewrap,gcc,g++,libc6-dev,default-jdk-headless,python3,sbcl,gdb

rm -rf --one-file-system "$root"
mmdebstrap --variant=apt --include="$kernel,$services,$sandbox" \
  --customize-hook='chroot "$1" sh -c "mktirfs -o /initrd -m no --include-modules=virtio_pci,virtio_blk,crc32c_generic,ext4 \$(ls /lib/modules)"' \
  --customize-hook='chroot "$1" useradd --uid 10001 --create-home epm' \
  "$suite" "$root" "$@"

cp "$root"/boot/vmlinuz-* "$home/kernel"
mv "$root/initrd" "$home/initrd"
mkdir -p "$root/repo" "$root/shared" "$root/logs" "$root/host-node"
cat >"$root/boot.sh" <<'END'
#!/bin/sh
export PATH=/usr/sbin:/usr/bin
mount -t proc proc /proc
mount -t sysfs sysfs /sys
modprobe -a 9pnet_virtio 9p
mount -t 9p -o ro,cache=loose,msize=512000 repo /repo
exec sh /repo/test/hosts/guest/init.sh
END
chmod 755 "$root/boot.sh"
rm -f "$home/root.img"
mke2fs -q -t ext4 -O ^has_journal -d "$root" "$home/root.img" 8G
