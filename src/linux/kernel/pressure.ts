import type { Fault, Host } from '../../host/host.js';
import { parseRows } from '../parse/table.js';
import { micros } from '../parse/values.js';

export interface Pressure {
  /** Time in which at least one task waited for the resource. */
  readonly someSeconds: number | undefined;
  /** Time in which all tasks that were not idle waited for it. */
  readonly fullSeconds: number | undefined;
}

/** Lines such as `some avg10=0.00 avg60=0.00 avg300=0.00 total=14036781`. Cgroups have the same format. */
export function parsePressure(text: string, fault: Fault): Pressure {
  const totals = new Map(
    parseRows(text, fault, ([kind = '', ...fields]): [string, number] | undefined => {
      const seconds = micros(fields.find((field) => field.startsWith('total='))?.slice('total='.length));
      return seconds === undefined ? undefined : [kind, seconds];
    }),
  );
  return { someSeconds: totals.get('some'), fullSeconds: totals.get('full') };
}

export function readPressure(host: Host, resource: 'cpu' | 'io' | 'memory' | 'irq'): Pressure | undefined {
  return host.parse(`/proc/pressure/${resource}`, parsePressure);
}
