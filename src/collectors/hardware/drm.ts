import { readAmdGpus } from '../../linux/hardware/amdgpu.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const info = gauge('node_drm_card_info', 'Each AMD graphics card.', [
  'card',
  'memory_vendor',
  'power_performance_level',
  'unique_id',
  'vendor',
]);
const figures = fieldMetrics(['card'], {
  busyPercent: gauge('node_drm_gpu_busy_percent', 'Share of the time that the GPU works, from 0 to 100.'),
  gttBytes: gauge('node_drm_memory_gtt_size_bytes', "The host's memory that the card may map."),
  usedGttBytes: gauge('node_drm_memory_gtt_used_bytes', "The host's memory that the card has mapped."),
  visibleVramBytes: gauge('node_drm_memory_vis_vram_size_bytes', 'Video memory that the CPU can reach.'),
  usedVisibleVramBytes: gauge('node_drm_memory_vis_vram_used_bytes', 'The part of it that is in use.'),
  vramBytes: gauge('node_drm_memory_vram_size_bytes', 'Video memory.'),
  usedVramBytes: gauge('node_drm_memory_vram_used_bytes', 'Video memory in use.'),
});

export const drm = defineCollector({
  name: 'drm',
  summary: 'Load and memory of AMD graphics cards.',
  optIn: true,
  comesWithDevice: true,
  metrics: [info, figures],
  async collect(host, out) {
    for (const card of await readAmdGpus(host)) {
      out.add(info, 1, card.name, card.vramVendor, card.performanceLevel, card.uniqueId, 'amd');
      out.addFields(figures, card, card.name);
    }
  },
});
