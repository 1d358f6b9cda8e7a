import { readMemoryControllers } from '../../linux/memory/edac.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics, type FieldMetrics, type LabelNames } from '../../metrics/metric.js';

function errorMetrics<const Labels extends LabelNames>(
  prefix: string,
  place: string,
  labelNames: Labels,
): FieldMetrics<'corrected' | 'uncorrected', Labels> {
  return fieldMetrics(labelNames, {
    corrected: counter(`${prefix}_correctable_errors_total`, `Memory errors that ECC corrected, by ${place}.`),
    uncorrected: counter(
      `${prefix}_uncorrectable_errors_total`,
      `Memory errors that ECC could not correct, by ${place}.`,
    ),
  });
}

const byController = errorMetrics('node_edac', 'controller', ['controller']);
const byRow = errorMetrics('node_edac_csrow', 'chip-select row', ['controller', 'csrow']);
const byChannel = errorMetrics('node_edac_channel', 'channel', ['channel', 'controller', 'csrow', 'dimm_label']);
const byModule = errorMetrics('node_edac_dimm', 'module, where the kernel shows no rows', [
  'controller',
  'dimm',
  'dimm_label',
]);

/** node_exporter's spelling: the kernel's `mc#0csrow#1channel#0` is `mc0_csrow1_channel0`. */
function spellDimmLabel(label = 'unknown'): string {
  return label.replaceAll('#', '').replace(/csrow|channel/g, '_$&');
}

export const edac = defineCollector({
  name: 'edac',
  summary: 'Corrected and uncorrected memory errors.',
  comesWithDevice: true,
  metrics: [byController, byRow, byChannel, byModule],
  collect(host, out) {
    for (const controller of readMemoryControllers(host)) {
      out.addFields(byController, controller, controller.number);
      out.addFields(byRow, controller.unlocated, controller.number, 'unknown');
      for (const module of controller.modules)
        out.addFields(byModule, module, controller.number, module.name, spellDimmLabel(module.dimmLabel));
      for (const row of controller.rows) {
        out.addFields(byRow, row, controller.number, row.number);
        for (const channel of row.channels) {
          const label = spellDimmLabel(channel.dimmLabel);
          out.addFields(byChannel, channel, channel.number, controller.number, row.number, label);
        }
      }
    }
  },
});
