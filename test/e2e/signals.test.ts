import { execFileSync } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import { tempFile, tempFolder } from '../support/fake-host.js';
import { eventually, startAgent } from '../support/processes.js';

/** One of its pool threads waits for ever to open a pipe, as it would under a hung mount. SIGHUP makes it throw. */
async function startWithHeldThread() {
  const pipe = `${tempFolder()}/pipe`;
  execFileSync('mkfifo', [pipe]);
  const preload = `
    require('node:fs').promises.open(${JSON.stringify(pipe)});
    process.on('SIGHUP', () => { throw new Error('a bug'); });`;
  return startAgent([], { NODE_OPTIONS: `--require ${tempFile(preload, 'preload.cjs')}` });
}

test('SIGTERM ends it while a thread is held', async () => {
  expect(await (await startWithHeldThread()).stop()).toBe(0);
});

test('a bug ends it with status 1 while a thread is held, so that it gets restarted', async () => {
  const agent = await startWithHeldThread();
  expect(await agent.stop('SIGHUP')).toBe(1);
  await eventually('the message', () => agent.output().includes('internal error: Error: a bug'));
});

test('SIGUSR1 opens no debugger, and SIGUSR2 does not end it', async () => {
  const agent = await startAgent();
  onTestFinished(async () => void (await agent.stop()));
  for (const signal of ['SIGUSR1', 'SIGUSR2'] as const) agent.child.kill(signal);
  expect((await fetch(`${agent.url}/metrics`)).status).toBe(200);
  expect(await agent.stop()).toBe(0);
  expect(agent.output()).not.toMatch(/debugger|inspector/i);
});
