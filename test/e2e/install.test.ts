import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { only } from '../support/collect.js';
import { scrape } from '../support/exposition.js';
import { install, installGlobally, installPacked, type Installation } from '../support/packed.js';
import { CHECKOUT, startServer } from '../support/processes.js';

const NOBODY = 65_534;

async function scrapeAsOrdinaryUser({ folder, bin, remove }: Installation, warnings: unknown[] = []) {
  onTestFinished(remove);
  // Root's own Node.js may lie in a folder that no one else can enter.
  copyFileSync(process.execPath, join(folder, 'node'));
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  const agent = await startServer(bin, [], '/-/ready', { ...user, cwd: '/', env: { PATH: `${folder}:/usr/bin` } });
  onTestFinished(async () => void (await agent.stop()));
  expect(readFileSync(`/proc/${agent.pid}/status`, 'utf8')).not.toMatch(/^Uid:\s+0\s/m);

  const series = await scrape(agent.url);
  expect(series.node_memory_MemTotal_bytes).toBeGreaterThan(0);
  expect(Object.entries(only(series, /^node_scrape_collector_success/)).filter(([, value]) => value !== 1)).toEqual([]);
  expect((await fetch(agent.url)).status).toBe(200);
  expect(await agent.stop()).toBe(0);
  expect(agent.output().match(/(WARN|ERROR).*/g) ?? []).toEqual(warnings);
  return series;
}

test('installed from npm pack, it serves a scrape without root', async () => {
  expect(await scrapeAsOrdinaryUser(installPacked())).toHaveProperty('node_timex_status');
}, 300_000);

test('without koffi, only the facts from libc are absent, and it says so once', async () => {
  const series = await scrapeAsOrdinaryUser(installPacked('--omit=optional'), [
    expect.stringMatching(/native calls cannot be made.*node_timex_\*.*koffi/),
  ]);
  expect(only(series, /^node_timex/)).toEqual({});
  expect(Object.keys(only(series, /^node_(filesystem_size_bytes|time_zone_offset)/)).length).toBeGreaterThanOrEqual(2);
}, 300_000);

const gitUrl = () =>
  `git+file://${CHECKOUT}#${execFileSync('git', ['rev-parse', 'HEAD'], { cwd: CHECKOUT, encoding: 'utf8' }).trim()}`;

test('installed from a git URL, it builds itself and serves a scrape without root', async () => {
  expect(await scrapeAsOrdinaryUser(install(gitUrl))).toHaveProperty('node_load1');
}, 600_000);

test('so it does when it is installed globally', async () => {
  expect(await scrapeAsOrdinaryUser(installGlobally(gitUrl()))).toHaveProperty('node_timex_status');
}, 600_000);
