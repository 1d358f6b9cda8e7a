import { expect, test } from 'vitest';
import { gatherReport } from '../../src/report/gather/index.js';
import { writePretty } from '../../src/report/pretty/index.js';
import { writeReport } from '../../src/report/write.js';
import { lines } from '../support/fake-host.js';
import { contextOf, smallHost } from './support.js';

test('shows CPUs with their caches, and disks with their partitions', async () => {
  const report = await gatherReport(contextOf(smallHost()), ['memory', 'device', 'partition']);
  expect(writePretty(report)).toBe(
    lines(
      'Processors',
      '  Small  CPUs 0-1',
      '  Big    CPU 2',
      '  3 CPUs',
      '  ├─ L1 data  32 KiB  × 2  8-way, 64 B lines, CPUs 0-1',
      '  ├─ L1 data  64 KiB  × 1  8-way, 64 B lines, CPU 2',
      '  └─ L2        2 MiB  × 1  8-way, 64 B lines',
      '',
      'Memory',
      '  RAM  4 GiB  ███████████████░░░░░  75%  3 GiB used',
      '',
      'Disks',
      '  sda           4 GiB        Spinner',
      '  ├─ sda1       1 GiB  swap     █████░░░░░░░░░░░░░░░  25%  256 MiB used',
      '  ├─ sda2       2 GiB  lvm',
      '  └─ (free)  1023 MiB',
    ),
  );
});

test('a disk that is used whole has its mount and its bar', () => {
  const device = [{ name: 'vda', capacityBytes: 4096, disk: { deviceNumber: '254:0' } }];
  const filesys = [
    { name: '/', source: '/dev/root', deviceNumber: '254:0', type: 'ext4', sizeBytes: 4096, freeBytes: 2048 },
  ];
  expect(writePretty({ device, filesys })).toContain('  vda  4 KiB  ext4  /  ██████████░░░░░░░░░░  50%  2 KiB used\n');
});

test('draws the device tree, and each device of a loop once', () => {
  const parents = { a: undefined, b: 'a', c: 'b', d: 'a', e: 'gone', f: 'g', g: 'f' };
  const device = Object.entries(parents).map(([name, parent]) => ({ name, parent }));
  expect(writePretty({ device })).toBe(
    lines('Devices', '  a', '  ├─ b', '  │  └─ c', '  └─ d', '  e', '  f', '  └─ g'),
  );
});

test('a chain of any depth is drawn', () => {
  const device = Array.from({ length: 20_000 }, (_, index) => ({ name: `d${index}`, parent: `d${index - 1}` }));
  expect(writePretty({ device }).match(/d\d+\n/g)).toHaveLength(20_000);
});

test('aligns wide characters', () => {
  const kernel = [
    { name: '日本', value: '1' },
    { name: 'abcd', value: '2' },
  ];
  expect(writePretty({ kernel })).toBe(lines('Kernel variables', '  日本  1', '  abcd  2'));
});

test.each(['pretty', 'report', 'json'] as const)('no control character of the host is in the format %s', (format) => {
  const name = 'a\x1b[2J\x9b\u202e\r\nb';
  const text = writeReport({ general: { hostName: name }, filesys: [{ name }], process: [{ pid: 1, name }] }, format);
  expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  expect(text.match(/a\\u001b\[2J\\u009b\\u202e/g)).toHaveLength(3);
});

test('has colour only when asked', () => {
  const report = { partition: [{ name: 'a', sizeBytes: 100, usedBytes: 95 }] };
  expect(writePretty(report, { isColoured: true })).toContain(`\x1b[31m${'█'.repeat(19)}░\x1b[0m`);
  expect(writePretty(report)).not.toContain('\x1b');
});
