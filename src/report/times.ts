import { DAY_SECONDS } from '../text/units.js';
import { amount, signed, type Codec } from './codecs.js';

const DAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const WALL_CLOCK = '^\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d$';

/** `1999-06-19T11:55:41`. Undefined beyond the year 9999. */
export function wallClockAt(seconds: number): string | undefined {
  const spelled = (new Date(seconds * 1000).toJSON() as string | null)?.slice(0, 19);
  return spelled !== undefined && /^\d{4}-/.test(spelled) ? spelled : undefined;
}

/** As if the clock ran in UTC. Undefined for a day that does not exist. */
export function wallClockSeconds(wallClock: string | undefined): number | undefined {
  const seconds = Date.parse(`${wallClock ?? ''}Z`) / 1000;
  return wallClock !== undefined && wallClockAt(seconds) === wallClock ? seconds : undefined;
}

function isoDate(year: string, monthName: string, day: string): string {
  const month = MONTHS.findIndex((name) => name.toLowerCase() === monthName.toLowerCase()) + 1;
  return `${year}-${String(month).padStart(2, '0')}-${day.padStart(2, '0')}`;
}

/** In a record, as ctime(3) spells it: `Sat Jun 19 11:55:41 1999`. */
export const wallClock: Codec<string> = {
  schema: { type: 'string', pattern: WALL_CLOCK },
  write(value) {
    const date = new Date(`${value}Z`);
    const day = `${DAYS[date.getUTCDay()] ?? ''} ${MONTHS[date.getUTCMonth()] ?? ''}`;
    return `${day} ${String(date.getUTCDate()).padStart(2)} ${value.slice(11)} ${value.slice(0, 4)}`;
  },
  read(value) {
    const [, month = '', day = '', time = '', year = ''] = /^\w+ +(\w+) +(\d+) +([\d:]+) +(\d{4})\b/.exec(value) ?? [];
    const spelled = `${isoDate(year, month, day)}T${time}`;
    return wallClockSeconds(spelled) === undefined ? undefined : spelled;
  },
};

/** Unix time. A day alone, `2026-12-31` or `31-dec-2026`, is taken in UTC, `secondsIntoDay` after its start. */
function date(secondsIntoDay: number): Codec<number> {
  return {
    schema: signed.schema,
    write: (seconds) => (Number.isInteger(seconds) && wallClockAt(seconds)?.concat('Z')) || String(seconds),
    read(value) {
      if (value.endsWith('Z')) return wallClockSeconds(value.slice(0, -1));
      const [, day, month = '', year = ''] = /^(\d\d?)-([a-z]{3})-(\d{4})$/i.exec(value) ?? [];
      const start = wallClockSeconds(`${day === undefined ? value : isoDate(year, month, day)}T00:00:00`);
      // Fewer digits are a date such as 20261231, or the 0 that stands for none.
      return start === undefined ? (/^\d{9}/.test(value) ? amount.read(value) : undefined) : start + secondsIntoDay;
    },
  };
}

export const firstDay = date(0);
export const lastDay = date(DAY_SECONDS);
