// Software RAID: /proc/mdstat, and /sys/block/md*/md.
import type { Fault, Host } from '../../host/host.js';
import { leadingNumber } from '../parse/attribute-table.js';
import { attributes, type FactsOf } from '../parse/attributes.js';
import { badLine, completeLines, splitFields } from '../parse/table.js';
import { decimal, nonEmpty } from '../parse/values.js';

export interface MdArray {
  readonly name: string;
  /** active, inactive or broken; or the work that is running or waiting: recovery, resync, check or reshape. */
  readonly state: string;
  readonly requiredDisks: number | undefined;
  readonly activeDisks: number | undefined;
  readonly failedDisks: number;
  readonly spareDisks: number;
  /** Of 1 KiB. */
  readonly blocks: number | undefined;
  readonly syncedBlocks: number | undefined;
}

/** An array is a line with its name and members, and the indented lines below it. */
function parseMdstat(text: string, fault: Fault): MdArray[] {
  const entries: { heading: string; details: string }[] = [];
  for (const line of completeLines(text, fault)) {
    const last = entries.at(-1);
    if (last !== undefined && /^\s/.test(line)) last.details += `${line}\n`;
    else entries.push({ heading: line, details: '' });
  }
  return entries.flatMap(({ heading, details }) => {
    if (/^(?:Personalities|unused devices)/.test(heading)) return [];
    const [name = '', colon, status, ...words] = splitFields(heading);
    if (colon === ':' && status !== undefined) return describeArray(name, status, words, details);
    fault(badLine(heading));
    return [];
  });
}

function describeArray(name: string, status: string, words: readonly string[], details: string): MdArray {
  const members = words.filter((word) => word.includes('['));
  const blocks = decimal(/^\s+(\d+) blocks/.exec(details)?.[1]);
  const work = /\b(recover|resync|check|reshape)y? ?=(?:[^(\n]*\((\d+)\/)?/.exec(details);
  const [requiredDisks, activeDisks] = diskCounts(status, words, members.length, details);
  return {
    name,
    state: work?.[1]?.replace('recover', 'recovery') ?? status,
    requiredDisks,
    activeDisks,
    failedDisks: members.filter((member) => member.includes('(F)')).length,
    spareDisks: members.filter((member) => member.includes('(S)')).length,
    blocks,
    // Work that is DELAYED, PENDING or REMOTE shows no progress.
    syncedBlocks: work === null ? blocks : /=(?:PENDING|DELAYED|REMOTE)/.test(details) ? 0 : decimal(work[2]),
  };
}

function diskCounts(
  status: string,
  words: readonly string[],
  memberCount: number,
  details: string,
): (number | undefined)[] {
  if (status === 'inactive') return [0, 0];
  // Levels without redundancy need every member, and print no counts. A broken one does not say how many it has lost.
  if (words.includes('raid0') || words.includes('linear'))
    return [memberCount, status === 'broken' ? undefined : memberCount];
  return /\[(\d+)\/(\d+)\]/.exec(details)?.slice(1).map(decimal) ?? [];
}

export function readMdArrays(host: Host): readonly MdArray[] {
  return host.parse('/proc/mdstat', parseMdstat) ?? [];
}

const redundancyAttributes = attributes({
  // During a reshape, the old number follows in brackets.
  raidDisks: ['raid_disks', leadingNumber],
  missingDisks: ['degraded', decimal],
  level: ['level', nonEmpty],
  arrayState: ['array_state', nonEmpty],
});

export function readMdRedundancy(host: Host): (FactsOf<typeof redundancyAttributes> & { name: string })[] {
  return host
    .list('/sys/block')
    .filter((name) => name.startsWith('md'))
    .map((name) => {
      const facts = redundancyAttributes.read(host, `/sys/block/${name}/md`);
      // A level without redundancy has no file for missing members. While it runs, it has none.
      const isRunning = facts.raidDisks !== undefined && !/^(?:broken|inactive|clear)$/.test(facts.arrayState ?? '');
      return { name, ...facts, missingDisks: facts.missingDisks ?? (isRunning ? 0 : undefined) };
    });
}
