# Lets one user make sandboxes on a host whose AppArmor restricts user namespaces. Run as root.
# The system's bubblewrap stays as it is: allowing that would lift the restriction for everyone.
set -eu
export PATH="$PATH:/usr/sbin:/sbin"

case "${1-}" in
  '' | *[!0-9]*) echo 'Usage: allow-bubblewrap.sh USER-ID' >&2 && exit 2 ;;
esac
if ! command -v apparmor_parser >/dev/null; then
  echo 'AppArmor is not installed, so something else confines bubblewrap. Use Docker.' >&2
  exit 2
fi
bubblewrap=$(PATH=/usr/bin:/usr/local/bin:/bin command -v bwrap) || {
  echo 'Bubblewrap is not installed. Install the package bubblewrap.' >&2
  exit 2
}

profile='# Written by EPM. Each copy of bubblewrap named here can be run by one user alone.
abi <abi/4.0>,

profile epm-bwrap /usr/local/lib/epm/bwrap-* flags=(unconfined) {
  userns,
}'

# Loaded before it is saved, so that a profile which this host rejects is not left for its next boot.
echo "$profile" | apparmor_parser --replace --skip-cache
echo "$profile" >/etc/apparmor.d/epm-bwrap
install -d -m 755 /usr/local/lib/epm
# Root's sandboxes run as nobody. So may other services, which must not be able to change the copy.
if [ "$1" = 65534 ]; then access='-g 65534 -m 550'; else access="-o $1 -m 500"; fi
install $access "$bubblewrap" "/usr/local/lib/epm/bwrap-$1"
