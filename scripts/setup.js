// Installs and builds what is missing. With --all, also what the project's own tests need. With --no-browsers,
// only the package itself. With --windows, what `npm run test:windows` needs.
// It runs first on a fresh clone, so it may import nothing but Node's modules.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';

const { env, platform } = process;
const isWindows = platform === 'win32';
const BUILD_INPUTS = ['scripts/build.js', 'tsconfig.base.json', 'package-lock.json', 'src'];
const CHROMIUM_PACKAGES = ['chromium', 'chromium-driver', 'chromium-headless-shell', 'fonts-liberation'];

function fail(message) {
  console.error(message);
  process.exit(1);
}

function run(command, ...args) {
  const line = [command, ...args].join(' ');
  console.log(`Set-up: ${line}`);
  const { status, error } = spawnSync(command === 'node' ? process.execPath : command, args, {
    stdio: 'inherit',
    shell: isWindows && command === 'npm',
    env: { ...env, DEBIAN_FRONTEND: 'noninteractive' },
  });
  if (status !== 0) fail(`Set-up failed at: ${line}${error ? `\n  ${error.message}` : ''}`);
}

function changedAt(file) {
  return statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

function isBuildStale() {
  // Folders count too, since deleting a file changes only its folder.
  const sources = readdirSync('src', { recursive: true }).map((name) => path.join('src', name));
  const builtAt = Math.min(changedAt('dist/index.d.ts'), changedAt('dist/engine.txt'));
  return [...BUILD_INPUTS, ...sources].some((file) => changedAt(file) > builtAt);
}

/** The same places as in src/session/programs.ts. */
function has(...programs) {
  const folders = [
    ...(env.PATH ?? '').split(path.delimiter),
    '/usr/local/bin',
    '/usr/bin',
    '/opt/homebrew/bin',
    '/snap/bin',
  ];
  return programs.some((program) =>
    path.isAbsolute(program)
      ? existsSync(program)
      : folders.some((folder) => folder && existsSync(path.join(folder, isWindows ? `${program}.exe` : program))),
  );
}

function hasChrome() {
  const under = (folders, files) =>
    folders.filter(Boolean).flatMap((folder) => files.map((file) => path.join(folder, file)));
  return has(
    ...['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser', 'chrome'],
    ...['chrome-headless-shell', 'chromium-headless-shell', '/opt/google/chrome/chrome', '/usr/lib/chromium/chromium'],
    ...under(
      ['/Applications', env.HOME && `${env.HOME}/Applications`],
      ['Google Chrome.app/Contents/MacOS/Google Chrome', 'Chromium.app/Contents/MacOS/Chromium'],
    ),
    ...under(
      [env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA],
      ['Google/Chrome/Application/chrome.exe', 'Chromium/Application/chrome.exe'],
    ),
  );
}

function hasJava17() {
  const { stderr } = spawnSync('java', ['-version'], { encoding: 'utf8' });
  return Number(/version "(\d+)/.exec(stderr ?? '')?.[1]) >= 17;
}

/** By their Debian names. */
function missingPackages(all) {
  if (!all) return hasChrome() && has('chromedriver') ? [] : CHROMIUM_PACKAGES;
  const present = {
    chromium: has('chromium'),
    'chromium-driver': has('chromedriver'),
    'chromium-headless-shell': has('chromium-headless-shell', 'chrome-headless-shell'),
    'fonts-liberation': platform !== 'linux' || existsSync('/usr/share/fonts/truetype'),
    'firefox-esr': has('firefox-esr', 'firefox'),
    'webkit2gtk-driver': has('WebKitWebDriver'),
    xvfb: has('Xvfb'),
    'default-jre-headless': hasJava17(),
  };
  return Object.keys(present).filter((name) => !present[name]);
}

function missingForWindows() {
  if (platform !== 'linux' || process.arch !== 'x64') fail('test:windows runs under Wine, on Linux for x64.');
  const packages = [...(has('wine') ? [] : ['wine', 'wine64']), ...(hasJava17() ? [] : ['default-jre-headless'])];
  return [...missingPackages(false), ...packages];
}

function install(packages, all) {
  const args = ['install', '-y', '--no-install-recommends', ...packages];
  if (existsSync('/etc/debian_version') && process.getuid?.() === 0) {
    run('apt-get', 'update');
    return run('apt-get', ...args);
  }
  const elsewhere = {
    darwin: 'brew install --cask google-chrome chromedriver',
    win32: 'winget install Google.Chrome Chromium.ChromeDriver',
  }[platform];
  if (elsewhere && !all) fail(`Chrome or chromedriver is missing. Run this, then try again:\n  ${elsewhere}`);
  fail(
    `Some programs are missing. On Debian, run this, then try again:\n  sudo apt-get update && sudo apt-get ${args.join(' ')}`,
  );
}

process.chdir(path.join(import.meta.dirname, '..'));
// Without scripts, since "prepare" would build, and the next line does that.
if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json'))
  run('npm', 'ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund');
if (isBuildStale()) run('node', 'scripts/build.js');
const all = process.argv.includes('--all');
const wanted = () => (process.argv.includes('--windows') ? missingForWindows() : missingPackages(all));
const missing = process.argv.includes('--no-browsers') ? [] : wanted();
if (missing.length > 0) install(missing, all);
