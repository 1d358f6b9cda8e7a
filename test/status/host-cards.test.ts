import { expect, test } from 'vitest';
import { reportFamilies } from '../../src/report/families.js';
import { diskCard } from '../../src/status/host-cards.js';
import { markup } from '../../src/status/markup.js';
import { Readings } from '../../src/attention/readings.js';

test('drives come before volumes, and loop devices last, so that the cut spares them', async () => {
  const disk = (name: string, kind: string) => ({ name, disk: { kind } });
  const loops = Array.from({ length: 30 }, (_, index) => disk(`loop${index}`, 'loop'));
  const device = [disk('dm-0', 'lvm'), ...loops, disk('nvme0n1', 'disk')];
  const { source } = markup`${diskCard(new Readings(await reportFamilies({ report: { device }, skippedCount: 0 })))}`;
  expect(source).toMatch(/nvme0n1.*dm-0.*loop0.*and 8 more/);
});
