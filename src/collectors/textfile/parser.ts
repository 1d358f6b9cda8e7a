import { detached } from '../../host/large-file.js';
import { seriesKey, type Labels, type Sample } from '../../metrics/family.js';
import type { MetricType } from '../../metrics/metric.js';
import { errorMessage } from '../../text/quote.js';
import { BOUND_LABELS, Distribution } from './distribution.js';
import { parseLine, parseNumber, type Line } from './lines.js';
import { storedSample } from './stored-sample.js';

export interface FileFamily {
  readonly name: string;
  readonly type: MetricType;
  readonly help: string | undefined;
  /** By their labels. The samples of one histogram or summary stay together. */
  readonly series: ReadonlyMap<string, readonly Sample[]>;
  readonly textLength: number;
}

export interface FileContent {
  readonly families: readonly FileFamily[];
  readonly sampleCount: number;
  /** Why the first line that was left out was. */
  readonly problem: string | undefined;
}

interface Draft {
  type: MetricType | undefined;
  help: string | undefined;
  labelsLength: number;
  readonly series: Map<string, Sample | Distribution>;
}

/** Throws an error with the line and the cause where the text is not valid, or has more than `maxSamples`. */
export async function parseTextFile(
  text: string,
  maxSamples: number,
  pause: () => Promise<void> | undefined,
): Promise<FileContent> {
  const parser = new Parser(maxSamples);
  for (let start = 0; start < text.length;) {
    const end = text.indexOf('\n', start);
    parser.read(text.slice(start, end < 0 ? undefined : end), end >= 0);
    start = end < 0 ? text.length : end + 1;
    const paused = pause();
    if (paused !== undefined) await paused;
  }
  return parser.finish();
}

class Parser {
  private readonly drafts = new Map<string, Draft>();
  private lineNumber = 0;
  private sampleLines = 0;
  private problem: string | undefined;

  constructor(private readonly maxSamples: number) {}

  read(text: string, hasEnd: boolean): void {
    this.lineNumber++;
    try {
      // `12` may be the start of `1234`.
      if (!hasEnd && text.trim() !== '') throw new Error('no line break at the end, so the file may be half written');
      const line = parseLine(text);
      if (line !== undefined) this.add(line);
      if (Math.max(this.sampleLines, this.drafts.size) > this.maxSamples) {
        throw new Error(`more than ${this.maxSamples} series; see --collector.max-series`);
      }
    } catch (error) {
      throw new Error(`line ${this.lineNumber}: ${errorMessage(error)}`, { cause: error });
    }
  }

  finish(): FileContent {
    const families: FileFamily[] = [];
    let sampleCount = 0;
    for (const [name, { type = 'untyped', help, labelsLength, series: drafted }] of this.drafts) {
      let textLength = labelsLength + (help?.length ?? 0);
      const series = new Map<string, Sample[]>();
      for (const [key, draft] of drafted) {
        if (draft instanceof Distribution && draft.lacksTotal) {
          this.problem ??= `a histogram of ${name} is left out: it has neither a +Inf bucket nor a count`;
          continue;
        }
        const samples =
          draft instanceof Distribution ? draft.samples().map((part) => storedSample(part).sample) : [draft];
        textLength += samples.length * name.length;
        series.set(key, samples);
        sampleCount += samples.length;
      }
      if (series.size > 0)
        families.push({ ...detached({ name, type }), help: help && detached(help), series, textLength });
    }
    return { families, sampleCount, problem: this.problem && detached(this.problem) };
  }

  private add(line: Line): void {
    const { draft, suffix } = this.familyOf(line.name);
    if (line.kind === 'help') {
      if (line.help === '') return;
      if (draft.help !== undefined) throw new Error(`a second HELP line for ${line.name}`);
      draft.help = line.help;
    } else if (line.kind === 'type') {
      if (draft.type !== undefined) throw new Error(`TYPE for ${line.name} comes twice, or after its samples`);
      draft.type = line.type;
    } else {
      this.sampleLines++;
      const problem = addSample(draft, suffix, line);
      if (problem !== undefined) this.problem ??= `line ${this.lineNumber} is left out: ${problem}`;
    }
  }

  /** `x_sum` belongs to `x` where that is a histogram or summary, and is a metric of its own otherwise. */
  private familyOf(name: string): { draft: Draft; suffix: Sample['suffix'] } {
    const known = this.drafts.get(name);
    if (known !== undefined) return { draft: known, suffix: undefined };
    const suffix = (['_bucket', '_sum', '_count'] as const).find((ending) => name.endsWith(ending));
    const parent = suffix === undefined ? undefined : this.drafts.get(name.slice(0, -suffix.length));
    if (parent?.type === 'histogram' || (parent?.type === 'summary' && suffix !== '_bucket')) {
      return { draft: parent, suffix };
    }
    const draft = { type: undefined, help: undefined, labelsLength: 0, series: new Map() };
    this.drafts.set(name, draft);
    return { draft, suffix: undefined };
  }
}

const REPEATED = 'an earlier line has the same series';

/** Returns why the sample was left out, if it was. */
function addSample(draft: Draft, suffix: Sample['suffix'], { labels, value }: Sample): string | undefined {
  const type = (draft.type ??= 'untyped');
  const { sample, labelsLength } = storedSample({ labels, value });
  draft.labelsLength += labelsLength;
  if (type !== 'histogram' && type !== 'summary') {
    const key = seriesKey({ labels });
    if (draft.series.has(key)) return REPEATED;
    draft.series.set(key, sample);
    return undefined;
  }
  const { [BOUND_LABELS[type]]: bound, ...others }: Labels = labels;
  const part = suffix === '_sum' || suffix === '_count' ? suffix : parseNumber(bound ?? 'NaN');
  if (Number.isNaN(part)) return `it needs a number in the label ${BOUND_LABELS[type]}`;
  const key = seriesKey({ labels: others });
  const known = draft.series.get(key);
  const distribution = known instanceof Distribution ? known : new Distribution(type, others);
  draft.series.set(key, distribution);
  return distribution.add(part, value) ? undefined : REPEATED;
}
