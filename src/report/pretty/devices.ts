import { typeLabel } from '../../facts/device.js';
import { groupBy } from '../../facts/group-by.js';
import { humanBytes } from '../../text/units.js';
import type { DeviceFacts, Report } from '../model.js';
import { isMemoryModule } from '../to-facts.js';
import { isCpu } from '../topology.js';
import { productName } from './system.js';
import { branch, dim, joined, type Row, type Section } from './table.js';

/** Devices below this depth start a tree of their own. */
const MAX_TREE_DEPTH = 32;

/** CPUs and memory have sections of their own, and so have disks that hang on no device. */
export function deviceSection({ device = [] }: Report): Section {
  const parents = new Set(device.map(({ parent }) => parent));
  const isShownElsewhere = (each: DeviceFacts): boolean =>
    isCpu(each) || isMemoryModule(each) || (each.disk !== undefined && each.parent === undefined);
  const shown = device.filter((each) => parents.has(each.name) || !isShownElsewhere(each));
  const names = new Set(shown.map(({ name }) => name));
  const children = groupBy(shown, ({ parent }) => parent);
  // Another host's report may give a device as its own ancestor.
  const placed = new Set<DeviceFacts>();
  const rows: Row[] = [];

  function place(each: DeviceFacts, prefix: string, indent: string, depth: number): void {
    rows.push(deviceRow(each, prefix, names));
    if (depth === MAX_TREE_DEPTH) return;
    const below = children.get(each.name)?.filter((child) => !placed.has(child)) ?? [];
    children.delete(each.name);
    for (const child of below) placed.add(child);
    below.forEach((child, index) => {
      place(
        child,
        indent + branch(index, below.length),
        indent + (index === below.length - 1 ? '   ' : '│  '),
        depth + 1,
      );
    });
  }

  for (const each of [...shown.filter(({ parent }) => parent === undefined || !names.has(parent)), ...shown]) {
    if (placed.has(each)) continue;
    placed.add(each);
    place(each, '', '', 0);
  }
  return { title: 'Devices', tables: [rows] };
}

function deviceRow(device: DeviceFacts, prefix: string, inTree: ReadonlySet<string>): Row {
  const { name, className, type, vendorId, productId, driver, capacityBytes, speed, serial, provides = [] } = device;
  const product = productName(device);
  const notes = joined(
    ', ',
    device.model === undefined && joined(':', vendorId, productId),
    capacityBytes !== undefined && humanBytes(capacityBytes),
    speed,
    driver && `driver ${driver}`,
    provides.filter((provided) => !inTree.has(provided)).join(', '),
    device.addresses?.flatMap(({ address }) => address ?? []).join(', '),
    serial && `serial ${serial}`,
    device.details?.map(({ label, value }) => joined(' ', label, value)).join(', '),
  );
  return [prefix + name, className ?? typeLabel(type), device.disk === undefined ? product : '', dim(notes)];
}
