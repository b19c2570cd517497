// For a `require` that cannot load ES modules, such as Jest's. Node's own can, and is reached outside the test's context.
const nodeProcess = require('node:vm').runInThisContext('process');
const selenaut = nodeProcess.getBuiltinModule('node:module').createRequire(__filename)('../dist/index.js');

/** Jest gives each file a copy of the environment. The configuration reads the test's variables, and .env adds to them. */
async function launch(options) {
  Object.assign(nodeProcess.env, process.env);
  const launched = await selenaut.launch(options);
  Object.assign(process.env, { ...nodeProcess.env, ...process.env });
  return launched;
}

module.exports = { ...selenaut, launch };
