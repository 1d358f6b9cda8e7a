import { bytesToText } from './bytes.js';

/** Paths in procfs tables spell white space and backslashes as `\040`. In fstab, any byte may be spelled so. */
export function unescapeOctal(text: string): string {
  // A run at a time, because a character outside ASCII takes several bytes.
  return text.replace(/(?:\\[0-3][0-7]{2}){1,4096}/g, (run) => {
    const octals = run.slice(1).split('\\');
    return bytesToText(Buffer.from(octals.map((octal) => parseInt(octal, 8))));
  });
}
