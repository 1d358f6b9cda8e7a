// /proc/interrupts and /proc/softirqs: a column for each CPU, and a row for each source.
import type { Fault, Host, Parser } from '../../host/host.js';
import { badLine, completeLines, splitFields } from '../parse/table.js';
import { decimal } from '../parse/values.js';

export interface InterruptSource {
  /** A number, or a short name such as `LOC` or `IPI0`. */
  readonly name: string;
  /** The controller of a numbered interrupt, or the description of a named one. */
  readonly kind: string;
  /** The rest of a numbered row: the line on the controller, its trigger, and the handlers. */
  readonly devices: string;
  /** In the order of `cpus`. */
  readonly counts: readonly number[];
}

export interface Interrupts {
  readonly cpus: readonly number[];
  readonly sources: readonly InterruptSource[];
}

function parseInterrupts(text: string, fault: Fault, hasHostRows = true): Interrupts | undefined {
  const [header, ...rows] = completeLines(text, fault);
  if (header === undefined) return undefined;
  const cpus = splitFields(header).map((title) => decimal(/^CPU(\d+)$/.exec(title)?.[1]));
  if (!cpus.every((cpu) => cpu !== undefined)) {
    fault(badLine(header));
    return undefined;
  }
  const sources: InterruptSource[] = [];
  for (const row of rows) {
    // On ARM, a count of ten digits follows the colon without a space.
    const colon = row.indexOf(':');
    const name = row.slice(0, Math.max(colon, 0)).trim();
    const fields = splitFields(row.slice(colon + 1));
    const isNumbered = /^\d+$/.test(name);
    // Rows such as ERR have one count for the whole host.
    if (hasHostRows && !isNumbered && fields.length <= 1) continue;
    const counts = fields.slice(0, cpus.length).map(decimal);
    const words = fields.slice(cpus.length);
    // s390's totals, EXT and I/O, have no description.
    if (
      name === '' ||
      counts.length < cpus.length ||
      (isNumbered && words.length === 0) ||
      !counts.every((count) => count !== undefined)
    ) {
      fault(badLine(row));
    } else {
      const kindWords = words.splice(0, isNumbered ? 1 : words.length);
      sources.push({ name, kind: kindWords.join(' '), devices: words.join(' '), counts });
    }
  }
  return { cpus, sources };
}

export function readInterrupts(host: Host): Interrupts {
  return host.parse('/proc/interrupts', parseInterrupts) ?? { cpus: [], sources: [] };
}

const parseSoftirqs: Parser<Interrupts | undefined> = (text, fault) => parseInterrupts(text, fault, false);

export function readSoftirqs(host: Host): Interrupts {
  return host.parse('/proc/softirqs', parseSoftirqs) ?? { cpus: [], sources: [] };
}
