// `npm run guest`: boots the tests' server guest, and runs each line that is typed in it, as root.
import { createInterface } from 'node:readline';
import { bootServer } from '../test/support/guest/server.js';

const guest = await bootServer({ guestPorts: [9100] });
console.log(`What you put into ${guest.folder}/share is in /share. Port 9100 is ${guest.url(9100)}. Ctrl-D ends it.`);
const lines = createInterface({ input: process.stdin, output: process.stdout, prompt: 'guest# ' });
lines.prompt();
for await (const line of lines) {
  const { stdout, stderr } = await guest.attempt(line);
  process.stdout.write(`${stdout}${stderr}guest# `);
}
await guest.stop();
