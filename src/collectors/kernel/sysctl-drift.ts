import { mapFlag } from '../../config/flag.js';
import { UsageError } from '../../config/usage-error.js';
import type { Host } from '../../host/host.js';
import {
  normaliseSysctlValue,
  publicSysctlValue,
  readSysctl,
  sysctlKey,
  type SysctlKey,
} from '../../linux/kernel/sysctl.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';
import { quote } from '../../text/quote.js';

const MAX_EXPECTATIONS = 1000;
const MAX_VALUE_LENGTH = 1024;

const drift = gauge('sysinfo_sysctl_drift', 'Whether a sysctl is missing or differs from the value expected of it.', [
  'name',
  'expected',
]);
const driftInfo = gauge('sysinfo_sysctl_drift_info', 'The value of a sysctl, while it differs from the expected one.', [
  'name',
  'actual',
]);

interface Expectation {
  readonly key: SysctlKey;
  readonly value: string;
}

function parseExpectation(value: string, name: string): Expectation {
  const key = sysctlKey(name.trim());
  if (value.length > MAX_VALUE_LENGTH) {
    throw new Error(`the value of ${quote(key.name)} is longer than ${MAX_VALUE_LENGTH} characters`);
  }
  return { key, value: normaliseSysctlValue(value) };
}

const expectFlag = mapFlag(
  'collector.sysctl_drift.expect',
  'A sysctl and the value that it should have. Switches the collector on.',
  parseExpectation,
  { placeholder: 'NAME=VALUE' },
);

export const sysctlDrift = defineCollector({
  name: 'sysctl_drift',
  summary: 'Whether sysctl values are what you expect.',
  optIn: true,
  impliedBy: [expectFlag],
  metrics: [drift, driftInfo],
  flags: [expectFlag],
  create(settings) {
    const expectations = settings.get(expectFlag);
    if (expectations.size > MAX_EXPECTATIONS) {
      throw new UsageError(`${expectFlag.name}: more than ${MAX_EXPECTATIONS} entries`);
    }
    return (host, out) => {
      for (const expectation of expectations.values()) addDrift(host, out, expectation);
    };
  },
});

function addDrift(host: Host, out: Sink, { key, value: expected }: Expectation): void {
  const actual = readSysctl(host, key);
  if (actual === undefined && host.stat(key.path)?.isFile() === true) {
    // Neither answer would be true, and silence would hide that this setting goes unchecked.
    host.fault(key.path, 'cannot be read, so its drift is unknown');
    return;
  }
  const hasDrifted = actual === undefined || inDecimal(actual) !== inDecimal(expected);
  out.add(drift, hasDrifted, key.name, publicSysctlValue(key, expected));
  if (hasDrifted && actual !== undefined) {
    out.addInfo(driftInfo, { name: key.name, actual: publicSysctlValue(key, actual) });
  }
}

/** The kernel takes a bit mask as 0x403, and gives it back as 1027. */
function inDecimal(value: string): string {
  return value.replace(/(?<=^| )0x[\da-f]+(?= |$)/gi, (hexadecimal) => BigInt(hexadecimal).toString());
}
