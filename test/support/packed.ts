import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './command.js';

/** Packs the package and unpacks it in the folder. It packs a copy without scripts, since other tests are using the build. */
export function unpackInto(folder: string) {
  const manifest = JSON.parse(readFileSync(`${ROOT}package.json`, 'utf8'));
  for (const name of manifest.files) cpSync(ROOT + name, join(folder, 'copy', name), { recursive: true });
  writeFileSync(join(folder, 'copy/package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  const tarball = execFileSync('npm', ['pack', '--silent', './copy'], { cwd: folder, encoding: 'utf8' }).trim();
  execFileSync('tar', ['-xzf', tarball], { cwd: folder });
  symlinkSync(`${ROOT}node_modules`, join(folder, 'node_modules'), 'junction');
  return join(folder, 'package', manifest.bin.chronocount);
}

export async function startPlayground(command: string, ...words: string[]) {
  const child = spawn(process.execPath, [command, 'playground', ...words]);
  const [line] = await once(child.stdout, 'data');
  return { child, url: `${line}`.trim() };
}
