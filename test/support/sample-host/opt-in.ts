// The files of node_exporter's rarer collectors, laid out as the kernel's source prints them.
import { folder, lines, type Tree } from '../tree.js';

const count = (length: number) => Array.from({ length }, (_, index) => index + 1).join(' ');

export const OPT_IN: Tree = {
  '/proc/cgroups': lines('#subsys_name\thierarchy\tnum_cgroups\tenabled', 'cpu\t0\t61\t1', 'memory\t0\t61\t0'),
  '/proc/drbd': lines(
    'version: 8.4.11 (api:1/proto:86-101)',
    ' 0: cs:WFConnection ro:Primary/Unknown ds:UpToDate/DUnknown C r-----',
    '    ns:2 nr:3 dw:4 dr:5 al:6 bm:7 lo:0 pe:0 ua:0 ap:0 ep:1 wo:f oos:8',
    ' 1: cs:Unconfigured',
  ),
  '/proc/slabinfo': lines(
    'slabinfo - version: 2.1',
    '# name            <active_objs> <num_objs> <objsize> <objperslab> <pagesperslab> : tunables',
    'dentry             900  1050    192   21    1 : tunables    0    0    0 : slabdata     50     50      0',
    'kmalloc-8          400   512      8  512    1 : tunables    0    0    0 : slabdata      1      1      0',
  ),
  '/proc/softirqs': lines('                    CPU0', '          HI:          3', '      NET_RX:        700'),
  '/proc/1/net/xfrm_stat': lines('XfrmInError             \t2', 'XfrmOutStateDirError    \t5'),
  '/proc/self/mountstats': lines(
    'device /dev/sda1 mounted on / with fstype ext4',
    'device filer:/a\\040b mounted on /mnt/a\\040b with fstype nfs4 statvers=1.1',
    '\tage:\t60',
    `\tevents:\t${count(27)} `,
    `\tbytes:\t${count(8)} `,
    `\txprt:\ttcp ${count(13)}`,
    `\txprt:\ttcp ${count(13)}`,
    '\tper-op statistics',
    '\t        READ: 10 11 0 1600 40960 18446744073709551115 2500 3000 0',
  ),
  ...folder('/sys/kernel/mm/ksm', { full_scans: 4, pages_shared: 10, run: 1, sleep_millisecs: 20 }),
  ...folder('/sys/class/nvme-subsystem/nvme-subsys0', {
    subsysnqn: 'nqn.2020-01.example:array\n',
    model: 'Array    \n',
    iopolicy: 'numa\n',
    'nvme0n1/size': 8,
    'nvme0/state': 'live\n',
    'nvme0/transport': 'tcp\n',
    'nvme1/state': 'deleting (no IO)\n',
    'nvme1/transport': 'tcp\n',
  }),
  ...folder('/sys/class/drm/card7/device', {
    uevent: lines('DRIVER=amdgpu', 'PCI_CLASS=30000'),
    gpu_busy_percent: 37,
    mem_info_vram_total: 8 * 2 ** 30,
    mem_info_vram_used: 2 ** 30,
    mem_info_vram_vendor: 'samsung\n',
    power_dpm_force_performance_level: 'auto\n',
  }),
};
