#!/bin/busybox sh
# shellcheck shell=dash
# The guest's first process. Output goes to the second serial port, and the status to the third.

add_chip() {
  local chip=/sys/kernel/config/gpio-sim/$1
  mkdir -p "$chip/bank0"
  echo "$1" >"$chip/bank0/label"
  echo "$2" >"$chip/bank0/num_lines"
  echo 1 >"$chip/live"
}

set_up() {
  while read -r module; do insmod "/modules/$module"; done </modules/order
  mount -t configfs configfs /sys/kernel/config
  mount -t tracefs tracefs /sys/kernel/tracing
  mount -t 9p -o trans=virtio,version=9p2000.L,ro,cache=loose,msize=512000 app /app
  ip link set lo up
  # As on a Pi 4, the header's chip is not the only one.
  add_chip pinctrl-bcm2711 58
  add_chip raspberrypi-exp-gpio 8
}

# A guest with a disk hands over to its systemd, which runs `/init script` as a unit.
if [ "${1-}" != script ]; then
  /bin/busybox --install -s /bin
  export PATH=/bin
  mount -t proc proc /proc
  mount -t sysfs sysfs /sys
  mount -t devtmpfs devtmpfs /dev
  set -e
  set_up
  set +e
  if [ -b /dev/vda ]; then
    mount -t ext4 /dev/vda /disk
    mkdir /disk/app
    cp /init /script /disk
    cp /bin/busybox /disk/usr/bin
    for folder in app dev proc sys; do mount --move "/$folder" "/disk/$folder"; done
    exec switch_root /disk /lib/systemd/systemd
  fi
fi

(cd /app && exec node "$(cat /script)") </dev/null >/dev/ttyS1 2>&1
echo $? >/dev/ttyS2
# Changing a port's settings waits until its output has been sent.
stty -F /dev/ttyS1 -opost
stty -F /dev/ttyS2 -opost
busybox poweroff -f
