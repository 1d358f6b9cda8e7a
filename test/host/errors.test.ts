import { constants } from 'node:os';
import { expect, test } from 'vitest';
import { describeError } from '../../src/host/errors.js';

// The words are those of Go's syscall package, which node_exporter puts in device_error.
test.each([
  ['EACCES', 'permission denied'],
  ['EIO', 'input/output error'],
  ['ENOTCONN', 'transport endpoint is not connected'],
  ['EHOSTUNREACH', 'no route to host'],
  ['ESTALE', 'stale file handle'],
  ['ETIMEDOUT', 'connection timed out'],
] as const)('%s is "%s"', (code, words) => {
  expect(describeError(Object.assign(new Error(code), { errno: -constants.errno[code] }))).toBe(words);
});
