// Preloaded into a command, which is killed just before its rename number CUT_AT_RENAME.
const { process } = globalThis;
const fs = module.require('node:fs');
const { renameSync } = fs;
let renames = 0;

fs.renameSync = (from, to) => {
  if (++renames === Number(process.env.CUT_AT_RENAME)) process.kill(process.pid, 'SIGKILL');
  renameSync(from, to);
};
module.require('node:module').syncBuiltinESMExports();
