// The pane beside the TV, which shows one tool at a time. A tool has two steps: `load` fetches its views from the
// server, and `view` turns them into elements. Only one load runs at a time. Any number of reloads that are asked for
// meanwhile lead to one more.

import { machine, RequestError } from '../connection.js';
import { placeholder } from './controls.js';
import { byId, h, render } from './dom.js';
import { capitalised } from './format.js';

/** @import {Children} from './dom.js' */

/**
 * @typedef {object} Tool
 * @property {string} id Also the page's fragment, so that a reload comes back to it.
 * @property {string} title
 * @property {boolean} [needsPeripherals]
 * @property {number} interval The milliseconds between refreshes while the machine runs.
 * @property {() => Promise<void>} load
 * @property {() => Children} view Called only after a load has succeeded.
 * @property {() => void} [forget] Called when there is other firmware.
 * @property {() => void} [leave] Called when another tool takes its place.
 */

/** @type {Tool[]} */
export const tools = [];

/** @type {{tool: Tool | undefined, onSwitch: () => void}} */
export const pane = { tool: undefined, onSwitch: () => {} };

/** The tool whose load has succeeded, or why it has not. */
let loaded = /** @type {Tool | RequestError | null} */ (null);
let isLoading = false;
let isStale = false;
let timer = 0;
let generation = -1;

/** @param {string} id That of a tool; with any other, the page shows only the TV. */
export function showTool(id) {
    const tool = tools.find(each => each.id === id && (machine.setup.hasPeripherals || !each.needsPeripherals));
    if (tool !== pane.tool) {
        pane.tool?.leave?.();
        pane.tool = tool;
        loaded = null;
        render(byId('pane'));
    }

    document.body.dataset.tool = tool?.id ?? 'tv';
    byId('pane').ariaLabel = tool?.title ?? null;
    history.replaceState(null, '', tool ? `#${tool.id}` : location.pathname);
    pane.onSwitch();
    reload();
}

/** Reloads at once if the machine is paused, and after the tool's interval if it runs. */
export function onNewStatus() {
    if (generation !== machine.setup.generation) tools.forEach(tool => tool.forget?.());
    generation = machine.setup.generation;
    if (!machine.status.isRunning) reload();
    else if (pane.tool && !timer && !document.hidden) timer = setTimeout(reload, pane.tool.interval);
}

export async function reload() {
    clearTimeout(timer);
    timer = 0;
    isStale = true;
    if (isLoading) return;
    isLoading = true;
    try {
        while (isStale) {
            isStale = false;
            await loadOnce();
        }
    } finally {
        isLoading = false;
    }
}

/** Draws the tool again, for a change that needs nothing from the server. */
export function redraw() {
    const { tool } = pane;
    if (!tool || !loaded) return;
    const content = loaded instanceof RequestError ? placeholder('warning', capitalised(loaded.message)) : tool.view();
    render(byId('pane'), h('div.tool', { key: tool, class: `tool-${tool.id}` }, content));
}

/**
 * Makes a handler that changes a tool's state and then brings the pane up to date.
 * @template {unknown[]} Arguments
 * @param {(...values: Arguments) => unknown} change
 */
export function withReload(change) {
    return (/** @type {Arguments} */ ...values) => {
        change(...values);
        reload();
    };
}

async function loadOnce() {
    const { tool } = pane;
    if (!tool) return;
    const outcome = await tool.load().then(
        () => tool,
        error => {
            if (error instanceof RequestError) return error;
            throw error;
        },
    );

    // Without a connection, the last that was seen is of more use than an error.
    if (tool !== pane.tool || machine.connectionProblem) return;
    loaded = outcome;
    redraw();
}
