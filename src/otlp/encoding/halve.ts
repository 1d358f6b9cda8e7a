// Cutting an encoded request in two, be it a new one or one from the spool. Each half has the resources and the
// descriptions of its own points.
import type { Encoding } from '../endpoint.js';
import { messageHead } from './protobuf.js';
import { fieldsOf } from './wire.js';

/** From the request down to a point: resources, scopes, metrics, the metric's kind, and its points. */
const PROTOBUF_PATH = [[1], [2], [2], [5, 7, 9], [1]];
const JSON_PATH = [['resourceMetrics'], ['scopeMetrics'], ['metrics'], ['gauge', 'sum', 'histogram'], ['dataPoints']];

export interface Part {
  readonly body: Buffer;
  readonly pointCount: number;
}

/** Asked once for each point, in order. */
type IsKept = () => boolean;

export function halve({ body, pointCount }: Part, encoding: Encoding): Part[] {
  const firstCount = Math.ceil(pointCount / 2);
  return [true, false].map((isFirst) => {
    let index = 0;
    const isKept: IsKept = () => index++ < firstCount === isFirst;
    const half =
      encoding === 'http/json'
        ? Buffer.from(JSON.stringify(filterJson(JSON.parse(body.toString()) as object, 0, isKept) ?? {}))
        : (filterProtobuf(body, 0, isKept) ?? Buffer.alloc(0));
    return { body: half, pointCount: isFirst ? firstCount : pointCount - firstCount };
  });
}

/** Undefined where none of its points is kept. */
function filterProtobuf(message: Buffer, depth: number, isKept: IsKept): Buffer | undefined {
  const children = PROTOBUF_PATH[depth];
  if (children === undefined) return isKept() ? message : undefined;
  const parts: Buffer[] = [];
  let hasPoints = false;
  for (const { number, value, raw } of fieldsOf(message)) {
    const isChild = children.includes(number) && typeof value === 'object';
    const kept = isChild ? filterProtobuf(value, depth + 1, isKept) : undefined;
    if (!isChild || kept === value) parts.push(raw);
    else if (kept !== undefined) parts.push(Buffer.from(messageHead(number, kept.length), 'latin1'), kept);
    hasPoints ||= kept !== undefined;
  }
  return hasPoints ? Buffer.concat(parts) : undefined;
}

function filterJson(node: object, depth: number, isKept: IsKept): object | undefined {
  const children = JSON_PATH[depth];
  if (children === undefined) return isKept() ? node : undefined;
  const [key = '', value = []] =
    Object.entries(node as Record<string, object | object[]>).find(([name]) => children.includes(name)) ?? [];
  const kept = [value].flat().flatMap((child) => filterJson(child, depth + 1, isKept) ?? []);
  return kept.length === 0 ? undefined : { ...node, [key]: Array.isArray(value) ? kept : kept[0] };
}
