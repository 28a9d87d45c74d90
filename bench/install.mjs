// Installs the peers, which have their own package.json so that they stay out of the main install.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const here = (path) => new URL(path, import.meta.url);
const npm = (command) => execSync(`npm ${command} --silent`, { cwd: here('.'), stdio: 'inherit' });

export function installPeers() {
  // `npm ci` would refuse the lock file, which lacks Polars' binaries for some platforms.
  if (!existsSync(here('node_modules/parquet-wasm'))) npm('install --no-save');
  // On Node 20 npm skips Polars' binary, which works there, unless it is named.
  const { optionalDependencies, version } = JSON.parse(
    readFileSync(here('node_modules/nodejs-polars/package.json'), 'utf8'),
  );
  const binary = Object.keys(optionalDependencies).find(
    (name) => name.includes(`${process.platform}-${process.arch}`) && !name.endsWith('musl'),
  );
  if (!existsSync(here(`node_modules/${binary}`))) npm(`install --no-save ${binary}@${version}`);
}
