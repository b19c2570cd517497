// Selenium Manager is the last resort for a driver, because it downloads.
import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { BrowserName } from '../config/settings.js';

const LONGEST_MS = 120_000;

interface Answer {
  logs?: { level?: string; message?: string }[];
  result?: { message?: string; driver_path?: string };
}

/** The driver's path, or why there is none. */
export function askSeleniumManager(name: BrowserName, binary: string): Promise<{ driver?: string; reason?: string }> {
  const args = ['--browser', name, '--browser-path', binary, '--avoid-stats', '--avoid-browser-download'];
  return new Promise((resolve) =>
    execFile(managerProgram(), [...args, '--output', 'json'], { timeout: LONGEST_MS }, (error, stdout, stderr) => {
      const { result, logs } = parse(stdout);
      if (!error && result?.driver_path) return resolve({ driver: result.driver_path });
      const logged = logs?.findLast(({ level }) => level === 'ERROR' || level === 'WARN')?.message;
      const ending = error?.killed ? `no answer in ${LONGEST_MS / 1000} s` : error?.message;
      const reason = result?.message || logged || stderr.trim() || ending || 'it named no driver';
      // It may quote a proxy's URL.
      resolve({ reason: reason.replace(/\/\/[^\s/]*@/g, '//').slice(0, 1000) });
    }),
  );
}

function managerProgram(): string {
  const file = { darwin: 'macos/selenium-manager', win32: 'windows/selenium-manager.exe' }[process.platform as string];
  const seleniumRoot = path.dirname(createRequire(import.meta.url).resolve('selenium-webdriver'));
  return process.env.SE_MANAGER_PATH ?? path.join(seleniumRoot, 'bin', file ?? 'linux/selenium-manager');
}

function parse(output: string): Answer {
  try {
    return (JSON.parse(output) as Answer | null) ?? {};
  } catch {
    return {};
  }
}
