#!/bin/sh
# Moves a running stack to the IMAGE and settings in .env, without a moment when nothing serves.
# It stops at the first new container that does not become healthy, and leaves the rest running.
set -eu
cd "$(dirname "$0")"

if [ -z "${COMPOSE:-}" ]; then
  if docker compose version >/dev/null 2>&1; then COMPOSE='docker compose'; else COMPOSE=docker-compose; fi
fi

await_health() {
  while :; do
    state=$(docker inspect -f '{{.State.Status}} {{.RestartCount}} {{.State.Health.Status}}' "$1")
    case $state in
      'running 0 healthy') return ;;
      'running 0 starting') sleep 1 ;;
      *)
        docker logs --tail 20 "$1" >&2
        echo "The new $2 did not become healthy. Mend .env or put the old IMAGE back, and run this again." >&2
        return 1
        ;;
    esac
  done
}

# New workers start beside the old ones, which then finish their jobs and leave.
replace_workers() {
  old=$($COMPOSE ps -q worker)
  [ -n "$old" ] || return 0
  $COMPOSE up -d --no-deps --no-recreate --scale "worker=$(($(echo "$old" | wc -l) * 2))" worker
  new=$($COMPOSE ps -q worker | grep -vxF "$old")
  for worker in $new; do
    await_health "$worker" worker || { retire $new; exit 1; }
  done
  retire $old
}

retire() {
  docker stop "$@" >/dev/null
  docker rm -v "$@" >/dev/null
}

replace_workers
for gateway in $($COMPOSE config --services | grep '^gateway' | sort); do
  $COMPOSE up -d --no-deps "$gateway"
  await_health "$($COMPOSE ps -q "$gateway")" "$gateway"
  # Until the proxy's next health check, this gateway gets no requests.
  sleep 3
done
echo 'Upgraded.'
