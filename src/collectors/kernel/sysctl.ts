import { listFlag } from '../../config/flag.js';
import type { Host } from '../../host/host.js';
import { publicSysctlValue, readSysctl, sysctlKey, type SysctlKey } from '../../linux/kernel/sysctl.js';
import { splitFields } from '../../linux/parse/table.js';
import { decimal } from '../../linux/parse/values.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge, template, untyped } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';
import { quote } from '../../text/quote.js';

const single = template(untyped('node_sysctl_<name>', 'The sysctl, or field of one, <name>.'));
const indexed = template(untyped('node_sysctl_<list>', 'Each number in the sysctl <list>.', ['index']));
const info = gauge('node_sysctl_info', 'Each word of a sysctl.', ['name', 'value', 'index']);

interface NumericSysctl {
  readonly key: SysctlKey;
  /** Undefined where the fields are told apart by their index. */
  readonly fieldNames: readonly string[] | undefined;
}

function parseNumericSysctl(text: string): NumericSysctl {
  const [name = '', fields, ...rest] = text.split(':');
  if (rest.length > 0 || (fields !== undefined && !/^[\w.-]+(,[\w.-]+)*$/.test(fields))) {
    throw new Error(`expected NAME or NAME:FIELD,FIELD, not ${quote(text)}`);
  }
  return { key: sysctlKey(name), fieldNames: fields?.split(',') };
}

const includeFlag = listFlag(
  'collector.sysctl.include',
  'A numeric sysctl to report. Its fields may be named: net.ipv4.tcp_rmem:min,default,max.',
  parseNumericSysctl,
  { placeholder: 'NAME' },
);
const includeInfoFlag = listFlag('collector.sysctl.include-info', 'A sysctl to report as text.', sysctlKey, {
  placeholder: 'NAME',
});

export const sysctl = defineCollector({
  name: 'sysctl',
  summary: 'The sysctl values that you name.',
  optIn: true,
  metrics: [single, indexed, info],
  flags: [includeFlag, includeInfoFlag],
  create(settings) {
    const [numeric, textual] = [settings.get(includeFlag), settings.get(includeInfoFlag)];
    return (host, out) => {
      for (const wanted of numeric) addNumbers(host, out, wanted);
      for (const key of textual) {
        const words = splitFields(publicSysctlValue(key, readSysctl(host, key) ?? ''));
        words.forEach((value, index) => out.addInfo(info, { name: key.name, value, index }));
      }
    };
  },
});

function addNumbers(host: Host, out: Sink, { key, fieldNames }: NumericSysctl): void {
  const numbers = splitFields(readSysctl(host, key) ?? '').map(decimal);
  if (numbers.length === 0) return;
  if (numbers.includes(undefined)) {
    host.fault(key.path, `not numbers; use --${includeInfoFlag.name}`);
  } else if (fieldNames === undefined) {
    if (numbers.length === 1) out.add(single.named(namePart(key.name)), numbers[0]);
    else numbers.forEach((value, index) => out.add(indexed.named(namePart(key.name)), value, index));
  } else if (fieldNames.length === numbers.length) {
    fieldNames.forEach((field, index) => out.add(single.named(namePart(`${key.name}_${field}`)), numbers[index]));
  } else {
    host.fault(key.path, `has ${numbers.length} fields, but ${fieldNames.length} are named`);
  }
}

/** As in node_exporter's names, punctuation and the underscores beside it become one underscore. */
function namePart(text: string): string {
  return text.replace(/(?:(?<!_)_+)?\W+_*/g, '_');
}
