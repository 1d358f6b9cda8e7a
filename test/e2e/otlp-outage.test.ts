import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scrape } from '../support/exposition.js';
import { tempFolder } from '../support/fake-host.js';
import { pointsIn, startReceiver } from '../support/otlp.js';
import { AGENT_BIN, eventually, start, startServer } from '../support/processes.js';

function startForTest(command: string, args: string[], environment: NodeJS.ProcessEnv = {}) {
  const running = start(command, args, { env: { ...process.env, ...environment } });
  onTestFinished(async () => void (await running.stop('SIGKILL')));
  return running;
}

function startPushing(url: string, args: string[] = []) {
  const pushOnly = ['--web.listen-address=', `--otlp.endpoint=${url}`, '--otlp.interval=1s', '--log.level=debug'];
  return startForTest(AGENT_BIN, [...pushOnly, ...args], { OTEL_EXPORTER_OTLP_HEADERS: 'x-api-key=opensesame' });
}

/** The times of the readings that an agent says it has taken. */
function readingsTaken(log: string): number[] {
  return [...log.matchAll(/msg="took a reading" time_ms=(\d+)/g)].map(([, millis]) => Number(millis));
}

test('every reading arrives in order through an outage of 12 s and kill -9', async () => {
  let isDown = false;
  const arrived: number[] = [];
  const receiver = await startReceiver((response, { body }) => {
    if (!isDown) arrived.push(pointsIn(body.toString())[0]?.timeMillis ?? NaN);
    response.writeHead(isDown ? 503 : 200).end();
  });
  const spool = tempFolder();
  const args = [`--otlp.spool.directory=${spool}`, '--otlp.protocol=http/json'];
  const killed = startPushing(receiver.url, args);
  await eventually('two readings', () => arrived.length >= 2);

  isDown = true;
  const outage = sleep(12_000);
  await sleep(6000);
  expect(await killed.stop('SIGKILL')).toBe('SIGKILL');
  const records = readdirSync(spool).filter((name) => name.endsWith('.v1'));
  expect(records.length).toBeGreaterThanOrEqual(3);
  for (const name of records) expect(readFileSync(join(spool, name), 'latin1')).not.toContain('opensesame');
  const restarted = startPushing(receiver.url, args);
  await outage;
  isDown = false;
  const returnMillis = Date.now();
  await eventually('the backlog', () => arrived.some((millis) => millis > returnMillis), 20_000);

  expect(await restarted.stop()).toBe(0);
  const log = killed.output() + restarted.output();
  expect(readingsTaken(log).length).toBeGreaterThanOrEqual(10);
  expect(arrived).toEqual(expect.arrayContaining(readingsTaken(log)));
  expect(arrived).toEqual([...new Set(arrived)].sort((a, b) => a - b));
  expect(readdirSync(spool)).toEqual([]);
  expect(log).not.toContain('opensesame');
});

test('a second agent is refused the directory', async () => {
  const receiver = await startReceiver();
  const args = [`--otlp.spool.directory=${tempFolder()}`];
  startPushing(receiver.url, args);
  await eventually('a reading', () => receiver.requests.length > 0);
  const second = startPushing(receiver.url, args);
  await eventually('its message', () => second.output().includes('another agent is using it'));
  await eventually('its exit', () => second.child.exitCode !== null);
  expect(second.child.exitCode).toBe(1);
});

test("with push on, memory stays within 2.2 times a bare server's", async () => {
  const residentKiB = (pid: number) => Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]);
  const bare = startForTest(process.execPath, ['-e', 'require("node:http").createServer().listen(0, "127.0.0.1")']);
  const receiver = await startReceiver();
  const agent = startPushing(receiver.url, [`--otlp.spool.directory=${tempFolder()}`]);
  await eventually('30 readings', () => receiver.requests.length >= 30);
  expect(residentKiB(agent.pid) / residentKiB(bare.pid)).toBeLessThanOrEqual(2.2);
});

/** Shell commands that do harm to the folder $0. A FUSE mount whose daemon never answers blocks every call. */
const HARM = {
  // Again and again, to take the room of a record that is deleted meanwhile.
  full: 'for round in {1..15}; do head -c 2M /dev/zero >>"$0/filler"; sleep 0.1; done',
  'read-only': 'until mount -o remount,ro "$0"; do sleep 0.1; done',
  hung: 'exec 9<>/dev/fuse; mount -i -t fuse -o fd=9,rootmode=40000,user_id=0,group_id=0 hung "$0"',
};

describe.runIf(process.getuid?.() === 0 && existsSync('/dev/fuse'))('scrapes, push and SIGTERM go on', () => {
  /** A small disk in a mount namespace of its own. */
  async function sickDisk(kind: keyof typeof HARM, mount = 'mount -t tmpfs -o size=1M small "$0"') {
    const folder = tempFolder();
    const script = `${mount}; echo mounted; read; ${HARM[kind]}; echo harmed; read`;
    const holder = start('unshare', ['-m', 'bash', '-c', script, folder], { stdio: 'pipe' });
    onTestFinished(async () => void (await holder.stop('SIGKILL')));
    await eventually('the disk', () => holder.output().includes('mounted'));
    const receiver = await startReceiver();
    return {
      folder,
      async harm() {
        holder.child.stdin?.write('\n');
        await eventually('the harm', () => holder.output().includes('harmed'));
      },
      async startAgent(flag: string) {
        const args = [AGENT_BIN, `--otlp.endpoint=${receiver.url}`, '--otlp.interval=1s', flag];
        const agent = await startServer('nsenter', ['-m', '-t', String(holder.pid), ...args], '/-/ready');
        onTestFinished(async () => void (await agent.stop('SIGKILL')));
        await eventually('a push', () => receiver.requests.length > 0);
        return agent;
      },
      async morePushes() {
        const count = receiver.requests.length;
        await eventually('more pushes', () => receiver.requests.length >= count + 3);
        return receiver.requests.slice(count);
      },
    };
  }

  test.each([
    ['full', 'after'],
    ['read-only', 'after'],
    ['hung', 'after'],
    ['hung', 'before'],
  ] as const)('with a spool that is %s from %s the start', async (kind, when) => {
    const disk = await sickDisk(kind);
    if (when === 'before') await disk.harm();
    const agent = await disk.startAgent(`--otlp.spool.directory=${disk.folder}`);
    if (when === 'after') await disk.harm();
    await disk.morePushes();
    expect(await scrape(agent.url)).toMatchObject({ sysinfo_otlp_dropped_points_total: 0 });
    expect(agent.output()).toContain('keeping readings in memory');
    expect(await agent.stop()).toBe(0);
  });

  test('with a spool that hangs just before the signal', async () => {
    const disk = await sickDisk('hung');
    const agent = await disk.startAgent(`--otlp.spool.directory=${disk.folder}`);
    await disk.harm();
    expect(await agent.stop()).toBe(0);
    expect(agent.output()).not.toContain('readings are lost');
  });

  test('with a headers file that hangs', async () => {
    const disk = await sickDisk('hung', 'true');
    writeFileSync(join(disk.folder, 'headers'), 'x-api-key: opensesame');
    const agent = await disk.startAgent(`--otlp.headers-file=${disk.folder}/headers`);
    await disk.harm();
    expect((await disk.morePushes()).at(-1)?.headers['x-api-key']).toBe('opensesame');
    expect(await agent.stop()).toBe(0);
  });
});
