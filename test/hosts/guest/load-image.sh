# Usage: load-image.sh DIRECTORY <IMAGE-ARCHIVE, in mount, process and network namespaces of its own.
# The guest's own engine loads the image here, at full speed. Its files become engine.img.
set -eu
home=$1 root=$1/root

mount --rbind /dev "$root/dev"
mount --rbind /sys "$root/sys"
mount -t proc proc "$root/proc"
mount -t tmpfs tmpfs "$root/run"
# The engine unpacks a layer under a root of its own, which a chroot would not allow.
mount --rbind "$root" "$root"
(
  cd "$root"
  exec unshare --mount sh -ec '
    pivot_root . mnt
    export PATH=/usr/sbin:/usr/bin
    unset DOCKER_HOST DOCKER_TLS_VERIFY DOCKER_CONTEXT
    dockerd --bridge=none --iptables=false --ip6tables=false --storage-driver=overlay2 </dev/null &
    timeout 120 sh -c "until docker version >/dev/null; do sleep 1; done"
    docker image ls --quiet >/run/earlier
    docker load
    xargs -r docker image rm --force </run/earlier
    kill $!
    wait'
)
rm -f "$home/engine.img"
mke2fs -q -t ext4 -O ^has_journal -d "$root/var/lib/docker" "$home/engine.img" 4G
