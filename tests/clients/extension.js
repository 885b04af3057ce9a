// Runs the VS Code extension's providers against a stand-in for the editor.
// Arguments: the command, and an empty folder.
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { commandPaths } from '../../editors/vscode/src/command.js';
import { createProviders } from '../../editors/vscode/src/providers.js';

const [command, workspace] = process.argv.slice(2);

/** @type {(file: string, text: string) => string} */
function write(file, text) {
    const path = join(workspace, file);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    return path;
}

/** @typedef {{given?: object, setting?: string, PATH?: string, isFolderOpen?: boolean, pick?: number}} Options */

/**
 * Presses F5 in a file, and gives the configuration, the adapter and what the user was shown.
 * @param {string | undefined} file
 * @param {Options} options
 */
async function pressF5(file, { given = {}, setting = '', PATH = dirname(command), isFolderOpen = true, pick } = {}) {
    const folder = isFolderOpen ? { uri: { fsPath: workspace } } : undefined;
    /** @type {string[]} */
    const shown = [];
    /** @type {any} It has only what the providers use. */
    const vscode = {
        window: {
            activeTextEditor: file && { document: { uri: { scheme: 'file', fsPath: file } } },
            showErrorMessage: (/** @type {string} */ text) => shown.push(text),
            showQuickPick: async (/** @type {{label: string}[]} */ items) => {
                shown.push(...items.map(item => item.label));
                return pick === undefined ? undefined : items[pick];
            },
        },
        workspace: { getConfiguration: () => new Map([['path', setting]]), getWorkspaceFolder: () => folder },
        DebugAdapterExecutable: class {
            constructor(/** @type {string} */ command, /** @type {string[]} */ args) {
                Object.assign(this, { command, args });
            }
        },
    };
    const host = { platform: process.platform, env: { PATH }, home: workspace };
    /** @type {{configurations: any, adapters: any}} */
    const { configurations, adapters } = createProviders(vscode, host);
    const configuration = await configurations.resolveDebugConfiguration(folder, given);
    const adapter = configuration && adapters.createDebugAdapterDescriptor({ workspaceFolder: folder });
    return { configuration, adapter, shown };
}

/** @type {(file: string, options?: Options) => Promise<string | undefined>} */
const programOf = async (file, options) => (await pressF5(file, options)).configuration?.program;

const main = write(
    'tv/main.s',
    `start: jsr draw
    .include "PARTS\\\\Screen.s"
    # .include "unused.s"
    /* .include "unused.s" */
    .include "lib/shared.inc"
`,
);
const screen = write('tv/parts/screen.s', 'draw: nop; .include "parts/font.inc"\n');
const font = write('tv/parts/font.inc', 'rts\n');
const unused = write('tv/unused.s', 'nop\n');
const shared = write('lib/shared.inc', 'nop\n');
const radio = write('radio/main.s', '.include "../lib/shared.inc"\n.include "screen.s"\n');
const radioScreen = write('radio/screen.s', '.include "screen.s"\n');

// With no launch.json VS Code passes an empty configuration.
for (const file of [main, screen, font]) assert.equal(await programOf(file), main);
assert.equal(await programOf(screen, { isFolderOpen: false }), main);
assert.equal(await programOf(radioScreen), radio);
assert.equal(await programOf(unused), unused);
assert.equal(await programOf(write('tv/main.yaml', '')), join(workspace, 'tv', 'main.yaml'));
assert.equal((await pressF5(main, { given: { noDebug: true } })).configuration.noDebug, true);

assert.deepEqual((await pressF5(shared)).shown, [join('radio', 'main.s'), join('tv', 'main.s')]);
assert.equal(await programOf(shared), undefined);
assert.equal(await programOf(shared, { pick: 1 }), main);

const written = { type: 'mn102', request: 'launch', name: 'Mine', program: 'demo', args: ['--board', 'none'] };
assert.deepEqual((await pressF5(font, { given: written })).configuration, written);
assert.deepEqual((await pressF5(font, { given: { ...written, program: '${file}' } })).configuration, {
    ...written,
    program: main,
});

/** @type {[string | undefined, Options, RegExp][]} */
const refusals = [
    [main, { PATH: workspace }, /mn102 command is not on the PATH/],
    [main, { PATH: workspace, given: written }, /mn102 command is not on the PATH/],
    [main, { setting: join(workspace, 'nothing') }, /mn102\.path is ".*nothing"/],
    [write('lone.inc', ''), {}, /lone\.inc is not a program/],
    [undefined, {}, /Open the source/],
];
for (const [file, options, message] of refusals) {
    const { configuration, shown } = await pressF5(file, options);
    assert.equal(configuration, undefined);
    assert.match(shown.join(), message);
}

for (const setting of [command, dirname(command)]) {
    assert.equal((await pressF5(main, { PATH: '', setting })).adapter.command, command);
}

const windows = { platform: 'win32', env: { Path: 'C:\\bin;.;;"D:\\My Tools"' }, home: 'C:\\Users\\a' };
assert.deepEqual(commandPaths('', windows), [
    'C:\\bin\\mn102.exe',
    'D:\\My Tools\\mn102.exe',
    'C:\\Users\\a\\.dotnet\\tools\\mn102.exe',
]);
assert.ok(commandPaths('"c:\\x\\mn102"', windows).includes('c:\\x\\mn102.exe'));

// What the providers give does start the program.
const { configuration, adapter } = await pressF5(font);
assert.deepEqual([configuration.type, configuration.request, configuration.name], ['mn102', 'launch', 'main.s']);
const client = new DebugClient(adapter.command, adapter.args.join(' '), 'mn102');
client.defaultTimeout = 120_000;
await client.start();
try {
    await client.initializeRequest();
    await client.launchRequest(configuration);
    const set = await client.setBreakpointsRequest({ source: { path: font }, breakpoints: [{ line: 1 }] });
    assert.ok(set.body.breakpoints[0].verified);
    const stopped = client.assertStoppedLocation('entry', { path: main, line: 1 });
    await Promise.all([client.configurationDoneRequest(), stopped]);
} finally {
    await client.disconnectRequest();
}

console.log('ok');
