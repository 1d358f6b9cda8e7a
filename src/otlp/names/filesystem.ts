// Measures of filesystems, by `device`, `mode`, `mountpoint` and `type`.
import type { Attributes, Point } from './stream.js';
import { measure, point, pointsBy, type Measure } from './table.js';

interface Filesystem {
  readonly attributes: Attributes;
  readonly size: number;
  readonly bytes: Readonly<Record<'used' | 'free' | 'reserved', number>>;
  readonly inodes: Readonly<Record<'used' | 'free', number>>;
}

function eachFilesystem(description: string, toPoints: (filesystem: Filesystem) => Point[]): Measure {
  return measure(description, (reading) => {
    const column = (name: string): ((mountPoint: string) => number) => {
      const values = reading.valuesBy('mountpoint', `node_filesystem_${name}`);
      return (mountPoint) => values.get(mountPoint) ?? NaN;
    };
    const [free, available, readOnly] = [column('free_bytes'), column('avail_bytes'), column('readonly')];
    const [inodes, freeInodes] = [column('files'), column('files_free')];
    return reading.samples('node_filesystem_size_bytes').flatMap(({ labels, value: size }) => {
      const { device = '', fstype: type = '', mountpoint: at = '' } = labels;
      return toPoints({
        attributes: { device, mode: readOnly(at) === 1 ? 'ro' : 'rw', mountpoint: at, type },
        size,
        bytes: { used: size - free(at), free: available(at), reserved: free(at) - available(at) },
        inodes: { used: inodes(at) - freeInodes(at), free: freeInodes(at) },
      });
    });
  });
}

export const filesystemSize = eachFilesystem('Size of the filesystem.', ({ size, attributes }) =>
  point(size, attributes),
);

export const filesystemUsage = eachFilesystem('Space in each state.', ({ bytes, attributes }) =>
  pointsBy('state', bytes, attributes),
);

export const filesystemShares = eachFilesystem('Share of space in each state.', ({ size, bytes, attributes }) => {
  const { used, free, reserved } = bytes;
  return pointsBy('state', { used: used / size, free: free / size, reserved: reserved / size }, attributes);
});

export const filesystemFullness = eachFilesystem('Share of space used, as df gives it.', ({ bytes, attributes }) =>
  point(bytes.used / (bytes.used + bytes.free), attributes),
);

export const inodeUsage = eachFilesystem('Inodes in each state.', ({ inodes, attributes }) =>
  pointsBy('state', inodes, attributes),
);
