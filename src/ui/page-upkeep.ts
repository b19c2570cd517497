// The Pages view. `pages check` and `pages repair` load the user's code, so they run as processes of their own.
import path from 'node:path';
import type { Finding } from '../authoring/check/findings.js';
import { applyPatchFile, readPatchFile } from '../authoring/repair/patch-file.js';
import type { RunPlan } from '../config/settings.js';
import { redact } from '../log/secrets.js';
import { PageStore } from '../report/page-store/store.js';
import { ProcessGroup } from '../session/process-group.js';
import { messageOf } from '../support/errors.js';
import { packagePath } from '../support/package.js';
import type { PagesState, Store } from './state.js';

// For the command to end its browsers and Grid sessions.
const STOP_MS = 25_000;

export class PageUpkeep {
  readonly #running = new Set<ProcessGroup>();
  /** The report folder whose patch is shown. */
  #out?: string;

  constructor(
    private readonly store: Store,
    private readonly plan: () => RunPlan,
  ) {}

  async check(): Promise<void> {
    if (this.store.state.pages.isChecking) return;
    this.#set({ isChecking: true, patch: this.#shownPatch() });
    const { root, variants, flags: { config, job } = {} } = this.plan();
    // The check uses one browser, so it refuses a job that has several variants.
    const flags = { config, job: variants.length === 1 ? job : undefined };
    const { stdout, stderr } = await this.#selenaut(['check', '--json'], flags);
    try {
      // A page object's file may print as it loads.
      const json = stdout.slice(stdout.lastIndexOf('{\n  "version"'));
      const { fields, problems } = JSON.parse(json) as { fields: Finding[]; problems: string[] };
      const users = usersOfFields(root);
      const withTests = fields.map((each) => ({ ...each, tests: [...(users.get(each.field) ?? [])] }));
      this.#set({ isChecking: false, fields: withTests, problems });
    } catch (error) {
      this.#set({ isChecking: false, fields: [], problems: [stderr.trim() || messageOf(error)] });
    }
  }

  /** Of the run whose reports are in `out`. */
  async repair(out: string, stopped: Promise<void>): Promise<void> {
    this.#set({ repairOutput: '', patch: undefined });
    const { stdout, stderr, hasFailed } = await this.#selenaut(['repair'], { ...this.plan().flags, out }, stopped);
    this.#out = out;
    // The view has a button in place of that advice.
    const said = stdout.replace(/^Wrote .*git apply .*$/m, '').trim();
    this.#set({ repairOutput: hasFailed ? `${said}\n${stderr}`.trim() : said, patch: this.#shownPatch() });
  }

  /** Only if it is still the patch that the user has read. */
  async apply(read: string): Promise<void> {
    const { root, out } = this.plan();
    try {
      if (read !== this.#shownPatch()) throw new Error('The patch or its files have changed. Repair again.');
      const files = await applyPatchFile(this.#out ?? out, root);
      this.#set({ repairOutput: `Applied the patch to ${files.join(', ')}.` });
    } catch (error) {
      this.#set({ repairOutput: messageOf(error) });
    }
    await this.check();
  }

  async close(): Promise<void> {
    await Promise.all([...this.#running].map((group) => group.stop()));
  }

  #shownPatch(): string | undefined {
    const { root, out } = this.plan();
    const patch = readPatchFile(this.#out ?? out, root);
    return patch && redact(patch);
  }

  #set(pages: PagesState): void {
    this.store.set({ pages: { ...this.store.state.pages, ...pages } });
  }

  async #selenaut(args: string[], flags: Record<string, string | undefined>, stopped?: Promise<void>) {
    const given = Object.entries(flags).flatMap(([name, value]) => (value === undefined ? [] : `--${name}=${value}`));
    const command = [path.join(packagePath('bin'), 'selenaut.js'), 'pages', ...args, ...given];
    const group = new ProcessGroup(process.execPath, command, { cwd: this.plan().root, graceMs: STOP_MS });
    this.#running.add(group);
    void stopped?.then(() => group.stop());
    const [stdout, stderr] = await Promise.all(
      [group.child.stdout!, group.child.stderr!].map(async (stream) =>
        Buffer.concat(await stream.toArray()).toString(),
      ),
    );
    const hasFailed = (await group.exited) === 'exit code 2';
    await group.stop();
    this.#running.delete(group);
    return { stdout: stdout!, stderr: stderr!, hasFailed };
  }
}

function usersOfFields(root: string): Map<string, Set<string>> {
  const users = new Map<string, Set<string>>();
  for (const { test, uses } of new PageStore(root).records())
    for (const field of uses.flatMap(({ owned }) => owned)) users.set(field, (users.get(field) ?? new Set()).add(test));
  return users;
}
