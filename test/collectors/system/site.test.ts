import { expect, test } from 'vitest';
import { addSite, site } from '../../../src/collectors/system/site.js';
import { UsageError } from '../../../src/config/usage-error.js';
import { Sink } from '../../../src/metrics/sink.js';
import { collect, seriesOf, settingsFrom } from '../../support/collect.js';
import { tempFile } from '../../support/fake-host.js';

test('gives one series with a label for each key, and none without keys', async () => {
  const { series } = await collect(site, {}, ['--site=rack=B12', '--site=owner=a=b']);
  expect(series).toEqual({ 'sysinfo_site_info{owner="a=b",rack="B12"}': 1 });
  expect((await collect(site, {})).series).toEqual({});
});

test('takes a mapping from the config file, with values as they were written', async () => {
  const { series } = await collect(site, {}, [`--config.file=${tempFile('site:\n  rack: 007\n')}`]);
  expect(series).toEqual({ 'sysinfo_site_info{rack="007"}': 1 });
});

test.each([
  [['--site=data-centre=x'], /"data-centre" is not a label name/],
  [['--site=__name__=x'], /not a label name/],
  [['--site=1st=x'], /not a label name/],
  [[`--site=note=${'x'.repeat(257)}`], /over 256 characters/],
  [Array.from({ length: 33 }, (_, index) => `--site=k${index}=x`), /33 keys are over the limit of 32/],
])('refuses bad pairs (%#)', (args, message) => {
  expect(() => settingsFrom(args, [site])).toThrow(message);
  expect(() => settingsFrom(args, [site])).toThrow(UsageError);
});

test("leaves out the keys of another host's report that cannot be labels", () => {
  const out = new Sink(site.metrics);
  addSite(out, new Map(Object.entries({ 'a"b': 'x', rack: '1' })));
  const { families, omittedCount } = out.finish();
  expect([seriesOf(families), omittedCount]).toEqual([{ 'sysinfo_site_info{rack="1"}': 1 }, 1]);
});
