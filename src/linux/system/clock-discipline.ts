// How NTP steers the kernel's clock, in base units. adjtimex(2) gives the kernel's.
import { queryAdjtimex, type Timex } from '../../host/adjtimex.js';

const TIME_ERROR = 5;
const STA_NANO = 0x2000;

/** Frequencies are in parts per million, with 16 bits of fraction. */
const FREQUENCY_SCALE = 1e6 * 2 ** 16;

export interface ClockDiscipline {
  readonly isSynchronised: boolean;
  readonly statusBits: number;
  readonly offsetSeconds: number;
  readonly frequencyRatio: number;
  readonly maxErrorSeconds: number;
  readonly estimatedErrorSeconds: number;
  readonly loopTimeConstant: number;
  readonly tickSeconds: number;
  readonly taiOffsetSeconds: number;
  readonly ppsFrequencyOffset: number;
  readonly ppsStability: number;
  readonly ppsJitterSeconds: number;
  readonly ppsIntervalShift: number;
  readonly ppsCalibrations: number;
  readonly ppsCalibrationErrors: number;
  readonly ppsJitterExcesses: number;
  readonly ppsStabilityExcesses: number;
}

export function clockDisciplineOf(state: number, timex: Timex): ClockDiscipline {
  // STA_NANO changes the unit of the offset and the jitter only.
  const phaseUnitsPerSecond = (timex.status & STA_NANO) === 0 ? 1e6 : 1e9;
  return {
    isSynchronised: state !== TIME_ERROR,
    statusBits: timex.status,
    offsetSeconds: timex.offset / phaseUnitsPerSecond,
    frequencyRatio: 1 + timex.freq / FREQUENCY_SCALE,
    maxErrorSeconds: timex.maxerror / 1e6,
    estimatedErrorSeconds: timex.esterror / 1e6,
    loopTimeConstant: timex.constant,
    tickSeconds: timex.tick / 1e6,
    taiOffsetSeconds: timex.tai,
    ppsFrequencyOffset: timex.ppsfreq / FREQUENCY_SCALE,
    ppsStability: timex.stabil / FREQUENCY_SCALE,
    ppsJitterSeconds: timex.jitter / phaseUnitsPerSecond,
    ppsIntervalShift: timex.shift,
    ppsCalibrations: timex.calcnt,
    ppsCalibrationErrors: timex.errcnt,
    ppsJitterExcesses: timex.jitcnt,
    ppsStabilityExcesses: timex.stbcnt,
  };
}

export function readClockDiscipline(): ClockDiscipline | undefined {
  const answer = queryAdjtimex();
  return answer && clockDisciplineOf(answer.state, answer.timex);
}
