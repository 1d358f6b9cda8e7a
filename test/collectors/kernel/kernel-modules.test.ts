import { expect, test } from 'vitest';
import { kernelModules } from '../../../src/collectors/kernel/kernel-modules.js';
import { kernelTaint } from '../../../src/collectors/kernel/kernel-taint.js';
import { collect } from '../../support/collect.js';
import { lines } from '../../support/fake-host.js';

test('lists modules with their versions and taints, and a bad line costs only itself', async () => {
  const tree = {
    '/proc/modules': lines(
      'zfs 4018176 6 - Live 0x0000000000000000 (POE)',
      'bad',
      'spl 1024 1 zfs, Loading 0x0000000000000000 (O+)',
      'loop 32768 0 - Live 0x0000000000000000',
    ),
    '/sys/module/zfs/version': '2.1.11-1\n',
  };
  const { series, errorCount } = await collect(kernelModules, tree, ['--collector.kernel_modules']);
  expect(series).toEqual({
    'sysinfo_kernel_module_info{module="loop"}': 1,
    'sysinfo_kernel_module_info{module="spl",taint="O"}': 1,
    'sysinfo_kernel_module_info{module="zfs",taint="POE",version="2.1.11-1"}': 1,
    'sysinfo_kernel_module_size_bytes{module="loop"}': 32768,
    'sysinfo_kernel_module_size_bytes{module="spl"}': 1024,
    'sysinfo_kernel_module_size_bytes{module="zfs"}': 4018176,
  });
  expect(errorCount).toBe(1);
});

test("decodes the taint mask of the kernel's own example, 4609, and a distribution's high bit", async () => {
  expect((await collect(kernelTaint, { '/proc/sys/kernel/tainted': 4609 + 2 ** 31 })).series).toEqual({
    sysinfo_kernel_tainted: 1,
    'sysinfo_kernel_taint_info{flag="P",reason="proprietary_module"}': 1,
    'sysinfo_kernel_taint_info{flag="W",reason="warning"}': 1,
    'sysinfo_kernel_taint_info{flag="O",reason="out_of_tree_module"}': 1,
    'sysinfo_kernel_taint_info{reason="bit_31"}': 1,
  });
});

test('a clean kernel is 0, and an unknown one nothing', async () => {
  expect((await collect(kernelTaint, { '/proc/sys/kernel/tainted': 0 })).series).toEqual({ sysinfo_kernel_tainted: 0 });
  expect((await collect(kernelTaint, {})).series).toEqual({});
});
