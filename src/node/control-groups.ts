import { fs } from './files.js';

/** Infinity where there is none. */
export interface GroupLimits {
  readonly bytes: number;
  /** Processor time over wall-clock time. */
  readonly cores: number;
}

type Read = (path: string) => string;

/** A file that is not there, as on any system but Linux, says nothing. */
export function readOrNothing(path: string): string {
  try {
    return fs.readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/**
 * The tightest limits on this process's control groups, in both versions. Those of all ancestors hold too, and Slurm and
 * systemd set theirs on one of them.
 */
export function controlGroupLimits(read: Read = readOrNothing): GroupLimits {
  const [groups, mounts] = ['cgroup', 'mountinfo'].map((name) => read(`/proc/self/${name}`).split('\n'));
  const foldersOf = (controller: string): string[] => lineage(controller, groups, mounts);
  const [bytes, cores] = [[Infinity], [Infinity]];
  for (const folder of foldersOf('')) {
    bytes.push(parseInt(read(`${folder}/memory.max`)), parseInt(read(`${folder}/memory.high`)));
    const [quota, period] = read(`${folder}/cpu.max`).split(' ').map(Number);
    cores.push(quota / period);
  }
  // In version 1 the kernel itself says what the ancestors allow, even those that a container cannot see.
  for (const folder of foldersOf('memory').slice(0, 1)) {
    bytes.push(parseInt(read(`${folder}/memory.limit_in_bytes`)));
    bytes.push(Number(/^hierarchical_memory_limit (\d+)$/m.exec(read(`${folder}/memory.stat`))?.[1]));
  }
  for (const folder of foldersOf('cpu')) {
    cores.push(parseInt(read(`${folder}/cpu.cfs_quota_us`)) / parseInt(read(`${folder}/cpu.cfs_period_us`)));
  }
  // No limit is written as "max", or as -1.
  const least = (limits: number[]): number => Math.min(...limits.filter((limit) => limit > 0));
  return { bytes: least(bytes), cores: least(cores) };
}

/** The folder of the process's group for a controller ('' in version 2), and those above it up to the mount point. */
function lineage(controller: string, groups: readonly string[], mounts: readonly string[]): string[] {
  const entries = groups.map((line) => /^\d+:([^:]*):(\/.*)$/.exec(line));
  const path = entries.find((entry) => entry?.[1].split(',').includes(controller))?.[2];
  for (const line of path === undefined ? [] : mounts) {
    const [before, after = ''] = line.split(' - ');
    const [type, , options = ''] = after.split(' ');
    if (controller === '' ? type !== 'cgroup2' : type !== 'cgroup' || !options.split(',').includes(controller))
      continue;
    // A container's mount may show only the part of the tree below its root.
    const [root, point] = before.split(' ').slice(3, 5).map(unescaped);
    const prefix = root === '/' ? root : `${root}/`;
    if (!`${path}/`.startsWith(prefix)) continue;
    const names = `${path}`.slice(prefix.length).split('/').filter(Boolean);
    if (names.includes('..')) continue;
    return Array.from({ length: names.length + 1 }, (_, up) => [point, ...names.slice(0, names.length - up)].join('/'));
  }
  return [];
}

function unescaped(field: string): string {
  return field.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));
}
