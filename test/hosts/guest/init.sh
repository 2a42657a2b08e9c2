# A guest's first process. It does what a stock host's boot does, and then serves a root shell.
set -eu
export PATH=/usr/local/bin:/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8 NO_COLOR=1

modprobe -a virtio_console virtio_net virtio_rng overlay
mountpoint -q /dev || mount -t devtmpfs devtmpfs /dev
mkdir -p /dev/pts /dev/shm /var/lib/docker
ln -s /proc/self/fd /dev/fd
mount -t devpts devpts /dev/pts
mount -t tmpfs tmpfs /dev/shm
mount -t tmpfs -o mode=755 tmpfs /run
mount -t cgroup2 -o nsdelegate cgroup2 /sys/fs/cgroup
mount -t securityfs securityfs /sys/kernel/security
mount /dev/vdb /var/lib/docker
mount -t 9p -o ro,cache=loose,msize=512000 node /host-node
ln -s /host-node/node /usr/local/bin/node
mount -t 9p -o ro,cache=loose shared /shared || true
mount -t 9p logs /logs
ip link set lo up
git config --system safe.directory /repo

# This shell stays, to reap the orphans.
exec <>"$(echo /dev/vport*)" >&0 2>&0
echo ready
{ echo '. /repo/test/hosts/guest/functions.sh'; cat; } | sh
