# What the suite's commands call in a guest.
guest=/repo/test/hosts/guest
epm='node /repo/dist/apps/cli/src/main.js'

as_user() {
  HOME=/home/epm setpriv --reuid epm --regid epm --init-groups "$@"
}

# Usage: start NAME COMMAND...   It goes on in the background, with a log that the host can read.
start() {
  log=/logs/$(hostname)-$1.log
  shift
  "$@" >>"$log" 2>&1 &
}

# Usage: start_at_terminal ANSWER COMMAND   What the terminal shows goes to /tmp/terminal.
start_at_terminal() {
  rm -f /tmp/terminal
  { echo "$1" && sleep infinity; } 2>/dev/null |
    as_user script --flush --command "$2" /tmp/terminal >/dev/null 2>&1 &
}

# Usage: await_text PATTERN FILE   Prints the file.
await_text() {
  until grep -qs "$1" "$2"; do sleep 0.2; done
  cat "$2"
}

# Any arguments are a command to start the engine under. The engine's own wait for containerd is too short.
start_engine() {
  usermod --append --groups docker epm
  start containerd "$@" containerd
  until [ -S /run/containerd/containerd.sock ]; do sleep 0.1; done
  start engine "$@" dockerd --containerd=/run/containerd/containerd.sock --bridge=none \
    --iptables=false --ip6tables=false --data-root="${ENGINE_ROOT-/var/lib/docker}"
}

await_engine() {
  until [ -S /run/docker.sock ]; do sleep 0.1; done
  docker version >/dev/null
}

# Usage: be_a_stock_host SECONDS-FOR-A-CRASH
# Cores are piped, as Apport and systemd-coredump have it. Huge pages are reserved, as for a database.
be_a_stock_host() {
  printf 'echo "$1" >>/run/cores\nsleep %s\ncat >/run/core\n' "$1" >/run/crash-handler
  : >/run/cores
  sysctl -q kernel.core_pattern='|/bin/sh /run/crash-handler %e' kernel.core_pipe_limit=16 \
    fs.suid_dumpable=2 vm.nr_hugepages=16
}

# Usage: join_network ADDRESS   The second card leads only to qemu, which forwards the gateway's port.
join_network() {
  ip address add "$1/24" dev eth0
  ip address add 10.0.2.15/24 dev eth1
  ip link set eth0 up
  ip link set eth1 up
}

# Usage: prepare_nfs_server EXPORTS-LINE   Its record of clients outlasts a reset, on the data disk.
prepare_nfs_server() {
  mount /dev/vdc /srv
  mkdir -p /srv/nfsdcld /var/lib/nfs/nfsdcld /run/rpc_pipefs
  mount --bind /srv/nfsdcld /var/lib/nfs/nfsdcld
  modprobe nfsd
  mount -t nfsd nfsd /proc/fs/nfsd
  mount -t rpc_pipefs rpc_pipefs /run/rpc_pipefs
  echo "$1" >/etc/exports
  nfsdcld
}

start_nfs_server() {
  exportfs -r
  rpc.mountd --no-nfs-version 3
  rpc.nfsd --no-nfs-version 3 --grace-time 30 --lease-time 30
}

stop_nfs_server() {
  rpc.nfsd 0
  exportfs -au
  exportfs -f
  pkill --exact rpc.mountd
}
