import { expect, test } from 'vitest';
import { timex } from '../../../src/collectors/system/timex.js';
import { decodeTimex, queryAdjtimex } from '../../../src/host/adjtimex.js';
import { clockDisciplineOf } from '../../../src/linux/system/clock-discipline.js';
import { collect } from '../../support/collect.js';

/** Byte offsets in `struct timex`, from include/uapi/linux/timex.h. */
const LAYOUTS = {
  4: { offset: 4, freq: 8, maxerror: 12, status: 20, tick: 44, jitter: 52, tai: 80 },
  8: { offset: 8, freq: 16, maxerror: 24, status: 40, tick: 88, jitter: 104, tai: 160 },
};

function timexWith(longBytes: 4 | 8, status: number) {
  const at = LAYOUTS[longBytes];
  const { buffer } = new Uint8Array(256).fill(0xff);
  const setInt = (offset: number, value: number) => new Int32Array(buffer, offset).set([value]);
  const setLong = (offset: number, value: number) =>
    longBytes === 4 ? setInt(offset, value) : new BigInt64Array(buffer, offset).set([BigInt(value)]);
  setLong(at.offset, -2000);
  setLong(at.freq, -10 * 65_536);
  setLong(at.maxerror, 500_000);
  setLong(at.tick, 10_000);
  setLong(at.jitter, 3000);
  setInt(at.status, status);
  setInt(at.tai, 37);
  return decodeTimex(buffer, longBytes);
}

test.each([4, 8] as const)('decodes the struct with longs of %i bytes', (longBytes) => {
  expect(clockDisciplineOf(0, timexWith(longBytes, 1))).toMatchObject({
    isSynchronised: true,
    statusBits: 1,
    offsetSeconds: -0.002,
    frequencyRatio: 1 - 10e-6,
    maxErrorSeconds: 0.5,
    tickSeconds: 0.01,
    ppsJitterSeconds: 0.003,
    taiOffsetSeconds: 37,
  });
});

test('STA_NANO changes the unit of the offset and the jitter only; TIME_ERROR is unsynchronised', () => {
  expect(clockDisciplineOf(5, timexWith(8, 0x2000))).toMatchObject({
    isSynchronised: false,
    offsetSeconds: -2e-6,
    ppsJitterSeconds: 3e-6,
    maxErrorSeconds: 0.5,
  });
});

test.runIf(queryAdjtimex() !== undefined)("reads this host's clock", async () => {
  const { series } = await collect(timex, {});
  expect(Object.keys(series)).toHaveLength(17);
  // The kernel keeps the tick within a tenth of 1/USER_HZ.
  expect(series.node_timex_tick_seconds).toBeCloseTo(0.01, 2);
});
