// An agent holds a directory by listening on a Unix socket in it. The kernel stops the listening when the process ends,
// however it ends. Unlike a process id or an abstract socket, that also holds between containers; unlike flock, it
// needs no native code.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { open, opendir, rm } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { errorCode } from '../../host/errors.js';

const LOCK_NAME = /^lock-[0-9a-f]{12}$/;

/** A socket's path can be no longer than about 100 bytes, the name included. */
const MAX_DIRECTORY_BYTES = 80;

/** Gives the function that releases the directory. Throws where another agent has it. */
export async function lockDirectory(directory: string): Promise<() => Promise<void>> {
  const handle = await open(directory, 'r');
  const base = Buffer.byteLength(directory) > MAX_DIRECTORY_BYTES ? `/proc/self/fd/${handle.fd}` : directory;
  const ownName = `lock-${randomBytes(6).toString('hex')}`;
  const server = createServer((socket) => socket.destroy()).unref();
  const release = async (): Promise<void> => {
    // Closing deletes the socket too, but on the event loop. So it comes only after the disk has answered.
    await rm(join(base, ownName), { force: true }).catch(() => undefined);
    server.close();
    await handle.close();
  };
  try {
    // Listen first and look second: of two agents that start together, at least one then sees the other.
    await once(server.listen({ path: join(base, ownName), writableAll: true }), 'listening');
    server.on('error', () => undefined);
    for await (const { name } of await opendir(directory, { bufferSize: 256 })) {
      if (!LOCK_NAME.test(name) || name === ownName) continue;
      if (await isListening(join(base, name))) throw new Error('another agent is using it');
      await rm(join(directory, name), { force: true });
    }
  } catch (error) {
    await release();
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
