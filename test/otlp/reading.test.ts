import { expect, test } from 'vitest';
import { meminfo } from '../../src/collectors/memory/meminfo.js';
import { createProducer } from '../../src/otlp/producer.js';
import { agentOn } from '../support/collect.js';
import { fakeHost, lines } from '../support/fake-host.js';

function pushing(maxReuseMillis: number) {
  const host = fakeHost();
  const { agent } = agentOn([meminfo], host, ['--collector.disable-defaults']);
  const producer = createProducer(agent, 'hostmetrics', 'cumulative', { maxReuseMillis: () => maxReuseMillis });
  return {
    agent,
    setAvailable: (kibibytes: number) =>
      host.write({ '/proc/meminfo': lines('MemTotal: 100 kB', 'MemFree: 10 kB', `MemAvailable: ${kibibytes} kB`) }),
    async used() {
      const { metrics = [] } = (await producer.collect()).resourceMetrics.scopeMetrics[0] ?? {};
      const points = metrics.find(({ descriptor }) => descriptor.name === 'system.memory.usage')?.dataPoints;
      const { value, endTime: [seconds = 0, nanos = 0] = [] } =
        points?.find(({ attributes }) => attributes.state === 'used') ?? {};
      return { kibibytes: Number(value) / 1024, timeMillis: seconds * 1000 + nanos / 1e6 };
    },
  };
}

test("a push uses a recent scrape's reading once, with that reading's time", async () => {
  const { agent, setAvailable, used } = pushing(60_000);
  setAvailable(70);
  const { timeMillis } = await agent.scrape();
  setAvailable(60);
  expect(await used()).toEqual({ kibibytes: 30, timeMillis });
  expect(await used()).toMatchObject({ kibibytes: 40 });
});

test('a push reads for itself where the last scrape is too old', async () => {
  const { agent, setAvailable, used } = pushing(0);
  setAvailable(70);
  await agent.scrape();
  setAvailable(60);
  expect(await used()).toMatchObject({ kibibytes: 40 });
});

test('where more is available than there is, used memory goes by what is free, as in free(1)', async () => {
  const { setAvailable, used } = pushing(0);
  setAvailable(5000);
  expect(await used()).toMatchObject({ kibibytes: 90 });
});
