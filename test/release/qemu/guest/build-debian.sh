#!/bin/bash
# Builds debian.tar in the folder given: the least Debian 12 that boots with systemd and udev.
set -euo pipefail
cd "$1"

# The packages come from where this machine gets its own, and by the same way.
apt-config dump | grep -E '^Acquire::(Check-|Retries|https?::)' >apt.conf || true
# shellcheck disable=SC2016
apt-get indextargets --format 'deb $(REPO_URI) $(RELEASE) $(COMPONENT)' \
  'Created-By: Packages' 'Origin: Debian' 'Component: main' | sort -u >sources.list

mmdebstrap --variant=essential --include=systemd,udev,libstdc++6,iproute2 --aptopt="$PWD/apt.conf" \
  --dpkgopt='path-exclude=/usr/share/'{doc,locale,man}'/*' bookworm debian.tar sources.list
