/** Well above the kernel's largest NR_CPUS, 8,192. It keeps a damaged range from filling memory. */
const MAX_CPUS = 65_536;

/** `0-3,8` to ascending numbers. */
export function parseCpuList(text: string): number[] | undefined {
  const cpus: number[] = [];
  for (const range of text === '' ? [] : text.split(',')) {
    const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(range) ?? [];
    const isValid = Number(first) > (cpus.at(-1) ?? -1) && Number(first) <= Number(last) && Number(last) < MAX_CPUS;
    if (!isValid) return undefined;
    for (let cpu = Number(first); cpu <= Number(last); cpu++) cpus.push(cpu);
  }
  return cpus;
}

/** A hexadecimal bit mask, `00000000,0000010f`, to ascending numbers. */
export function parseCpuMask(text: string): number[] | undefined {
  if (!/^[\da-f,]+$/i.test(text) || text.length > MAX_CPUS) return undefined;
  const digits = text.replaceAll(',', '');
  const cpus: number[] = [];
  for (let position = 0; position < digits.length; position++) {
    const bits = parseInt(digits.charAt(digits.length - 1 - position), 16);
    for (let bit = 0; bits >> bit > 0; bit++) if ((bits >> bit) & 1) cpus.push(position * 4 + bit);
  }
  return cpus;
}
