// Each file that Node loads costs a millisecond or so at start, so some packages are bundled.
import { readFileSync } from 'node:fs';

const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const LICENCES = [
  'apache-arrow/NOTICE.txt',
  'apache-arrow/LICENSE.txt',
  'fastest-levenshtein/LICENSE.md',
  'flatbuffers/LICENSE',
  'json-with-bigint/LICENSE',
  'tslib/LICENSE.txt',
];

/** esbuild's options for bundling just these of the packages, with what they need. */
export function bundling(...packages) {
  const external = Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !packages.includes(name));
  return { packages: 'bundle', external, mainFields: ['module', 'main'] };
}

export const bundledLicences = () =>
  LICENCES.map((file) => `${file}\n\n${readFileSync(`node_modules/${file}`, 'utf8')}`).join('\n\n');
