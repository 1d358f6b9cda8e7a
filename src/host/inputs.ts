/** Comparing gives the event loop no turn. Work that reads more files than this is simply done again. */
const MAX_FILES = 2000;

type Check = () => boolean;

/**
 * All that a piece of work learned from the host. Where every part of it reads the same again, doing the work again
 * would give the same result.
 */
export class Inputs {
  private readonly paths: string[] = [];
  private readonly texts: (string | undefined)[] = [];
  private readonly checks: Check[] = [];
  private readonly deviceChecks: Check[] = [];
  private validUntilMillis = Infinity;
  /** Work that shows no input at all has one that is not recorded, such as the clock. */
  private state: 'none' | 'recorded' | 'unrepeatable' = 'none';

  /** `epoch` is that of `FileTable` when the work began. */
  constructor(private epoch: number) {}

  addFile(path: string, text: string | undefined): void {
    if (this.paths.length === MAX_FILES) this.addUnrepeatable();
    if (!this.note()) return;
    this.paths.push(path);
    this.texts.push(text);
  }

  addCheck(isStillSo: Check): void {
    if (this.note()) this.checks.push(isStillSo);
  }

  /** Something that holds until a device comes or goes. It is checked only when a new epoch has begun. */
  addDeviceCheck(isStillSo: Check): void {
    if (this.note()) this.deviceChecks.push(isStillSo);
  }

  /** Something that is not looked at again before this time, on the monotonic clock. */
  addExpiry(atMillis: number): void {
    if (this.note()) this.validUntilMillis = Math.min(this.validUntilMillis, atMillis);
  }

  /** Something that is as dear to compare as to read, or that cannot be compared. */
  addUnrepeatable(): void {
    this.state = 'unrepeatable';
  }

  addAll(other: Inputs): void {
    if (other.state !== 'recorded') this.addUnrepeatable();
    if (this.state === 'unrepeatable') return;
    this.addExpiry(other.validUntilMillis);
    other.paths.forEach((path, index) => this.addFile(path, other.texts[index]));
    for (const check of other.checks) this.addCheck(check);
    for (const check of other.deviceChecks) this.addDeviceCheck(check);
  }

  areUnchanged(nowMillis: number, epoch: number, reader: { read(path: string): string | undefined }): boolean {
    if (this.state !== 'recorded' || nowMillis >= this.validUntilMillis) return false;
    const { paths, texts, checks } = this;
    for (let index = 0; index < paths.length; index++)
      if (reader.read(paths[index] ?? '') !== texts[index]) return false;
    if (epoch !== this.epoch && !this.deviceChecks.every(holds)) return false;
    this.epoch = epoch;
    return checks.length === 0 || checks.every(holds);
  }

  private note(): boolean {
    if (this.state === 'none') this.state = 'recorded';
    return this.state === 'recorded';
  }
}

function holds(check: Check): boolean {
  return check();
}
