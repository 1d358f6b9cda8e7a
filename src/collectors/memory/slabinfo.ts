import { nameFilter } from '../../config/name-filter.js';
import { readSlabCaches } from '../../linux/memory/slabinfo.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const figures = fieldMetrics(['slab'], {
  activeObjects: gauge('node_slabinfo_active_objects', "The cache's objects that are in use."),
  objects: gauge('node_slabinfo_objects', "The cache's objects, in use or free."),
  objectBytes: gauge('node_slabinfo_object_size_bytes', 'Size of one object.'),
  objectsPerSlab: gauge('node_slabinfo_objects_per_slab', 'Objects that one slab holds.'),
  pagesPerSlab: gauge('node_slabinfo_pages_per_slab', 'Pages that one slab takes.'),
});

const caches = nameFilter('collector.slabinfo.slabs', 'slab caches', { combinable: true });

export const slabinfo = defineCollector({
  name: 'slabinfo',
  summary: "The kernel's slab caches. It needs root.",
  optIn: true,
  metrics: [figures],
  flags: [caches],
  create(settings) {
    const isWanted = caches.resolve(settings);
    return async (host, out) => {
      for (const cache of await readSlabCaches(host))
        if (isWanted(cache.name ?? '')) out.addFields(figures, cache, cache.name);
    };
  },
});
