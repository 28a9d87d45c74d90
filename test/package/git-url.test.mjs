import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, test } from 'vitest';
import { expectToRunInNode, install, run, temporaryFolder } from './project.mjs';

const [repository, project] = [temporaryFolder(), temporaryFolder()];

/** The files as they are now, committed or not, and nothing that is built. */
async function commitCopy() {
  const { stdout } = await run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of stdout.split('\0').filter(existsSync)) cpSync(file, join(repository, file));
  const git = (...args) => run(repository, 'git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args);
  await git('init');
  await git('add', '--all');
  await git('commit', '--quiet', '--no-gpg-sign', '--message', 'Copy');
}

beforeAll(async () => {
  await commitCopy();
  await install(project, `git+${pathToFileURL(repository)}`);
});

test('from a git URL, the API and the command run a threaded pipeline with a time zone', () =>
  expectToRunInNode(project));
