import { expect, test } from 'vitest';
import { cpuVulnerabilities } from '../../../src/collectors/cpu/cpu-vulnerabilities.js';
import { collect } from '../../support/collect.js';
import { folder } from '../../support/fake-host.js';

test.each([
  ['Not affected', 'state="not affected"'],
  ['Vulnerable', 'state="vulnerable"'],
  ['Vulnerable; SMT disabled', 'mitigation="SMT disabled",state="vulnerable"'],
  ['Mitigation: PTI; BHI: Vulnerable', 'mitigation="PTI; BHI: Vulnerable",state="mitigation"'],
  ['KVM: Mitigation: VMX disabled', 'mitigation="KVM: Mitigation: VMX disabled",state="unknown"'],
  ['Unknown: No mitigations', 'mitigation="No mitigations",state="unknown"'],
  ['Something new', 'mitigation="Something new",state="unknown"'],
])('reads the verdict of "%s"', async (text, labels) => {
  const { series } = await collect(
    cpuVulnerabilities,
    folder('/sys/devices/system/cpu/vulnerabilities', { flaw: text }),
  );
  expect(series).toEqual({ [`node_cpu_vulnerabilities_info{codename="flaw",${labels}}`]: 1 });
});
