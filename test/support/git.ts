import { execFileSync } from 'node:child_process';
import { newFolder, write } from './files.js';

export function newRepository() {
  const folder = newFolder();
  const git = (args, time = '2021-01-01T00:00:00Z') =>
    execFileSync(
      'git',
      ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false', ...args],
      {
        cwd: folder,
        encoding: 'utf8',
        stdio: 'pipe',
        env: { ...process.env, GIT_COMMITTER_DATE: time },
      },
    );
  git(['init', '-b', 'main']);
  const commit = (time, files) => {
    for (const [name, content] of Object.entries(files)) write(name, content, folder);
    git(['add', '-A']);
    git(['commit', '-m', 'Update'], time);
  };
  return { folder, git, commit };
}
