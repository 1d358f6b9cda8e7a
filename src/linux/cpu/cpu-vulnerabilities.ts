import type { Host } from '../../host/host.js';
import { readText } from '../parse/attributes.js';
import { CPU_FOLDER } from './cpus.js';

const VULNERABILITY_FOLDER = `${CPU_FOLDER}/vulnerabilities`;

/** As in node_exporter, a text that starts otherwise, such as `KVM: Vulnerable`, is `unknown` and kept whole. */
const VERDICT = /^(not affected|vulnerable|mitigation|unknown)[:;,]?\s*(.*)/is;

export interface Vulnerability {
  readonly name: string;
  /** `not affected`, `vulnerable`, `mitigation` or `unknown`. */
  readonly state: string;
  /** What the kernel says after the verdict. */
  readonly detail: string;
}

export function readVulnerabilities(host: Host): Vulnerability[] {
  return host.list(VULNERABILITY_FOLDER).flatMap((name) => {
    const text = readText(host, `${VULNERABILITY_FOLDER}/${name}`);
    if (text === undefined) return [];
    const [, verdict = 'unknown', detail = text] = VERDICT.exec(text) ?? [];
    return { name, state: verdict.toLowerCase(), detail };
  });
}
