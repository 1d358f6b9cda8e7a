import { gunzipSync, gzipSync } from 'node:zlib';
import { halve, type Part } from './encoding/halve.js';
import { encodeJson } from './encoding/json.js';
import { encodeProtobuf } from './encoding/protobuf.js';
import { countPoints, slicePoints, type ResourcePoints } from './encoding/request.js';
import type { Encoding } from './endpoint.js';

/** The body of one request. It holds no address and no header. */
export interface Batch {
  readonly protocol: Encoding;
  readonly pointCount: number;
  readonly gzipped: Buffer;
}

/** Encoding takes several times the size of its result, so a huge reading is encoded in slices. */
const MAX_POINTS_AT_ONCE = 8192;

/** In order. Each has at most `maxBytes` before compression, or only one point. */
export function toBatches(resources: readonly ResourcePoints[], encoding: Encoding, maxBytes: number): Batch[] {
  const fit = (part: Part): Batch[] =>
    part.body.length > maxBytes && part.pointCount > 1
      ? halve(part, encoding).flatMap(fit)
      : [compress(part, encoding)];
  const encode = encoding === 'http/json' ? encodeJson : encodeProtobuf;
  const batches: Batch[] = [];
  for (let start = 0, total = countPoints(resources); start < total; start += MAX_POINTS_AT_ONCE) {
    const slice = total <= MAX_POINTS_AT_ONCE ? resources : slicePoints(resources, start, start + MAX_POINTS_AT_ONCE);
    batches.push(...fit({ body: encode(slice), pointCount: countPoints(slice) }));
  }
  return batches;
}

export function halveBatch({ protocol, pointCount, gzipped }: Batch): Batch[] {
  return halve({ body: gunzipSync(gzipped), pointCount }, protocol).map((part) => compress(part, protocol));
}

function compress({ body, pointCount }: Part, protocol: Encoding): Batch {
  // zlib returns a view of a larger buffer, all of which the queue would keep alive.
  return { protocol, pointCount, gzipped: Buffer.from(new Uint8Array(gzipSync(body, { level: 4 })).buffer) };
}
