// Needs Slurm's daemons and root, so it runs only where TEST_SLURM is set, as `.ci/run` does.
import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { userInfo } from 'node:os';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { families } from '../../bench/families.js';
import { count } from '../../src/index.js';
import { BIN, dimacs, HARD, scratch, valueIn } from '../support/command.js';

const { run, write, path, folder } = scratch();
const env = { ...process.env, SLURM_CONF: path('slurm.conf'), NODE: process.execPath, BIN, SCRATCH: folder };
const slurm = (command: string, ...args: string[]) =>
  execFileSync(command, args, { env, cwd: folder, encoding: 'utf8', stdio: 'pipe' }).trim();
const until = (check: () => void) => vi.waitFor(check, { timeout: 120_000, interval: 200 });
const daemons: ChildProcess[] = [];

beforeAll(() => (process.env.TEST_SLURM ? startCluster() : undefined), 150_000);
afterAll(() => Promise.all(daemons.map((daemon) => daemon.kill('SIGKILL') && once(daemon, 'exit'))));

async function freePorts() {
  const servers = [createServer(), createServer()].map((server) => server.listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  for (const server of servers) server.close();
  return ports;
}

async function startCluster() {
  const [controllerPort, nodePort] = await freePorts();
  for (const name of ['state', 'spool']) mkdirSync(path(name));
  write(
    'slurm.conf',
    `ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=${userInfo().username}
SlurmdUser=${userInfo().username}
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/pgid
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
StateSaveLocation=${path('state')}
SlurmdSpoolDir=${path('spool')}
SlurmctldPidFile=${path('slurmctld.pid')}
SlurmdPidFile=${path('slurmd.pid')}
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=node Default=YES State=UP
`,
  );
  daemons.push(
    spawn('slurmctld', ['-D'], { env, stdio: 'ignore' }),
    spawn('slurmd', ['-D', '-N', 'node'], { env, stdio: 'ignore' }),
  );
  await until(() => expect(slurm('sinfo', '--noheader', '--format=%T')).toBe('idle'));
}

test.skipIf(!process.env.TEST_SLURM)('a job array survives a killed job', async () => {
  const formula = families.random3Sat(60, 3, 2);
  const jobs = "my 'jobs' $HOME %a";
  run(['split', write('formula.cnf', dimacs(formula)), '--jobs', '4', '-o', jobs]);

  // Job 2 is held until it is killed, however fast the machine is.
  const wrapper =
    '#!/bin/sh\n[ "$3" = 2 ] && [ -e "$SCRATCH/hold" ] && touch "$SCRATCH/held" && sleep 600\nexec "$NODE" "$BIN" "$@"\n';
  writeFileSync(path('wrapper'), wrapper, { mode: 0o755 });
  write('hold', '');
  const array = slurm('sbatch', '--parsable', `--export=ALL,CHRONOCOUNT=${path('wrapper')}`, path(jobs, 'slurm.sh'));
  await until(() => expect(existsSync(path('held'))).toBe(true));
  slurm('scancel', `${array}_2`);
  await until(() => expect(slurm('squeue', '--noheader')).toBe(''));
  expect(run(['merge', jobs])).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/^(c o .*\n)+$/),
    stderr: expect.stringContaining(': 2 (missing)'),
  });

  expect(readFileSync(path(`chronocount-${array}.log`), 'utf8')).toContain('CANCELLED');

  const lost = slurm(
    'sbatch',
    '--parsable',
    '--array=2',
    '--export=ALL,CHRONOCOUNT_JOBS=moved',
    path(jobs, 'slurm.sh'),
  );
  await until(() => expect(readFileSync(path(`chronocount-${lost}.log`), 'utf8')).toContain('cd: moved'));

  rmSync(path('hold'));
  slurm('sbatch', /--array=\S+/.exec(run(['merge', jobs]).stderr)![0], path(jobs, 'slurm.sh'));
  await until(() => expect(slurm('squeue', '--noheader')).toBe(''));
  expect(valueIn(run(['merge', jobs]).stdout)).toBe(`${count(formula)}`);
});

test.skipIf(!process.env.TEST_SLURM)('the signal before the time limit saves the job in hand', async () => {
  run(['split', write('hard.cnf', dimacs(HARD)), '--jobs', '2', '-o', 'long']);
  expect(readFileSync(path('long/slurm.sh'), 'utf8')).toContain('#SBATCH --signal=B:TERM@');
  const array = slurm('sbatch', '--parsable', '--array=0', path('long/slurm.sh'), '--checkpoint-every', '1');
  await until(() => expect(existsSync(path('long/checkpoints/0/default'))).toBe(true));
  // As at the limit, only the batch shell gets it.
  slurm('scancel', '--batch', '--signal=TERM', `${array}_0`);
  await until(() => expect(slurm('squeue', '--noheader')).toBe(''));
  expect(readFileSync(path('long/logs/0.txt'), 'utf8')).toMatch(/^chronocount: stopped by SIGTERM$/m);
  expect(slurm('scontrol', 'show', 'job', `${array}_0`)).toContain('ExitCode=3:0');
});
