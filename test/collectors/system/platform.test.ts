import { endianness } from 'node:os';
import { describe, expect, test } from 'vitest';
import { platform } from '../../../src/collectors/system/platform.js';
import { readBoot } from '../../../src/linux/system/boot.js';
import { readCLibrary } from '../../../src/linux/system/c-library.js';
import { readFirmware } from '../../../src/linux/hardware/firmware.js';
import { readHostId, readMachineId } from '../../../src/linux/system/host-id.js';
import { readInstructionSet } from '../../../src/linux/cpu/instruction-set.js';
import { readPlatform } from '../../../src/linux/system/platform.js';
import { readVirtualization } from '../../../src/linux/system/virtualization.js';
import { collect, only } from '../../support/collect.js';
import { fakeHost, folder, lines, link, type Tree } from '../../support/fake-host.js';

const dmi = (files: Tree) => folder('/sys/class/dmi/id', files);
const cpus = (...flagLists: string[]) => ({
  '/proc/cpuinfo': flagLists.map((flags, cpu) => lines(`processor\t: ${cpu}`, `flags\t\t: ${flags}`, '')).join(''),
});
const hostOf = (tree: Tree) => fakeHost(tree).host;
const MACHINE_ID = '0123456789abcdef0123456789abcdef';

describe('the machine', () => {
  const server = {
    ...dmi({ sys_vendor: 'Acme', product_name: 'R1', product_serial: 'S123' }),
    '/etc/machine-id': lines(MACHINE_ID),
    ...cpus('sse avx'),
  };

  test('has no identifiers and no CPU flags by default', async () => {
    const { series } = await collect(platform, server);
    expect(only(series, /platform|host_id|flag/)).toEqual({ 'sysinfo_platform_info{maker="Acme",model="R1"}': 1 });
  });

  test('has them on request', async () => {
    const { series } = await collect(platform, server, [
      '--collector.platform.identifiers',
      '--collector.platform.cpu-flags',
    ]);
    expect(only(series, /platform|host_id|flag/)).toEqual({
      'sysinfo_platform_info{maker="Acme",model="R1",serial="S123"}': 1,
      [`sysinfo_host_id_info{machine_id="${MACHINE_ID}"}`]: 1,
      'sysinfo_instruction_set_flag_info{flag="sse"}': 1,
      'sysinfo_instruction_set_flag_info{flag="avx"}': 1,
    });
  });

  test("goes by its board's name where the maker left placeholders", () => {
    const tree = dmi({
      sys_vendor: 'To Be Filled By O.E.M.',
      product_name: 'Default string',
      board_vendor: 'Acme',
      board_name: 'B450',
    });
    expect(readPlatform(hostOf(tree))).toEqual({ maker: 'Acme', model: 'B450' });
  });

  test('is named by the device tree without SMBIOS', () => {
    const host = hostOf({
      '/sys/firmware/devicetree/base/compatible': 'raspberrypi,4-model-b\0brcm,bcm2711\0',
      '/sys/firmware/devicetree/base/model': 'Raspberry Pi 4 Model B Rev 1.4\0',
      '/sys/firmware/devicetree/base/serial-number': '10000000abcdef01\0',
    });
    expect(readPlatform(host)).toEqual({
      maker: 'raspberrypi',
      model: 'Raspberry Pi 4 Model B Rev 1.4',
      serial: '10000000abcdef01',
    });
    expect(readFirmware(host).kind).toBe('devicetree');
  });

  test('gives no empty series, and no fault, where nothing is known', async () => {
    const { series, errorCount } = await collect(platform, {});
    expect([only(series, /platform|firmware|virtualization|libc/), errorCount]).toEqual([{}, 0]);
  });
});

