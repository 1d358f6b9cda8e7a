// /sys/fs/bcachefs. Its tables are laid out for people, with sizes rounded to three digits.
import type { Host } from '../../host/host.js';
import { attributeLines, binaryFactor, parseLabelledLines } from '../parse/attribute-table.js';
import { attributes, listNumbered, readAttribute, type FactsOf } from '../parse/attributes.js';
import { splitFields } from '../parse/table.js';
import { decimal, verbatim } from '../parse/values.js';

const ROOT = '/sys/fs/bcachefs';

/** From `720`, `2.05G` or `512 KiB`. */
function amount(text: string | undefined): number | undefined {
  const match = /^(\d{1,20}(?:\.\d+)?) ?([kKMGTPEZY]?)(?:i?B)?$/.exec(text ?? '');
  return match === null ? undefined : Math.floor(Number(match[1]) * binaryFactor(match[2] ?? ''));
}

interface AmountRow {
  readonly name: string;
  readonly amounts: readonly (number | undefined)[];
}

/** Rows of a name and amounts. A heading has no amount, and is left out. */
function parseAmountRows(text: string): AmountRow[] {
  return attributeLines(text).flatMap((line) => {
    const [name = '', ...fields] = splitFields(line.replace(':', ' ').replace(/(\d) (?=[kKMGTPEZY]?i?B\b)/g, '$1'));
    const amounts = fields.map(amount);
    return amounts[0] === undefined ? [] : { name, amounts };
  });
}

interface Transfer {
  readonly operation: string;
  readonly dataType: string;
  readonly bytes: number | undefined;
}

/** A line `read:` or `write:` heads the rows of each kind of data. */
function parseTransfers(text: string): Transfer[] {
  const transfers: Transfer[] = [];
  let operation: string | undefined;
  for (const line of attributeLines(text)) {
    const [name = '', value] = line.split(':').map((part) => part.trim());
    if (value === '' && (name === 'read' || name === 'write')) operation = name;
    else if (operation !== undefined) transfers.push({ operation, dataType: name, bytes: amount(value) });
  }
  return transfers;
}

const filesystemAttributes = attributes({
  btreeCacheBytes: ['btree_cache_size', amount],
  // Count, average size
  btreeWrites: ['btree_write_stats', parseAmountRows],
  // Count, time of the last
  errors: ['errors', parseAmountRows],
  // Compressed, uncompressed. Older kernels walk every extent for this.
  compression: ['compression_stats', parseAmountRows],
});

const memberAttributes = attributes({
  label: ['label', verbatim],
  state: ['state', verbatim],
  bucketBytes: ['bucket_size', amount],
  buckets: ['nbuckets', decimal],
  durability: ['durability', decimal],
  transfers: ['io_done', parseTransfers],
  // The counts since the filesystem was made come before those since the last reset, and so stand.
  errors: ['io_errors', parseLabelledLines],
});

export type BcachefsMember = Omit<FactsOf<typeof memberAttributes>, 'errors'> & {
  readonly number: number;
  readonly errors: readonly (readonly [type: string, count: number | undefined])[];
};

export function listBcachefs(host: Host): string[] {
  return host.list(ROOT).filter((name) => /^[\da-f]{8}-/.test(name) && host.exists(`${ROOT}/${name}`));
}

export function readBcachefsTables(host: Host, uuid: string): Promise<FactsOf<typeof filesystemAttributes>> {
  return filesystemAttributes.readSlow(host, `${ROOT}/${uuid}`);
}

function countSinceCreation(text: string): number | undefined {
  return amount(parseLabelledLines(text).get('since filesystem creation'));
}

export function readBcachefsCounters(host: Host, uuid: string): [name: string, count: number | undefined][] {
  const folder = `${ROOT}/${uuid}/counters`;
  return host.list(folder).map((name) => [name, readAttribute(host, `${folder}/${name}`, countSinceCreation)]);
}

export function readBcachefsMembers(host: Host, uuid: string): BcachefsMember[] {
  return listNumbered(host, `${ROOT}/${uuid}`, 'dev-').map(({ number, path }) => {
    const { errors = [], ...facts } = memberAttributes.read(host, path);
    return { ...facts, number, errors: [...errors].map(([type, count]) => [type, decimal(count)] as const) };
  });
}
