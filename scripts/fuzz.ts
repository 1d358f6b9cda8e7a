// Feeds damaged input to the parsers until time is up, and has promtool read a sample of the scrapes that result.
// Usage: npx tsx scripts/fuzz.ts [SEED [SECONDS [TARGET_PATTERN]]]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hostTargets } from '../test/support/fuzz/host-targets.js';
import { inputTargets } from '../test/support/fuzz/input-targets.js';
import { seededRandom } from '../test/support/fuzz/mutations.js';
import { fuzzOnce, roundsFor, type Target } from '../test/support/fuzz/target.js';

const [seed = '1', seconds = '300', pattern = ''] = process.argv.slice(2);

/** No input here is much over 100 KiB, which takes a parser of linear time far less. */
const MAX_CPU_MILLIS = 2000;
const ATTEMPTS_PER_PROMTOOL_RUN = 200;
/** With this status promtool has read the text, and only advises on its names. */
const LINT_STATUS = 3;

const random = seededRandom(Number(seed));
const totals = { attempts: 0, promtoolRuns: 0, problems: 0 };

function report(problem: string): void {
  totals.problems++;
  console.log(problem);
}

function promtoolProblem(exposition: string): string | undefined {
  const { status, stderr, error } = spawnSync('promtool', ['check', 'metrics'], {
    input: exposition,
    encoding: 'utf8',
  });
  if (error !== undefined) throw error;
  totals.promtoolRuns++;
  return status === 0 || status === LINT_STATUS ? undefined : stderr.trim();
}

async function attempt(target: Target): Promise<void> {
  const before = process.cpuUsage();
  const { input, problems, exposition } = await fuzzOnce(target, random);
  const cpuMillis = process.cpuUsage(before).user / 1000;
  problems.forEach(report);
  if (cpuMillis > MAX_CPU_MILLIS) report(`${input}: took ${cpuMillis.toFixed(0)} ms`);
  if (++totals.attempts % ATTEMPTS_PER_PROMTOOL_RUN !== 0 || exposition === undefined) return;
  const refusal = promtoolProblem(exposition);
  if (refusal !== undefined) report(`${input}: ${refusal}`);
}

const root = mkdtempSync(join(tmpdir(), 'sysinfo-fuzz-'));
try {
  const all = [...(await hostTargets(root)), ...inputTargets(root)];
  const targets = all.filter(({ name }) => new RegExp(pattern).test(name));
  const weighted = targets.flatMap((target) => Array<Target>(roundsFor(target)).fill(target));
  const endMillis = performance.now() + Number(seconds) * 1000;
  while (performance.now() < endMillis) {
    const target = weighted[random(weighted.length)];
    if (target === undefined) throw new Error(`no target matches ${pattern}`);
    await attempt(target);
  }
  console.log(
    `Seed ${seed}: ${totals.attempts} mutations of ${targets.length} inputs, ` +
      `${totals.promtoolRuns} scrapes read by promtool, ${totals.problems} problems.`,
  );
  if (totals.problems > 0) process.exitCode = 1;
} finally {
  rmSync(root, { recursive: true });
}
