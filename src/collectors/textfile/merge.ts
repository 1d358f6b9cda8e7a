import type { Sample } from '../../metrics/family.js';
import { namesTakenBy, type ForeignFamily } from '../../metrics/foreign-families.js';
import type { Metric } from '../../metrics/metric.js';
import { wellFormed } from '../../text/bytes.js';
import type { FileContent, FileFamily } from './parser.js';

export interface Problem {
  readonly path: string;
  readonly problem: string;
}

export interface Merged {
  readonly families: readonly ForeignFamily[];
  readonly problems: readonly Problem[];
}

interface Draft {
  readonly first: FileFamily;
  help: string | undefined;
  textLength: number;
  readonly paths: string[];
  readonly series: Map<string, readonly Sample[]>;
}

/** One family for each name. Where files disagree the earlier one wins, and only what contradicts it is dropped. */
export function mergeFiles(
  files: readonly { readonly path: string; readonly content: FileContent }[],
  errorGauge: Metric,
): Merged {
  const draftsByTakenName = new Map<string, Draft>();
  const problems = new Map<string, Problem>();
  for (const { path, content } of files) {
    for (const family of content.families) {
      const problem = add(draftsByTakenName, family, path);
      if (problem !== undefined && !problems.has(path)) problems.set(path, { path, problem });
    }
  }
  const families = [...new Set(draftsByTakenName.values())].map(
    ({ first: { name, type }, help, paths, series, textLength }) => {
      const source = wellFormed(paths.join(', '));
      const metric = { name, type, help: help ?? `Read from ${source}`, labelNames: [] };
      return { metric, samples: [...series.values()].flat(), textLength, source, errorGauge };
    },
  );
  return { families, problems: [...problems.values()] };
}

/** Returns why any of the family was dropped. */
function add(draftsByTakenName: Map<string, Draft>, family: FileFamily, path: string): string | undefined {
  const names = namesTakenBy(family);
  const earlier = names.map((name) => draftsByTakenName.get(name)).find((found) => found !== undefined);
  const draft: Draft = earlier ?? { first: family, help: undefined, textLength: 0, paths: [], series: new Map() };
  const { name, type } = draft.first;
  if (name !== family.name || type !== family.type) {
    return `the ${family.type} ${family.name} is left out: it clashes with the ${type} ${name} of ${draft.paths.join(', ')}`;
  }
  for (const taken of names) draftsByTakenName.set(taken, draft);
  let problem: string | undefined;
  for (const [key, samples] of family.series) {
    if (draft.series.has(key)) problem ??= `series of ${name} are left out: ${draft.paths.join(', ')} has them too`;
    else draft.series.set(key, samples);
  }
  draft.help ??= family.help;
  draft.textLength += family.textLength;
  draft.paths.push(path);
  return problem;
}
