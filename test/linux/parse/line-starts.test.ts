// To JavaScript's ^ and . a carriage return ends a line. To the kernel and libc it is part of a name.
import { expect, test } from 'vitest';
import { readCgroupPaths } from '../../../src/linux/process/process-files.js';
import { readUdevProperties } from '../../../src/linux/hardware/udev.js';
import { readUserName } from '../../../src/linux/process/user-names.js';
import { fakeHost, lines } from '../../support/fake-host.js';

test("a control group's name cannot pose as another group", () => {
  const { host } = fakeHost({ '/proc/7/cgroup': lines('0::/user.slice/a\r0::/system.slice') });
  expect(readCgroupPaths(host, 7)).toEqual(['/user.slice/a\r0::/system.slice']);
});

test("a user's comment field cannot name another user", () => {
  const { host } = fakeHost({ '/etc/passwd': lines('ann:x:5:5:a\reve:x:6:', 'bob:x:6:6::/:') });
  expect([readUserName(host, 5), readUserName(host, 6)]).toEqual(['ann', 'bob']);
});

test("a device's link cannot pose as a property", () => {
  const { host } = fakeHost({ '/run/udev/data/b8:0': lines('S:disk/a\rE:ID_FS_TYPE=xfs', 'E:ID_BUS=ata') });
  expect([...readUdevProperties(host, 'b8:0')]).toEqual([['ID_BUS', 'ata']]);
});
