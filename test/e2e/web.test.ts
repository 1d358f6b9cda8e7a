import { spawnSync } from 'node:child_process';
import { expect, it, onTestFinished } from 'vitest';
import { createAuthority } from '../support/certificates.js';
import { tempFolder } from '../support/fake-host.js';
import { AGENT_BIN, eventually, freePort, start } from '../support/processes.js';
import { scrapeJob, startPrometheus } from '../support/prometheus.js';
import { authority, hashOf, MUTUAL_TLS, webConfigFolder } from '../support/web-config.js';
import { ask } from '../support/web.js';

function startUntilTestEnds(command: string, args: string[]) {
  const running = start(command, args);
  onTestFinished(async () => void (await running.stop()));
  return running;
}

it('Prometheus scrapes with the right certificate and password, and with nothing less', async () => {
  const clients = {
    right: authority.client({ altNames: ['prometheus.example'] }),
    misnamed: authority.client({ altNames: ['other.example'] }),
    foreign: createAuthority().client({ altNames: ['prometheus.example'] }),
  };
  const { folder, flag } = webConfigFolder(
    {
      tls_server_config: { ...MUTUAL_TLS, client_allowed_sans: ['prometheus.example'] },
      basic_auth_users: { prometheus: hashOf('secret') },
    },
    Object.fromEntries(Object.entries(clients).map(([name, { cert, key }]) => [`${name}.pem`, cert + key])),
  );
  const port = await freePort();
  const agent = startUntilTestEnds(AGENT_BIN, [flag, `--web.listen-address=127.0.0.1:${port}`]);
  await eventually('the agent', () => agent.output().includes('msg=started'));

  const job = (name: string, client?: keyof typeof clients, password?: string) =>
    scrapeJob(name, [`127.0.0.1:${port}`], {
      scheme: 'https',
      tls_config: {
        ca_file: `${folder}/ca.crt`,
        ...(client && { cert_file: `${folder}/${client}.pem`, key_file: `${folder}/${client}.pem` }),
      },
      ...(password && { basic_auth: { username: 'prometheus', password } }),
    });
  const jobs = [
    job('right', 'right', 'secret'),
    job('wrong password', 'right', 'wrong'),
    job('no password', 'right'),
    job('misnamed certificate', 'misnamed', 'secret'),
    job('foreign certificate', 'foreign', 'secret'),
    job('no certificate', undefined, 'secret'),
  ];
  const prometheus = await startPrometheus({ scrape_configs: jobs });
  onTestFinished(() => prometheus.stop());
  await prometheus.queryEventually(`count(count_over_time(up[5m]) >= 2) == ${jobs.length}`);
  await prometheus.queryEventually('node_load1{job="right"}');
  expect(await prometheus.query('max_over_time(up{job!="right"}[5m]) > 0')).toEqual([]);

  for (const path of ['/', '/metrics', '/report', '/probe']) {
    expect(await ask({ port, path, ca: authority.cert, ...clients.right })).toMatchObject({ text: 'Unauthorized\n' });
  }
  expect(agent.output()).not.toMatch(/secret|\$2b\$/);
  expect(await agent.stop()).toBe(0);
});

it('serves on the TCP and Unix sockets that systemd passes', async () => {
  const [port, socketPath] = [await freePort(), `${tempFolder()}/agent.sock`];
  const sockets = [`--listen=127.0.0.1:${port}`, `--listen=${socketPath}`, `--setenv=PATH`];
  const flags = ['--web.systemd-socket', '--collector.ntp'];
  const activator = startUntilTestEnds('systemd-socket-activate', [...sockets, AGENT_BIN, ...flags]);
  await eventually('the sockets', () => activator.output().includes(socketPath));
  for (const place of [{ port }, { socketPath }]) {
    expect((await ask({ ...place, path: '/metrics?collect[]=loadavg&collect[]=ntp' })).text).toContain('\nnode_load1 ');
  }
  expect(activator.output().match(/msg=listening/g)).toHaveLength(2);
  expect(await activator.stop()).toBe(0);
});

it('exits with status 2 for a bad web config, and without the sockets that it was promised', () => {
  const run = (...args: string[]) => spawnSync(AGENT_BIN, args, { encoding: 'utf8', timeout: 60_000 });
  const { flag } = webConfigFolder({ basic_auth_users: { ann: 'plain' } });
  for (const command of [['check-config'], ['--web.listen-address=127.0.0.1:0']]) {
    expect(run(...command, flag)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('web.yml:2: user "ann"'),
    });
  }
  expect(run('--web.systemd-socket')).toMatchObject({ status: 2, stderr: expect.stringContaining('passed no socket') });
});
