import { detached } from '../../host/large-file.js';
import type { Labels, Sample } from '../../metrics/family.js';
import { labelText } from '../../metrics/label-text.js';
import { parseLabels } from './lines.js';

/** As objects, many short labels take ten times the memory of their text, and one non-Latin letter doubles a value's. */
const MAX_UNPACKED_LENGTH = 100;

/** Its labels are parsed anew for each use. */
class PackedSample implements Sample {
  constructor(
    /** Their text in UTF-8, one character for each byte. */
    private readonly packed: string,
    readonly value: number,
    readonly suffix: Sample['suffix'],
  ) {}

  get labelText(): string {
    return Buffer.from(this.packed, 'latin1').toString();
  }

  get labels(): Labels {
    return parseLabels(this.labelText).labels;
  }
}

/** A sample to keep until its file changes. It takes little more memory than its line, and holds none of the file's text. */
export function storedSample(sample: Sample): { readonly sample: Sample; readonly labelsLength: number } {
  const text = labelText(sample.labels);
  const stored =
    text.length <= MAX_UNPACKED_LENGTH
      ? { ...sample, labels: detached(sample.labels) }
      : new PackedSample(Buffer.from(text).toString('latin1'), sample.value, sample.suffix);
  return { sample: stored, labelsLength: text.length };
}
