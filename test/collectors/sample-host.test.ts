import { expect, test } from 'vitest';
import { collectors } from '../../src/collectors/index.js';
import { enabledCollectors } from '../../src/metrics/collector.js';
import { agentOn, settingsFrom } from '../support/collect.js';
import { fakeHost } from '../support/fake-host.js';
import { NEEDS_LIVE_KERNEL, sampleArguments, sampleHost } from '../support/sample-host.js';

test('the sample arguments switch every collector on', () => {
  expect(enabledCollectors(collectors, settingsFrom(sampleArguments('/sample'), collectors))).toEqual(collectors);
});

test('every collector gives series on the sample host, without a fault', async () => {
  const host = fakeHost(sampleHost);
  const { agent, logs } = agentOn(collectors, host, sampleArguments(host.root));
  const { results } = await agent.gatherer.gather();
  expect(logs).toEqual([]);
  expect(results.filter(({ seriesCount }) => seriesCount === 0).map(({ name }) => name)).toEqual(NEEDS_LIVE_KERNEL);
});
