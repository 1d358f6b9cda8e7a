import type { Fault, Host } from '../../host/host.js';
import { unescapeOctal } from '../../text/octal.js';
import { columns, parseRows } from '../parse/table.js';
import { decimal, kibibytes, verbatim } from '../parse/values.js';

const swapColumns = columns({
  path: unescapeOctal,
  // partition or file
  type: verbatim,
  sizeBytes: kibibytes,
  usedBytes: kibibytes,
  priority: decimal,
});

export type SwapArea = NonNullable<ReturnType<typeof swapColumns>>;

function parseSwaps(text: string, fault: Fault): SwapArea[] {
  return parseRows(text, fault, (fields) => swapColumns(fields), { headerLines: 1 });
}

export function readSwapAreas(host: Host): readonly SwapArea[] {
  return host.parse('/proc/swaps', parseSwaps) ?? [];
}
