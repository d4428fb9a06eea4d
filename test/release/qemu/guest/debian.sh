#!/bin/bash
# Makes a disk for run.sh, in two steps so that the caller can install things in between.
#
#   debian.sh unpack ROOT       fills the folder ROOT with Debian
#   debian.sh pack ROOT DISK    makes the file DISK of it
set -euo pipefail
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/cache.sh"
root=${2:?usage: debian.sh unpack ROOT | pack ROOT DISK}

if [[ $1 == pack ]]; then exec /sbin/mke2fs -q -t ext4 -d "$root" "$3" 2G; fi

cache=$(built_by build-debian.sh)
mkdir -p "$root"
tar -xf "$cache/debian.tar" -C "$root" --exclude='./dev/*'
cat >"$root/etc/systemd/system/test-script.service" <<EOF
[Service]
ExecStart=/init script
[Install]
WantedBy=multi-user.target
EOF
systemctl --quiet --root="$root" enable test-script
# Neither is needed, and each costs the emulator seconds.
systemctl --quiet --root="$root" mask getty.target ldconfig.service
