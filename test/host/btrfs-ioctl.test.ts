import { expect, test } from 'vitest';
import { decodeBtrfsMember, queryBtrfsMembers } from '../../src/host/btrfs-ioctl.js';
import { tempFolder } from '../support/fake-host.js';

test('decodes struct btrfs_ioctl_dev_info_args', () => {
  const words = new BigUint64Array(512);
  words.set([3n, 0n, 0n, 100n, 2n ** 40n]);
  const struct = Buffer.from(words.buffer);
  struct.write('000102030405060708090a0b0c0d0e0f', 8, 'hex');
  struct.write('/dev/mapper/open\0left over', 8 * (5 + 379));
  expect(decodeBtrfsMember(struct)).toEqual({
    id: 3,
    uuid: '00010203-0405-0607-0809-0a0b0c0d0e0f',
    path: '/dev/mapper/open',
    sizeBytes: 2 ** 40,
    allocatedBytes: 100,
  });
});

test('a folder that is missing or on another filesystem has no members', () => {
  for (const folder of [tempFolder(), `${tempFolder()}/missing`])
    expect(queryBtrfsMembers(folder, 'a-1', [1])).toEqual([]);
});
