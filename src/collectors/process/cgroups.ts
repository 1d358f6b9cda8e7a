import { readCgroupControllers } from '../../linux/process/cgroup-controllers.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const figures = fieldMetrics(['subsys_name'], {
  cgroupCount: gauge('node_cgroups_cgroups', "Cgroups in the controller's hierarchy."),
  isEnabled: gauge('node_cgroups_enabled', 'Whether the controller is enabled.'),
});

export const cgroups = defineCollector({
  name: 'cgroups',
  summary: 'The cgroup controllers, and how many cgroups each has.',
  optIn: true,
  metrics: [figures],
  collect(host, out) {
    for (const controller of readCgroupControllers(host)) out.addFields(figures, controller, controller.name);
  },
});
