import { gunzipSync, gzipSync } from 'node:zlib';
import { halve, type Part } from './encoding/halve.js';
import { encodeJson } from './encoding/json.js';
import { encodeProtobuf } from './encoding/protobuf.js';
import { countPoints, type ResourcePoints } from './encoding/request.js';
import type { Encoding } from './endpoint.js';

/** The body of one request. It holds no address and no header. */
export interface Batch {
  readonly protocol: Encoding;
  readonly pointCount: number;
  readonly gzipped: Buffer;
}

/** In order. Each has at most `maxBytes` before compression, or only one point. */
export function toBatches(resources: readonly ResourcePoints[], encoding: Encoding, maxBytes: number): Batch[] {
  const fit = (part: Part): Batch[] =>
    part.body.length > maxBytes && part.pointCount > 1
      ? halve(part, encoding).flatMap(fit)
      : [compress(part, encoding)];
  const pointCount = countPoints(resources);
  if (pointCount === 0) return [];
  return fit({ body: encoding === 'http/json' ? encodeJson(resources) : encodeProtobuf(resources), pointCount });
}

export function halveBatch({ protocol, pointCount, gzipped }: Batch): Batch[] {
  return halve({ body: gunzipSync(gzipped), pointCount }, protocol).map((part) => compress(part, protocol));
}

function compress({ body, pointCount }: Part, protocol: Encoding): Batch {
  // zlib returns a view of a larger buffer, all of which the queue would keep alive.
  return { protocol, pointCount, gzipped: Buffer.from(new Uint8Array(gzipSync(body, { level: 4 })).buffer) };
}
