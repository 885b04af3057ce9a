// Connects the debugger to VS Code. The providers are given its API, so that tests can run them without it.

const os = require('node:os');
const vscode = require('vscode');
const { createProviders } = require('./providers.js');

/** @param {vscode.ExtensionContext} context */
exports.activate = context => {
    const host = { platform: process.platform, env: process.env, home: os.homedir() };
    const { configurations, adapters } = createProviders(vscode, host);
    context.subscriptions.push(
        vscode.debug.registerDebugConfigurationProvider('mn102', configurations),
        vscode.debug.registerDebugAdapterDescriptorFactory('mn102', adapters),
    );
};
