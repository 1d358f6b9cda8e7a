// The files that the amdgpu driver adds to a card, as Documentation/gpu/amdgpu describes them.
import type { Host } from '../../host/host.js';
import { attributes, readText, type FactsOf } from '../parse/attributes.js';
import { listDevices } from '../parse/device-class.js';
import { readEach } from '../parse/read-each.js';
import { decimal, nonEmpty } from '../parse/values.js';

const cachedAttributes = attributes({
  gttBytes: ['mem_info_gtt_total', decimal],
  usedGttBytes: ['mem_info_gtt_used', decimal],
  visibleVramBytes: ['mem_info_vis_vram_total', decimal],
  usedVisibleVramBytes: ['mem_info_vis_vram_used', decimal],
  vramBytes: ['mem_info_vram_total', decimal],
  usedVramBytes: ['mem_info_vram_used', decimal],
  vramVendor: ['mem_info_vram_vendor', nonEmpty],
  uniqueId: ['unique_id', nonEmpty],
});

/** These ask the card's firmware, and would wake a card that is powered down. */
const measuredAttributes = attributes({
  busyPercent: ['gpu_busy_percent', decimal],
  performanceLevel: ['power_dpm_force_performance_level', nonEmpty],
});
const ASLEEP = { busyPercent: 0, performanceLevel: undefined };

export type AmdGpu = FactsOf<typeof cachedAttributes> & FactsOf<typeof measuredAttributes> & { readonly name: string };

export function readAmdGpus(host: Host): Promise<AmdGpu[]> {
  const cards = listDevices(host, '/sys/class/drm', 'card').filter(({ path }) =>
    /^DRIVER=amdgpu$/m.test(host.read(`${path}/device/uevent`) ?? ''),
  );
  return readEach(host, cards, async ({ name, path }) => {
    const folder = `${path}/device`;
    const isAsleep = readText(host, `${folder}/power/runtime_status`) === 'suspended';
    return {
      name,
      ...cachedAttributes.read(host, folder),
      ...(isAsleep ? ASLEEP : await measuredAttributes.readSlow(host, folder)),
    };
  });
}
