// Packs the VS Code extension with vsce, and prints all that it says. Argument: the file to write.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** @param {string} relative */
const pathOf = relative => fileURLToPath(new URL(relative, import.meta.url));
const script = pathOf('../../node_modules/@vscode/vsce/vsce');
const vsce = spawnSync(process.execPath, [script, 'package', '-o', process.argv[2]], {
    cwd: pathOf('../../editors/vscode'),
    encoding: 'utf8',
});
console.log(vsce.stdout + vsce.stderr);
process.exitCode = vsce.status ?? 1;
