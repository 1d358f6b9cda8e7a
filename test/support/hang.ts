import { onTestFinished, vi } from 'vitest';
import { KeptFile } from '../../src/host/kept-file.js';

const HANGS = 'hangs\n';

/** The content for a file whose slow read does not return until the test ends. */
export function hangingFile(): string {
  let release = (): void => undefined;
  const released = new Promise<undefined>((resolve) => (release = () => resolve(undefined)));
  const spy = vi.spyOn(KeptFile.prototype, 'readInThread').mockImplementation(async function (this: KeptFile) {
    const text = this.read();
    return text === HANGS ? released : text;
  });
  onTestFinished(() => {
    spy.mockRestore();
    release();
  });
  return HANGS;
}
