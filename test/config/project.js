import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect } from 'chai';
import { loadPlan } from '../../src/config/load.js';
import { SetupError } from '../../src/support/errors.js';

/** Gives each test of the enclosing suite an empty project folder and an empty environment. */
export function useProject() {
  let environment;
  const project = {
    root: '',
    path: (...parts) => path.join(project.root, ...parts),
    write(name, content) {
      mkdirSync(path.dirname(project.path(name)), { recursive: true });
      writeFileSync(project.path(name), content);
    },
    /** `config` is an object, or the file's own text or bytes. */
    plan(config, flags = {}) {
      const raw = typeof config === 'string' || Buffer.isBuffer(config);
      if (config !== undefined) project.write('config/selenaut.json', raw ? config : JSON.stringify(config));
      return loadPlan(flags, project.root);
    },
    settings: (config, flags) => project.plan(config, flags).variants[0].settings,
    labels: (config, flags) => project.plan(config, flags).variants.map(({ label }) => label),
    /** The message of the `SetupError` that loading must throw. */
    fault(config, flags) {
      try {
        project.plan(config, flags);
      } catch (error) {
        if (error instanceof SetupError) return error.message;
        throw error;
      }
      return expect.fail('The configuration was accepted.');
    },
  };

  beforeEach(() => {
    project.root = mkdtempSync(path.join(tmpdir(), 'selenaut-config-'));
    environment = process.env;
    process.env = {};
  });
  afterEach(() => {
    process.env = environment;
    rmSync(project.root, { recursive: true });
  });
  return project;
}
