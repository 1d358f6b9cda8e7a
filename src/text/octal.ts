/** Paths in procfs tables spell white space and backslashes as `\040`. */
export function unescapeOctal(text: string): string {
  return text.replace(/\\([01][0-7]{2})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));
}
