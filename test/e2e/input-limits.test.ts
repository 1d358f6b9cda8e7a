// The costliest bad input that each kind of file allows, under caps that the kernel and V8 enforce.
import { spawnSync } from 'node:child_process';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { ALIAS_BOMB } from '../support/alias-bomb.js';
import { seriesIn } from '../support/exposition.js';
import { tempFile } from '../support/fake-host.js';
import { AGENT_BIN } from '../support/processes.js';

const MAX_HEAP_MEBIBYTES = 128;
/** Many times what any case needs: it only tells a refusal from a hang. */
const MAX_CPU_SECONDS = 30;

function runCapped(...args: string[]) {
  const node = [process.execPath, `--max-old-space-size=${MAX_HEAP_MEBIBYTES}`];
  return spawnSync('prlimit', [`--cpu=${MAX_CPU_SECONDS}`, ...node, AGENT_BIN, ...args], { encoding: 'utf8' });
}

test.each([
  ['too many bytes', '#'.repeat(2 ** 20 + 1), /limit/],
  ['an alias bomb', ALIAS_BOMB, /more than 50000 values/],
  ['endless nesting', '['.repeat(500_000), /nested deeper than 32 levels/],
  ['an error in each token', `a: [${']'.repeat(240_000)}`, /:1: not valid YAML/],
  ['an error in each escape', `a: "${'\\q'.repeat(500_000)}"`, /:1: not valid YAML: Invalid escape/],
])('YAML with %s is refused', (_, text, cause) => {
  const path = tempFile(text);
  for (const flag of ['--config.file', '--web.config.file']) {
    expect(runCapped('check-config', `${flag}=${path}`)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(cause),
    });
  }
});

test.each([
  ['lines', '\n'.repeat(20_000_000), /limit of 2000000 lines/],
  ['nested lists', `{"version":1,"device":${'['.repeat(20_000_000)}`, /limit of 2000000 objects and lists/],
  ['values', `{"version":1,"device":[${'0,'.repeat(13_000_000)}`, /limit of 12000000 values/],
])('a report with too many %s is refused', (_, text, cause) => {
  expect(runCapped('report', `--infile=${tempFile(text)}`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(cause),
  });
});

test.each([
  ['bytes', '#\n'.repeat(5 * 2 ** 20)],
  ['characters in a line', `a{b="${'c'.repeat(8_000_000)}"} 1\n`],
  ['series', Array.from({ length: 600_000 }, (_, index) => `a${index} 1\n`).join('')],
  ['bad lines', '{\n'.repeat(4_000_000)],
])('a text file with too many %s is an error of that file', (_, text) => {
  const folder = `--collector.textfile.directory=${dirname(tempFile(text, 'a.prom'))}`;
  const { stdout } = runCapped('dump', '--collector.disable-defaults', '--collector.textfile', folder);
  expect(seriesIn(stdout).node_textfile_scrape_error).toBe(1);
});
