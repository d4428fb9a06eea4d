#!/bin/bash
# Runs a Node script on a real Linux GPIO subsystem (gpio-sim), in a QEMU guest with no network.
#
#   run.sh SCRIPT [DISK]
#
# SCRIPT is relative to the project, which the guest sees read-only as /app. It runs as the only
# process, with this machine's node; or, given a DISK from debian.sh, under that disk's systemd.
# Prints the script's output and exits with its status; 125 means that the guest could not be built or run.
# Needs Debian 12 on amd64, and root for the first run, which builds the guest in the temp folder.
set -euo pipefail
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/cache.sh"

GUEST_TIMEOUT_S=900
script=${1:?usage: run.sh SCRIPT [DISK]}
disk=${2:+$(realpath "$2")}
project=$(realpath "$scripts/../../../..")
cache=$(built_by build.sh)
host=$cache/host

add_node() {
  local node library
  node=$(node -p process.execPath)
  install -D "$node" root/bin/node
  ldd "$node" | grep -oP '/\S+(?= \(0x)' | while read -r library; do
    install -D "$library" "root$library"
  done
}

run=$(mktemp -d "$cache/run.XXXXXX")
trap 'rm -rf "$run"' EXIT
cd "$run"
install -D "$scripts/init.sh" root/init
echo "$script" >root/script
extra=()
if [[ -n $disk ]]; then extra=(-smp 2 -drive "file=$disk,format=raw,if=virtio,cache=unsafe"); else add_node; fi
touch console status
(cd root && find . | "$host/bin/busybox" cpio -o -H newc 2>/dev/null) | cat "$cache/root.cpio" - >initrd

LD_LIBRARY_PATH=$host/usr/lib/x86_64-linux-gnu:$host/lib/x86_64-linux-gnu \
  QEMU_MODULE_DIR=$host/usr/lib/x86_64-linux-gnu/qemu \
  timeout --foreground "$GUEST_TIMEOUT_S" "$host/usr/bin/qemu-system-x86_64" \
  -L "$host/usr/share/qemu" -L "$host/usr/share/seabios" \
  -accel tcg -m 1024 -nodefaults -nic none -display none -no-reboot \
  -kernel "$cache/vmlinuz" -initrd initrd "${extra[@]}" \
  -append 'console=ttyS0 quiet panic=-1 mitigations=off cryptomgr.notests' \
  -virtfs "local,path=$project,mount_tag=app,security_model=none,readonly=on" \
  -serial file:console -serial stdio -serial file:status </dev/null |
  sed -u 's/\r$//' || give_up "QEMU failed, or ran for over $GUEST_TIMEOUT_S s" console

status=$(tr -dc 0-9 <status)
[[ -n $status ]] || give_up 'the guest stopped without a status' console
exit "$status"
