// What happens on F5: the configuration is completed, or made up if there is no launch.json, and mn102 is started.

const path = require('node:path');
const { findCommand } = require('./command.js');
const { isSource, programsIncluding } = require('./programs.js');

/** @import * as Api from 'vscode' */
/** @import {Host} from './command.js' */

/** Besides source, what mn102 can start and an editor can show: scenarios, and images that are text. */
const otherPrograms = /\.(ya?ml|hex|ihex|ihx|srec|s19|s28|s37|mot)$/i;

/**
 * @param {typeof Api} vscode
 * @param {Host} host
 */
function createProviders(vscode, host) {
    /** @param {Api.WorkspaceFolder | undefined} folder */
    function command(folder) {
        return findCommand(vscode.workspace.getConfiguration('mn102', folder?.uri).get('path') ?? '', host);
    }

    /** The program that the open file belongs to; undefined if the user has declined to choose. */
    async function chooseProgram() {
        const document = vscode.window.activeTextEditor?.document;
        if (!document) throw new Error('Open the source of the firmware, and start again.');
        if (document.uri.scheme !== 'file') throw new Error('Save the source in a file, and start again.');

        const file = document.uri.fsPath;
        const workspace = vscode.workspace.getWorkspaceFolder(document.uri)?.uri.fsPath;
        const programs = otherPrograms.test(file) ? [] : programsIncluding(file, workspace);
        if (programs.length === 1) return { program: programs[0], workspace };
        if (programs.length === 0) {
            if (isSource(file) || otherPrograms.test(file)) return { program: file, workspace };
            throw new Error(`${path.basename(file)} is not a program, and no .s or .asm file near it includes it.`);
        }

        const start = workspace ?? path.dirname(file);
        const items = programs.map(program => ({ label: path.relative(start, program), program }));
        const placeHolder = `Several programs include ${path.basename(file)}. Which one is to start?`;
        const chosen = await vscode.window.showQuickPick(items, { placeHolder });
        return chosen && { program: chosen.program, workspace };
    }

    /**
     * @param {Api.WorkspaceFolder | undefined} folder
     * @param {Api.DebugConfiguration} given Empty but for noDebug if there is no launch.json.
     * @returns {Promise<Api.DebugConfiguration | undefined>}
     */
    async function complete(folder, given) {
        // Now, since of a command that fails to start VS Code shows only the system's error.
        command(folder);
        if (given.program && given.program !== '${file}') return given;

        const choice = await chooseProgram();
        if (!choice) return undefined;
        const { program, workspace } = choice;
        if (given.request) return { ...given, program };

        // The assembler is to look for includes where the search for the program did.
        const cwd = path.dirname(program);
        const args = isSource(program) && workspace && path.relative(workspace, cwd) !== '' ? ['-I', workspace] : [];
        const name = path.basename(program);
        return { ...given, type: 'mn102', request: 'launch', name, program, cwd, args, stopOnEntry: true };
    }

    /** @type {Api.DebugConfigurationProvider} */
    const configurations = {
        async resolveDebugConfiguration(folder, given) {
            try {
                return await complete(folder, given);
            } catch (error) {
                // Modal, because a plain message would turn a file name such as [a](b) into a link.
                vscode.window.showErrorMessage(/** @type {Error} */ (error).message, { modal: true });
                return undefined;
            }
        },
    };

    /** @type {Api.DebugAdapterDescriptorFactory} */
    const adapters = {
        createDebugAdapterDescriptor({ workspaceFolder }) {
            const options = { cwd: workspaceFolder?.uri.fsPath };
            return new vscode.DebugAdapterExecutable(command(workspaceFolder), ['dap'], options);
        },
    };

    return { configurations, adapters };
}

module.exports = { createProviders };