describe('firmware', () => {
  const variable = (name: string, ...data: Buffer[]) => ({
    [`/sys/firmware/efi/efivars/${name}-8be4df61-93ca-11d2-aa0d-00e098032b8c`]: Buffer.concat([
      Buffer.of(6, 0, 0, 0),
      ...data,
    ]),
  });

  test('follows BootCurrent to its load option, as the UEFI specification lays it out', async () => {
    const { series } = await collect(platform, {
      ...dmi({ bios_vendor: 'Acme', bios_version: '2.1', bios_date: '01/02/2024' }),
      ...variable('SecureBoot', Buffer.of(1)),
      ...variable('BootCurrent', Buffer.of(0x1a, 0)),
      ...variable(
        'Boot001A',
        Buffer.of(1, 0, 0, 0, 4, 0),
        Buffer.from('débian\0', 'utf16le'),
        Buffer.of(0x7f, 0xff, 4, 0),
      ),
    });
    expect(only(series, /firmware/)).toEqual({
      'sysinfo_firmware_info{boot_entry="débian",date="01/02/2024",kind="uefi",vendor="Acme",version="2.1"}': 1,
      sysinfo_firmware_secure_boot_enabled: 1,
    });
  });

  test('tells Secure Boot off from variables that are cut off', () => {
    expect(readFirmware(hostOf(variable('SecureBoot', Buffer.of(0)))).isSecureBoot).toBe(false);
    const cutOff = { ...variable('SecureBoot'), ...variable('BootCurrent', Buffer.of(0, 0)), ...variable('Boot0000') };
    expect(readFirmware(hostOf(cutOff))).toEqual({ kind: 'uefi' });
  });

  test('is a BIOS only where /sys/firmware can be seen', () => {
    expect(readFirmware(hostOf({ ...dmi({ bios_vendor: 'A' }), '/sys/firmware/acpi/': '' })).kind).toBe('bios');
    expect(readFirmware(hostOf(dmi({ bios_vendor: 'A' }))).kind).toBeUndefined();
  });
});

const KVM_CLOCK = { '/sys/devices/system/clocksource/clocksource0/available_clocksource': 'tsc kvm-clock \n' };

test.each<[string, Tree]>([
  ['none', { ...dmi({ sys_vendor: 'Microsoft Corporation', product_name: 'Surface Pro' }), ...cpus('sse') }],
  ['none', dmi({ sys_vendor: 'Amazon EC2', product_name: 'm7g.metal' })],
  ['none', { '/sys/hypervisor/type': 'xen\n', '/proc/xen/capabilities': 'control_d\n' }],
  ['xen', { '/sys/hypervisor/type': 'xen\n' }],
  ['xen', { '/sys/firmware/devicetree/base/hypervisor/compatible': 'xen,xen-4.17\0xen,xen\0' }],
  ['amazon', { ...dmi({ sys_vendor: 'Amazon EC2', product_name: 't3.micro' }), ...KVM_CLOCK }],
  ['kvm', { ...dmi({ sys_vendor: 'QEMU' }), ...KVM_CLOCK }],
  ['qemu', dmi({ sys_vendor: 'QEMU' })],
  ['microsoft', dmi({ sys_vendor: 'Microsoft Corporation', product_name: 'Virtual Machine' })],
  ['vmware', dmi({ sys_vendor: 'VMware, Inc.' })],
  ['zvm', { '/proc/sysinfo': 'VM00 Control Program: z/VM    7.2.0\n' }],
  ['other', cpus('sse hypervisor')],
])('finds the hypervisor %s (%#)', (name, tree) => {
  expect(readVirtualization(hostOf(tree)).hypervisor).toBe(name);
});

test.each<[string, Tree]>([
  ['lxc', { '/run/systemd/container': 'lxc\n' }],
  ['podman', { '/run/.containerenv': '' }],
  ['docker', { '/.dockerenv': '' }],
  ['wsl', { '/proc/sys/kernel/osrelease': '5.15.153.1-microsoft-standard-WSL2\n' }],
  ['none', { '/proc/stat': '', '/proc/sys/kernel/osrelease': '6.1.0\n' }],
])('finds the container %s', (name, tree) => {
  expect(readVirtualization(hostOf(tree)).container).toBe(name);
});

