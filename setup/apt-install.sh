# Installs the packages named as arguments without starting their services. Run as root.
set -eu

# Debian's packages ask this file before they start a service. An administrator's own is obeyed.
# Ours refuses only this installation, so it does no harm if a kill leaves it behind.
policy=/usr/sbin/policy-rc.d
if [ ! -e "$policy" ] || grep -q EPM_INSTALLING "$policy"; then
  trap 'rm -f "$policy"' EXIT
  trap 'exit 1' HUP INT TERM
  printf '#!/bin/sh\n[ -z "$EPM_INSTALLING" ] || exit 101\n' >"$policy"
  chmod 755 "$policy"
fi
export EPM_INSTALLING=1 DEBIAN_FRONTEND=noninteractive NEEDRESTART_SUSPEND=1
export PATH="$PATH:/usr/sbin:/sbin"

# One broken third-party source fails the update, although the other lists arrive.
apt-get -q update || true
set -- -q -y -o DPkg::Lock::Timeout=300 --no-install-recommends --no-remove install "$@"
apt-get --download-only "$@"
# In a session of its own, since from here a Ctrl-C would leave packages half installed.
setsid --wait apt-get "$@"
