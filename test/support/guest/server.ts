// A guest that is laid out like a small server. `sdX` names do not follow QEMU's order, so disks go by their serials.
import { truncateSync, writeFileSync } from 'node:fs';
import { Guest, type GuestOptions } from './guest.js';

const DISK_BYTES = 256 * 2 ** 20;

/** The serial of each is also its id for `device_del`. */
const SCSI_DISKS = ['mirror0', 'mirror1', 'btrfs0', 'btrfs1', 'spare'] as const;

export const diskPath = (serial: (typeof SCSI_DISKS)[number]) => `/dev/disk/by-id/scsi-0QEMU_QEMU_HARDDISK_${serial}`;

function hardware(folder: string): string[] {
  const drive = (id: string) => {
    writeFileSync(`${folder}/${id}`, '');
    truncateSync(`${folder}/${id}`, DISK_BYTES);
    return `-drive id=${id}-drive,if=none,format=raw,cache=unsafe,file=${folder}/${id}`;
  };
  const numaNode = (node: number) =>
    `-object memory-backend-ram,id=ram${node},size=1536M -numa node,nodeid=${node},cpus=${node},memdev=ram${node}`;
  const card = (index: number) =>
    `-netdev hubport,id=hub${index},hubid=${index} -device e1000,id=card${index},netdev=hub${index},addr=0x1${index},romfile=`;
  return [
    ...[0, 1].map(numaNode),
    ...[0, 1, 2].map(card),
    `${drive('nvme')} -device nvme-subsys,id=subsystem,nqn=guest -device nvme,serial=nvme0,subsys=subsystem`,
    '-device nvme-ns,drive=nvme-drive,nsid=7',
    '-device virtio-scsi-pci',
    ...SCSI_DISKS.map((id) => `${drive(id)} -device scsi-hd,id=${id},drive=${id}-drive,serial=${id},device_id=${id}`),
  ].flatMap((text) => text.split(' '));
}

const STORAGE = `
  udevadm settle
  printf 'label: gpt\\n,64M,S\\n,,V\\n' | sfdisk -q /dev/nvme0n1
  udevadm settle
  mkswap -q /dev/nvme0n1p1
  vgcreate -q vg /dev/nvme0n1p2
  lvcreate -q -n data -L 64M vg
  mkfs.ext4 -q /dev/vg/data
  mdadm --quiet --create /dev/md0 --run --assume-clean --level=1 --raid-devices=2 ${diskPath('mirror0')} ${diskPath('mirror1')}
  mdadm --detail --scan >> /etc/mdadm/mdadm.conf
  mkfs.ext4 -q /dev/md0
  mkfs.btrfs -q -L pool -d raid1 -m raid1 $(realpath ${diskPath('btrfs0')} ${diskPath('btrfs1')})
  mkdir /srv/{data,mirror,pool}
  cat >> /etc/fstab <<END
/dev/nvme0n1p1 none swap nofail 0 0
/dev/vg/data /srv/data ext4 nofail 0 0
/dev/md0 /srv/mirror ext4 nofail,x-systemd.device-timeout=20 0 0
END
  udevadm settle
  systemctl daemon-reload
  swapon -a
  mount -a -t ext4
  # Not in fstab, where systemd would unmount it as soon as the member that it names is gone.
  mount LABEL=pool /srv/pool`;

/** The third card, enp0s18, stays unconfigured. */
const NETWORK = `
  cd /etc/systemd/network
  printf '[NetDev]\\nName=bond1\\nKind=bond\\n[Bond]\\nMode=active-backup\\nMIIMonitorSec=100ms\\n' > bond.netdev
  printf '[NetDev]\\nName=vlan7\\nKind=vlan\\n[VLAN]\\nId=7\\n' > vlan.netdev
  printf '[Match]\\nName=enp0s16 enp0s17\\n[Network]\\nBond=bond1\\n' > members.network
  printf '[Match]\\nName=bond1\\n[Network]\\nVLAN=vlan7\\nAddress=198.51.100.1/24\\nIPv6AcceptRA=no\\n' > bond.network
  printf '[Match]\\nName=vlan7\\n[Network]\\nAddress=203.0.113.1/24\\nIPv6AcceptRA=no\\n' > vlan.network
  networkctl reload
  /lib/systemd/systemd-networkd-wait-online -i vlan7:routable --timeout=120`;

/** NVMe with swap and LVM, an md mirror and a Btrfs mirror on SCSI, a bond with a VLAN, and two NUMA nodes. */
export async function bootServer(options: Omit<GuestOptions, 'hardware'> = {}): Promise<Guest> {
  const guest = await Guest.boot({ ...options, hardware });
  try {
    await Promise.all([guest.run(STORAGE), guest.run(NETWORK)]);
    return guest;
  } catch (error) {
    await guest.stop();
    throw error;
  }
}