describe('the instruction set', () => {
  const V1 = 'fpu cx8 cmov mmx fxsr sse sse2 syscall lm';
  const V2 = `${V1} pni ssse3 cx16 sse4_1 sse4_2 popcnt lahf_lm`;
  const V3 = `${V2} fma movbe xsave avx f16c abm bmi1 avx2 bmi2`;
  const AVX512 = 'avx512f avx512dq avx512cd avx512bw avx512vl';

  test.each([
    [[V1], 'x86-64-v1'],
    [[V2], 'x86-64-v2'],
    [[V3], 'x86-64-v3'],
    [[`${V3} ${AVX512}`], 'x86-64-v4'],
    [[`${V3} avx512f avx512cd`], 'x86-64-v3'],
    [[`${V2} ${AVX512}`], 'x86-64-v2'],
    [[`${V3} ${AVX512}`, V3], 'x86-64-v3'],
    [[V2.replace(' lm', '')], undefined],
  ])('has the level that all CPUs reach without a gap (%#)', (flagLists, level) => {
    expect(readInstructionSet(hostOf(cpus(...flagLists))).level).toBe(level);
  });

  test.each([
    [
      'x86_64',
      'address sizes\t: 46 bits physical, 57 bits virtual',
      { wordBits: 64, physicalAddressBits: 46, virtualAddressBits: 57 },
    ],
    ['armv7l', 'Features\t: half thumb', { wordBits: 32, flags: ['half', 'thumb'] }],
    ['riscv64', 'isa\t: rv64imafdc_zicsr_zba', { wordBits: 64, flags: ['rv64imafdc', 'zicsr', 'zba'] }],
  ])('is read on %s', (architecture, line, facts) => {
    const host = hostOf({ '/proc/sys/kernel/arch': architecture, '/proc/cpuinfo': lines('processor\t: 0', line) });
    expect(readInstructionSet(host)).toMatchObject({ architecture, ...facts });
  });
});

describe('the boot', () => {
  const rootOn = (source: string) => ({ '/proc/1/mountinfo': lines(`20 1 8:2 / / rw - ext4 ${source} rw`) });

  test('takes only the image from the command line', async () => {
    const { series } = await collect(platform, {
      ...rootOn('/dev/sda2'),
      '/proc/cmdline': 'BOOT_IMAGE=/vmlinuz-6.1 root=UUID=1 token=secret x="a BOOT_IMAGE=b" -- BOOT_IMAGE=c\n',
      '/proc/sys/kernel/version': '#1 SMP\n',
      '/proc/1/comm': 'init\n',
      '/sbin/init': link('/bin/busybox'),
    });
    expect(only(series, /boot/)).toEqual({
      'sysinfo_boot_info{image="/vmlinuz-6.1",init="busybox",kernel_build="#1 SMP",root_device="/dev/sda2"}': 1,
    });
  });

  test('looks behind /dev/root, but not into a network root', () => {
    const boot = (commandLine: string) => readBoot(hostOf({ ...rootOn('/dev/root'), '/proc/cmdline': commandLine }));
    expect(boot('root=/dev/sda1 root=PARTUUID=ab-02').rootDevice).toBe('PARTUUID=ab-02');
    expect(boot('root=iscsi:me:secret@host::::iqn BOOT_IMAGE=http://me:secret@host/linux?key=secret')).toMatchObject({
      rootDevice: '/dev/root',
      image: 'http://host/linux',
    });
  });
});

describe('the C library', () => {
  const glibc = (version: string, padding = 0) =>
    `${'\0'.repeat(padding)}GNU C Library is free\0GNU C Library (Acme ${version}-1) stable release version ${version}.\nCopyright\0`;

  test('is found where the banner lies across two blocks, and again after an upgrade', async () => {
    const path = '/lib/aarch64-linux-gnu/libc.so.6';
    const { host, write } = fakeHost({ [path]: glibc('2.36', 32 * 1024 - 30) });
    expect(await readCLibrary(host)).toEqual({ name: 'glibc', version: '2.36' });
    write({ [path]: glibc('2.41') });
    expect(await readCLibrary(host)).toEqual({ name: 'glibc', version: '2.41' });
  });

  test('is musl beside a stand-in for glibc', async () => {
    const musl = ['', '127.0.0.1', '1.2.4_git20230717', ''].join('\0');
    const host = hostOf({ '/lib/libc.so.6': 'gcompat', '/lib/ld-musl-x86_64.so.1': musl });
    expect(await readCLibrary(host)).toEqual({ name: 'musl', version: '1.2.4' });
  });
});

test.runIf(endianness() === 'LE')('the host ID is that of gethostid(3)', () => {
  expect(readHostId(hostOf({ '/etc/hostid': Buffer.of(0x0d, 0x0c, 0x0b, 0x0a) }))).toBe('0a0b0c0d');
  const hosts = lines('# 10.0.0.1 box', '::1 box', '10.0.0.2 boxer', '127.0.1.1\tbox.example box');
  expect(readHostId(hostOf({ '/proc/sys/kernel/hostname': 'box\n', '/etc/hosts': hosts }))).toBe('007f0101');
});

test('a machine ID that is not yet set is none', () => {
  expect(readMachineId(hostOf({ '/etc/machine-id': 'uninitialized\n' }))).toBeUndefined();
});
