import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { chromium, type Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { fakeHost, folder, lines, tempFile } from '../support/fake-host.js';
import { startAgent } from '../support/processes.js';
import { rootArguments } from '../support/tree.js';

const HOST_NAME = '<script>document.title="run"</script>';
const MOUNT_POINT = '/"><img src=x onerror=alert(1)>&amp;';

let browser: Browser;
beforeAll(async () => {
  const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
  browser = await chromium.launch({
    executablePath,
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking'],
  });
});
afterAll(() => browser?.close());

async function open(options: Parameters<Browser['newPage']>[0] = {}) {
  const { root } = fakeHost({
    '/proc/sys/kernel/hostname': lines(HOST_NAME),
    '/proc/meminfo': lines('MemTotal: 4194304 kB', 'MemAvailable: 1048576 kB'),
    '/proc/loadavg': lines('not numbers'),
    '/proc/1/mountinfo': lines(`2 1 8:1 / ${MOUNT_POINT.replaceAll(' ', '\\040')} rw - ext4 /dev/sda1 rw`),
    [`${MOUNT_POINT}/`]: '',
    ...folder('/sys/block/sda', {
      size: 4096,
      dev: '8:0',
      'sda1/partition': 1,
      'sda1/dev': '8:1',
      'sda1/start': 2048,
      'sda1/size': 1024,
    }),
  });
  const agent = await startAgent(rootArguments(root));
  onTestFinished(async () => void (await agent.stop()));
  const page = await browser.newPage(options);
  const requests: string[] = [];
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(agent.url);
  return { page, requests, url: `${agent.url}/` };
}

test('markup from the host is shown as text, and nothing else is fetched', async () => {
  const { page, requests, url } = await open();
  expect(await page.locator('h1').textContent()).toBe(HOST_NAME);
  expect(await page.title()).toBe(`${HOST_NAME} · sysinfo-exporter`);
  expect(await page.getByText(MOUNT_POINT).count()).toBe(2);
  expect(await page.locator('script, img').count()).toBe(0);
  expect(requests).toEqual([url]);
});

test('it shows memory, partitions at their place, a failing collector and the state of push', async () => {
  const { page } = await open();
  const text = await page.locator('body').innerText();
  for (const part of ['3 GiB of 4 GiB · 75%', '2 collectors failing', 'bad line "not numbers"', 'Off.'])
    expect(text).toContain(part);
  const [strip, partition] = await Promise.all(
    ['.strip', '.strip b'].map((selector) => page.locator(selector).boundingBox()),
  );
  expect((partition!.x - strip!.x) / strip!.width).toBeCloseTo(0.5);
  expect(partition!.width / strip!.width).toBeCloseTo(0.25);
});

test('it tells of a reload that failed', async () => {
  const config = tempFile('');
  const agent = await startAgent([`--config.file=${config}`]);
  onTestFinished(async () => void (await agent.stop()));
  const text = async () => (await fetch(agent.url)).text();
  expect(await text()).not.toContain('SysinfoConfigReloadFailed');
  writeFileSync(config, 'bad: 1');
  agent.child.kill('SIGHUP');
  await expect.poll(text, { timeout: 20_000 }).toContain('SysinfoConfigReloadFailed');
});

test('it fits a phone, and is dark where the system is', async () => {
  const { page } = await open({ viewport: { width: 360, height: 640 }, colorScheme: 'dark' });
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(360);
  const brightness = async (property: string) =>
    Number(/\d+/.exec(await page.evaluate<string>(`getComputedStyle(document.body).${property}`)));
  expect(await brightness('backgroundColor')).toBeLessThan(40);
  expect(await brightness('color')).toBeGreaterThan(200);
});
