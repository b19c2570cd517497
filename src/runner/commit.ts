import { execFile } from 'node:child_process';

/** The commit that the project's folder is at, or else the one that the CI server names. */
export function currentCommit(root: string): Promise<string | undefined> {
  const { GITHUB_SHA, GIT_COMMIT, CI_COMMIT_SHA } = process.env;
  return new Promise((resolve) =>
    execFile('git', ['rev-parse', 'HEAD'], { cwd: root, timeout: 5000 }, (error, output) =>
      resolve(error ? GITHUB_SHA || GIT_COMMIT || CI_COMMIT_SHA || undefined : output.trim()),
    ),
  );
}
