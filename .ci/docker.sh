#!/usr/bin/env bash
# A Docker engine of CI's own, where there is no registry and no engine: see docs/docker.md. It runs in a network
# namespace with no way out, and keeps all that it has in one folder.
#
#   docker.sh start FOLDER           start it, with a base image made from Debian's packages
#   docker.sh run FOLDER COMMAND...  run a command that uses it
#   docker.sh stop FOLDER            stop it, and remove what it made
set -euo pipefail
top=$(cd "$(dirname "$0")/.." && pwd)
action=$1
folder=$(realpath "$2")
shift 2

export DOCKER_HOST=unix://$folder/docker.sock
export DOCKER_CONFIG=$folder/client
export METERKIT_BASE_IMAGE=meterkit-ci/base
# Else testcontainers, if CI itself is in a container, looks for the engine's ports at its gateway.
export TESTCONTAINERS_HOST_OVERRIDE=127.0.0.1

logged() {
  local log=$folder/$1.log
  shift
  "$@" >"$log" 2>&1 || { tail -n 30 "$log" >&2 && false; }
}

start_engine() {
  echo '{}' >"$folder/daemon.json"
  # Its own /run too, so that it neither finds nor disturbs another engine's containerd.
  setsid unshare --net --mount sh -c 'ip link set lo up && mount -t tmpfs run /run && exec dockerd "$@"' sh \
    --config-file "$folder/daemon.json" --host "$DOCKER_HOST" --pidfile "$folder/pid" \
    --data-root "$folder/data" --exec-root "$folder/exec" \
    --bip 198.18.128.1/24 --default-address-pool base=198.18.192.0/18,size=24 \
    --iptables=false --ip-forward=false </dev/null >"$folder/dockerd.log" 2>&1 &
  for _ in {1..600}; do
    docker version >/dev/null 2>&1 && return
    kill -0 $! 2>/dev/null || break
    sleep 0.1
  done
  tail -n 30 "$folder/dockerd.log" >&2
  return 1
}

# What the Dockerfiles would install is in the base already, as a build here reaches no mirror.
make_base() {
  local root=$folder/root modules=$folder/modules suite mirror
  suite=$(. /etc/os-release && echo "$VERSION_CODENAME")
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' "Codename: $suite" | sed -n 1p)
  mkdir "$modules"
  cp "$top"/package*.json "$modules"
  (cd "$modules" && logged modules sh "$top/docker/install-modules.sh") &
  local installing=$!
  # In memory, as dpkg syncs each file that it writes.
  mkdir "$root"
  mount -t tmpfs -o mode=755 root "$root"
  logged debootstrap debootstrap --variant=minbase --include=tcpreplay,iproute2,libcap2-bin "$suite" "$root" $mirror
  wait $installing
  install "$(command -v node)" "$root/usr/local/bin/node"
  mkdir -p "$root/opt/meterkit"
  mv "$modules/node_modules" "$root/opt/meterkit"
  rm -rf "$root"/var/cache/apt/archives/*.deb "$root"/var/lib/apt/lists/* "$root"/usr/share/{doc,locale,man}
  tar -C "$root" -c . | docker import - "$METERKIT_BASE_IMAGE" >/dev/null
}

case $action in
start)
  start_engine
  # In a mount namespace of its own, so that no mount outlives it.
  unshare --mount "$BASH" "$0" base "$folder"
  ;;
base) make_base ;;
run) exec nsenter --target "$(cat "$folder/pid")" --net -- "$@" ;;
stop)
  if pid=$(cat "$folder/pid" 2>/dev/null) && kill "$pid"; then
    timeout 60 tail --pid "$pid" -s 0.1 -f /dev/null
  fi
  rm -rf --one-file-system "$folder"
  ;;
esac
