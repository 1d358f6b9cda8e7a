import { getRounds, hashSync } from 'bcryptjs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { textReply } from '../../../src/server/route.js';
import { BcryptThread } from '../../../src/server/web-config/bcrypt-thread.js';
import {
  hashesToTry,
  MAX_WAITING_CHECKS,
  MAX_WAITING_CHECKS_PER_CLIENT,
  Passwords,
} from '../../../src/server/web-config/passwords.js';
import { hashOf, webConfigFolder } from '../../support/web-config.js';
import { startWebServer } from '../../support/web.js';

const USERS = { ann: hashOf('secret'), zoë: hashOf('pä:ss').replace('$2b$', '$2y$') };

async function startWithUsers() {
  const config = webConfigFolder({ basic_auth_users: USERS });
  const web = await startWebServer([config.flag], { routes: { '/': () => textReply(200, 'host data') } });
  return {
    ...web,
    ...config,
    status: async (auth?: string, path = '/metrics') => (await web.get(path, { auth })).status,
  };
}

describe('basic auth', () => {
  it('lets in only a user with their own password', async () => {
    const { status } = await startWithUsers();
    for (const auth of ['ann:secret', 'zoë:pä:ss', 'ann:secret']) expect(await status(auth)).toBe(200);
    for (const auth of [undefined, 'ann:Secret', 'ann:', 'ann', 'zoë:secret', 'bob:secret', ':', 'constructor:x']) {
      expect(await status(auth)).toBe(401);
    }
  });

  it('guards every path but the health checks', async () => {
    const { status, get } = await startWithUsers();
    for (const path of ['/', '/missing', '/metrics?/-/healthy', '/-/healthy/../../metrics']) {
      expect(await status(undefined, path)).toBe(401);
    }
    expect([await status(undefined, '/-/healthy'), await status(undefined, '/-/ready')]).toEqual([200, 200]);
    expect((await get('/')).headers['www-authenticate']).toMatch(/^Basic /);
  });

  it('follows a changed password and a removed user at once', async () => {
    const { status, rewrite } = await startWithUsers();
    expect([await status('ann:secret'), await status('zoë:pä:ss')]).toEqual([200, 200]);
    rewrite({ basic_auth_users: { ann: hashOf('new') } });
    expect([await status('ann:secret'), await status('zoë:pä:ss'), await status('ann:new')]).toEqual([401, 401, 200]);
  });

  it.each([null, '', 'basic_auth_users:\n', 'basic_auth_users:\n  ann: $2b$04$abc'])(
    'refuses everyone while the file is %j, and recovers',
    async (broken) => {
      const { status, write, rewrite, logs } = await startWithUsers();
      write({ 'web.yml': broken });
      expect([await status(), await status('ann:secret'), await status(undefined, '/-/ready')]).toEqual([
        500, 500, 500,
      ]);
      expect(await status(undefined, '/-/healthy')).toBe(200);
      expect(logs.filter((line) => line.includes('level=ERROR'))).toHaveLength(1);
      rewrite({ basic_auth_users: USERS });
      expect([await status(), await status('ann:secret')]).toEqual([401, 200]);
    },
  );
});

describe('checking passwords', () => {
  function checker() {
    const passwords = new Passwords();
    onTestFinished(() => passwords.close());
    return (auth: string, client = 'a') =>
      passwords.check(new Map(Object.entries(USERS)), `Basic ${btoa(auth)}`, client);
  }

  it('hashes a right password once, however often and from wherever it comes', async () => {
    const findMatch = vi.spyOn(BcryptThread.prototype, 'findMatch');
    onTestFinished(() => findMatch.mockRestore());
    const check = checker();
    const verdicts = await Promise.all(Array.from({ length: 100 }, () => check('ann:secret')));
    expect(new Set([...verdicts, await check('ann:secret', 'b')])).toEqual(new Set(['accepted']));
    expect(findMatch).toHaveBeenCalledTimes(1);
  });

  it("bounds one client's wrong passwords, and leaves room for other clients", async () => {
    const check = checker();
    const wrong = Array.from({ length: 50 }, (_, index) => check(`ann:${index}`));
    expect(await check('ann:secret', 'b')).toBe('accepted');
    const refused = (await Promise.all(wrong)).filter((verdict) => verdict !== 'busy');
    expect(refused).toEqual(Array(MAX_WAITING_CHECKS_PER_CLIENT).fill('refused'));
  });

  it('lets a known password past a full queue', async () => {
    const check = checker();
    await check('ann:secret');
    const wrong = Array.from({ length: MAX_WAITING_CHECKS }, (_, index) => check(`bob:${index}`, `client ${index}`));
    expect(await Promise.all([check('ann:wrong'), check('ann:secret')])).toEqual(['busy', 'accepted']);
    await Promise.all(wrong);
  });

  it('does the same work for a cheap hash, a dear hash and an unknown user', () => {
    const users = new Map(Object.entries({ cheap: hashSync('a', 4), dear: hashSync('b', 7) }));
    for (const user of ['cheap', 'dear', 'unknown']) {
      const hashes = hashesToTry(users, user);
      expect(hashes.map((hash) => hash.length)).toEqual(hashes.map(() => 60));
      expect(hashes.reduce((work, hash) => work + 2 ** getRounds(hash), 0)).toBe(2 ** 7);
    }
  });
});
