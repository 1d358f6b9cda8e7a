import { expect, test } from 'vitest';
import { crashDump } from '../../../src/collectors/kernel/crash-dump.js';
import { collect } from '../../support/collect.js';
import { folder } from '../../support/fake-host.js';

test('gives the crash kernel, the records of earlier crashes and the panic settings', async () => {
  const { series } = await collect(crashDump, {
    '/proc/1/mountinfo': '30 22 0:27 / /sys/fs/pstore rw shared:11 - pstore pstore rw\n',
    '/var/lib/systemd/pstore/1700000000/dmesg.txt': '',
    ...folder('/sys/fs/pstore', { 'dmesg-efi-1': '', 'dmesg-efi-2': '' }),
    ...folder('/sys/kernel', { kexec_crash_loaded: 1, kexec_crash_size: 268_435_456 }),
    ...folder('/proc/sys', { 'kernel/panic': -1, 'kernel/panic_on_oops': 0, 'vm/panic_on_oom': 2 }),
  });
  expect(series).toEqual({
    sysinfo_crash_kernel_loaded: 1,
    sysinfo_crash_kernel_reserved_bytes: 268_435_456,
    sysinfo_crash_pstore_records: 2,
    sysinfo_crash_pstore_archived_entries: 1,
    sysinfo_crash_reboot_delay_seconds: -1,
    'sysinfo_crash_panic_enabled{event="oops"}': 0,
    'sysinfo_crash_panic_enabled{event="out_of_memory"}': 1,
  });
});

test('a mount point with no pstore on it says nothing about crashes', async () => {
  expect((await collect(crashDump, { '/sys/fs/pstore/': '' })).series).toEqual({});
});
