#!/bin/bash
# Builds the guest of run.sh in the folder given: QEMU, Debian's kernel with gpio-sim, and an
# initial file system with busybox. Packages are unpacked there, not installed.
set -euo pipefail
cd "$1"

KERNEL=6.1
# In the order in which the guest loads them.
STOCK_MODULES=(virtio_ring virtio virtio_pci_legacy_dev virtio_pci_modern_dev virtio_pci
  netfs fscache 9pnet 9pnet_virtio 9p configfs virtio_blk crc16 crc32c_generic mbcache jbd2 ext4)

fetch_packages() {
  local missing deb
  mapfile -t missing < <(apt-get install --simulate --no-install-recommends qemu-system-x86 |
    awk '$1 == "Inst" { print $2 }')
  (
    cd work
    printf '%s\n' "${missing[@]}" qemu-system-{x86,common,data} seabios busybox-static \
      "linux-image-$release-amd64" "linux-headers-$release-"{amd64,common} \
      "linux-kbuild-$KERNEL" "linux-source-$KERNEL" | sort -u | xargs apt-get download
  )
  for deb in work/*.deb; do
    if [[ $deb == work/linux-* ]]; then dpkg -x "$deb" work/kernel; else dpkg -x "$deb" host; fi
  done
}

# Debian leaves out gpio-sim, and the simulated interrupts that it needs.
build_gpio_sim() {
  local headers=$PWD/work/kernel/usr/src/linux-headers-$release
  tar -xJf "work/kernel/usr/src/linux-source-$KERNEL.tar.xz" -C work/sim --occurrence=1 \
    --transform 's,.*/,,' "linux-source-$KERNEL/"{drivers/gpio/{gpio-sim.c,gpiolib.h},kernel/irq/irq_sim.c}
  # As a module it needs a licence, and may not call irq_to_desc.
  {
    echo '#include <linux/module.h>'
    sed 's/irq_to_desc(irqnum)/irq_data_to_desc(irq_get_irq_data(irqnum))/' work/sim/irq_sim.c
    echo 'MODULE_LICENSE("GPL");'
  } >work/sim/irq-sim.c
  echo 'obj-m := irq-sim.o gpio-sim.o' >work/sim/Kbuild
  echo "include $headers-common/Makefile" >"$headers-amd64/Makefile"
  make -C "$headers-amd64" M="$PWD/work/sim" modules
}

build_root() {
  local name
  for name in "${STOCK_MODULES[@]}"; do
    find work/kernel/lib/modules -name "$name.ko" -exec cp {} work/root/modules \;
  done
  cp work/sim/*.ko work/root/modules
  printf '%s.ko\n' "${STOCK_MODULES[@]}" irq-sim gpio-sim >work/root/modules/order
  cp host/bin/busybox work/root/bin
  (cd work/root && find . | bin/busybox cpio -o -H newc) >root.cpio
}

rm -rf work host
mkdir -p host work/{kernel,sim} work/root/{app,bin,dev,disk,modules,proc,sys,tmp}
apt-get update
release=$(apt-cache depends linux-image-amd64 | sed -n 's/.*Depends: linux-image-\(.*\)-amd64$/\1/p')
fetch_packages
build_gpio_sim
build_root
cp "work/kernel/boot/vmlinuz-$release-amd64" vmlinuz
rm -rf work
