// Prints what a built package offers at run time. It has a process of its own, since loading it changes Chai and Mocha.
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const [root, classFiles] = [process.argv[2], JSON.parse(process.argv[3])];
const require = createRequire(path.join(root, 'package.json'));
const load = (name) => import(pathToFileURL(require.resolve(name)));
const { name, exports, bin } = require('./package.json');

const { Assertion } = await load('chai');
const chaisOwn = Object.getOwnPropertyNames(Assertion.prototype);
const offers = Object.keys(bin).map((program) => `the program ${program}`);
const classes = {};

for (const subpath of Object.keys(exports)) {
  const entry = path.posix.join(name, subpath);
  const loaded = subpath.endsWith('.json') ? require(entry) : await load(entry);
  offers.push(`the entry point ${entry}`);
  if (subpath.endsWith('.json')) continue;
  for (const [key, value] of Object.entries(loaded)) {
    offers.push(`the ${typeof value} ${key} of ${entry}`);
    if (String(value).startsWith('class ')) classes[key] = describeClass(value);
  }
  for (const kind of ['locators', 'commands'])
    offers.push(...Object.keys(loaded.default?.[kind] ?? {}).map((key) => `${key} among the ${kind} of ${entry}`));
}

// Those that are exported as types only. By now the features have added their members.
for (const [key, file] of Object.entries(classFiles))
  classes[key] ??= describeClass((await load(file.replace(/\.d\.ts$/, '.js')))[key]);

for (const key of Object.getOwnPropertyNames(Assertion.prototype))
  if (!chaisOwn.includes(key)) offers.push(`the assertion ${key}`);
for (const key of Object.keys((await load('mocha')).default.interfaces))
  if (key === name) offers.push(`the Mocha interface ${key}`);

console.log(JSON.stringify({ offers, classes }));

function describeClass(type) {
  const found = { members: [], statics: [], sources: [] };
  for (let each = type; each !== Function.prototype && each !== Error; each = Object.getPrototypeOf(each)) {
    found.members.push(...Object.getOwnPropertyNames(each.prototype));
    found.statics.push(...Object.getOwnPropertyNames(each));
    found.sources.push(String(each));
  }
  return found;
}
