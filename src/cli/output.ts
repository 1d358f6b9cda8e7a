import { errorCode } from '../host/errors.js';

/** Resolves when the text has been written. A reader that has had enough, such as `head`, is no error. */
export function print(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error) => {
      if (error && errorCode(error) !== 'EPIPE') reject(error);
      else resolve();
    });
  });
}
