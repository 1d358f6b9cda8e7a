import { errorMessage } from '../text/quote.js';

/** Bad flags or configuration: one line for the operator, and exit status 2. */
export class UsageError extends Error {}

/** Runs `parse`, and turns whatever it throws into a usage error that starts with `origin`, such as `file.yml:3`. */
export function blaming<T>(origin: string | undefined, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw new UsageError(`${origin === undefined ? '' : `${origin}: `}${errorMessage(error)}`, { cause: error });
  }
}
