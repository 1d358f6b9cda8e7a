import { expect, test } from 'vitest';
import { fileLocks } from '../../../src/collectors/fs/file-locks.js';
import { collect } from '../../support/collect.js';
import { lines } from '../../support/fake-host.js';

test('counts held locks and waiting requests by kind', async () => {
  const locks = lines(
    '1: POSIX  ADVISORY  WRITE 100 08:01:11 0 EOF',
    '1: -> POSIX  ADVISORY  WRITE 101 08:01:11 0 EOF',
    '1:  -> OFDLCK ADVISORY  READ -1 08:01:11 0 EOF',
    '2: POSIX  ADVISORY  READ 102 08:01:12 128 128',
    '3: FLOCK  ADVISORY  WRITE 103 00:19:13 0 EOF',
    '4: DELEG  ACTIVE    READ 104 08:01:14 0 EOF',
    'nonsense',
  );
  const { series, errorCount } = await collect(fileLocks, { '/proc/locks': locks });
  expect(Object.fromEntries(Object.entries(series).filter(([, count]) => count > 0))).toEqual({
    'sysinfo_file_locks_held{kind="posix"}': 2,
    'sysinfo_file_locks_held{kind="flock"}': 1,
    'sysinfo_file_locks_held{kind="delegation"}': 1,
    'sysinfo_file_locks_waiting{kind="posix"}': 1,
    'sysinfo_file_locks_waiting{kind="ofd"}': 1,
  });
  expect(errorCount).toBe(1);
});

test('an empty file is no locks; a missing one is no series', async () => {
  expect((await collect(fileLocks, { '/proc/locks': '' })).series['sysinfo_file_locks_held{kind="posix"}']).toBe(0);
  expect((await collect(fileLocks, {})).series).toEqual({});
});
