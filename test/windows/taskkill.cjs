// Stands in for `taskkill /pid N /t /f`, since the taskkill of Wine 8 has no /t. Like the real one, it refuses a process
// that has ended, and finds the others through their parents.
const { execFileSync } = process.getBuiltinModule('node:child_process');
const fs = process.getBuiltinModule('node:fs');

// Into a file, since the desktop that Wine starts for wmic would keep a pipe open.
const file = `C:\\processes-${process.pid}.txt`;
const output = fs.openSync(file, 'w');
execFileSync('wmic', ['process', 'get', 'ParentProcessId,ProcessId'], { stdio: ['ignore', output, 'ignore'] });
const table = fs.readFileSync(file, 'utf16le');
const rows = [...table.matchAll(/^(\d+) +(\d+)/gm)].map((row) => ({ parent: Number(row[1]), pid: Number(row[2]) }));
const tree = (pid) => [pid, ...rows.filter(({ parent }) => parent === pid).flatMap((row) => tree(row.pid))];

const root = Number(process.argv[2]);
if (!rows.some(({ pid }) => pid === root)) process.exit(128);
for (const pid of tree(root)) {
  try {
    process.kill(pid);
  } catch {
    // It went with its parent.
  }
}
