import { expect, test } from 'vitest';
import { controlGroupLimits } from '../../src/node/control-groups.js';

const V2 = '30 24 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n';
const V1 = (root: string) =>
  `31 30 0:27 ${root} /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset
32 30 0:28 ${root} /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct
33 30 0:29 ${root} /sys/fs/cgroup/my\\040memory rw - cgroup cgroup rw,memory\n`;

function limits(cgroup: string, mountinfo: string, files: Record<string, string>) {
  const all: Record<string, string> = { ...files, '/proc/self/cgroup': cgroup, '/proc/self/mountinfo': mountinfo };
  return controlGroupLimits((path) => all[path.replace('/sys/fs/cgroup/', '')] ?? '');
}

test('version 2: the tightest limit of any ancestor holds', () => {
  const files = {
    'slurm/job/step/memory.max': 'max\n',
    'slurm/job/step/cpu.max': 'max 100000\n',
    'slurm/job/memory.max': '8000\n',
    'slurm/job/cpu.max': '250000 100000\n',
    'slurm/memory.max': '9000\n',
    'other/memory.max': '1\n',
  };
  expect(limits('0::/slurm/job/step\n', V2, files)).toEqual({ bytes: 8000, cores: 2.5 });
  expect(limits('0::/slurm/job/step\n', V2, { ...files, 'slurm/memory.high': '7000\n' }).bytes).toBe(7000);
  expect(limits('0::/\n', V2, { 'memory.max': '500\n' })).toEqual({ bytes: 500, cores: Infinity });
});

test('version 1, on the host and in a container that sees only its own part', () => {
  const groups = '5:cpuset:/\n4:memory:/job/step\n2:cpu,cpuacct:/job/step\n0::/\n';
  const files = (job: string) => ({
    [`my memory/${job}step/memory.limit_in_bytes`]: '9223372036854771712\n',
    [`my memory/${job}step/memory.stat`]: 'cache 0\nhierarchical_memory_limit 4096\nhierarchical_memsw_limit 1\n',
    [`cpu,cpuacct/${job}step/cpu.cfs_quota_us`]: '-1\n',
    [`cpu,cpuacct/${job}step/cpu.cfs_period_us`]: '100000\n',
    [`cpu,cpuacct/${job}cpu.cfs_quota_us`]: '50000\n',
    [`cpu,cpuacct/${job}cpu.cfs_period_us`]: '100000\n',
  });
  expect(limits(groups, V1('/'), files('job/'))).toEqual({ bytes: 4096, cores: 0.5 });
  expect(limits(groups, V1('/job'), files(''))).toEqual({ bytes: 4096, cores: 0.5 });
});

test('no control groups, no limits', () => {
  expect(limits('', '', {})).toEqual({ bytes: Infinity, cores: Infinity });
});
