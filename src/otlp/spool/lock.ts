// An agent holds a directory by listening on a Unix socket in it. The kernel stops the listening when the process ends,
// however it ends. Unlike a process id or an abstract socket, that also holds between containers; unlike flock, it
// needs no native code.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, openSync, readdirSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { errorCode } from '../../host/errors.js';

const LOCK_NAME = /^lock-[0-9a-f]{12}$/;

/** A socket's path can be no longer than about 100 bytes, the name included. */
const MAX_DIRECTORY_BYTES = 80;

/** Gives the function that releases the directory. Throws where another agent has it. */
export async function lockDirectory(directory: string): Promise<() => void> {
  const descriptor = openSync(directory, 'r');
  const base = Buffer.byteLength(directory) > MAX_DIRECTORY_BYTES ? `/proc/self/fd/${descriptor}` : directory;
  const ownName = `lock-${randomBytes(6).toString('hex')}`;
  const server = createServer((socket) => socket.destroy()).unref();
  let isReleased = false;
  const release = (): void => {
    if (isReleased) return;
    isReleased = true;
    server.close();
    closeSync(descriptor);
  };
  try {
    // Listen first and look second: of two agents that start together, at least one then sees the other.
    await once(server.listen({ path: join(base, ownName), writableAll: true }), 'listening');
    server.on('error', () => undefined);
    for (const name of readdirSync(directory).filter((other) => LOCK_NAME.test(other) && other !== ownName)) {
      if (await isListening(join(base, name))) throw new Error('another agent is using it');
      rmSync(join(directory, name), { force: true });
    }
  } catch (error) {
    release();
    throw error;
  }
  return release;
}

async function isListening(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    return !['ECONNREFUSED', 'ENOENT', 'ENOTSOCK'].includes(errorCode(error) ?? '');
  } finally {
    socket.destroy();
  }
}
