// Finds the mn102 command. It is started without a shell, so on Windows it must be the .exe itself.

const fs = require('node:fs');
const { posix, win32 } = require('node:path');

/** @typedef {{platform: string, env: Record<string, string | undefined>, home: string}} Host */

/**
 * The paths at which the command may be, in the order to try them.
 * @param {string} setting The value of mn102.path: a file, its folder, or empty.
 * @param {Host} host
 */
function commandPaths(setting, { platform, env, home }) {
    const isWindows = platform === 'win32';
    const path = isWindows ? win32 : posix;
    const suffix = isWindows ? '.exe' : '';
    const name = `mn102${suffix}`;

    // Explorer's "Copy as path" adds quotes, and entries of a Windows PATH may have them too.
    const unquoted = (/** @type {string} */ text) => text.trim().replace(/^"(.*)"$/, '$1');
    const given = unquoted(setting).replace(/^~(?=[\\/])/, () => home);
    if (path.isAbsolute(given)) return [...new Set([given, given + suffix, path.join(given, name)])];
    if (given !== '' && given !== 'mn102' && given !== name) return [];

    // An editor that is started from the desktop often lacks the PATH entry of the .NET tools.
    const folders = [...(env.PATH ?? env.Path ?? '').split(path.delimiter), path.join(home, '.dotnet', 'tools')];

    // A relative entry would let the folder that is open supply the command.
    return folders
        .map(unquoted)
        .filter(folder => path.isAbsolute(folder))
        .map(folder => path.join(folder, name));
}

/** @param {string} path */
function isExecutable(path) {
    try {
        fs.accessSync(path, fs.constants.X_OK);
        return fs.statSync(path).isFile();
    } catch {
        return false;
    }
}

/**
 * @param {string} setting
 * @param {Host} host
 * @throws {Error} With what to tell the user, if it is not there.
 */
function findCommand(setting, host) {
    const found = commandPaths(setting, host).find(isExecutable);
    if (found) return found;
    throw new Error(
        setting.trim() === ''
            ? 'The mn102 command is not on the PATH. Install it, or put its full path in the setting mn102.path.'
            : `The setting mn102.path is "${setting}", which is not the full path of the mn102 command.`,
    );
}

module.exports = { commandPaths, findCommand };
