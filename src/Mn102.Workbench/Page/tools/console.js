// The debugger's own commands, for whatever has no button.

import { fetchView, machine, sendCommand } from '../connection.js';
import { followsEnd, textEntry } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { clamp } from '../ui/format.js';
import { offeringPause } from '../ui/playback.js';

/** @import {ConsoleLine} from '../protocol.js' */

const hint = "The debugger's commands: try  watch PWM0,  catch line 100,  info osd  or  help.";

/** @type {ConsoleLine[]} */
let lines = [];
let loadedCount = 0;

/** @type {string[]} */
const typedLines = [];
let historyIndex = 0;

export async function loadConsole() {
    const count = machine.status.consoleLines;
    if (count !== loadedCount) ({ lines } = await fetchView('console'));
    loadedCount = count;
}

export function consolePanel() {
    return h(
        'section.console',
        { 'aria-label': 'Console' },
        h(
            'div.log',
            followsEnd('Console output'),
            lines.length === 0 && h('div.quiet', null, hint),
            lines.map(({ text, kind }) => h('div', { class: kind }, text)),
        ),
        textEntry('Debugger command', 'Command', enter, { onkeydown: recall }),
    );
}

/**
 * @param {string} line
 * @param {HTMLInputElement} field
 */
function enter(line, field) {
    if (line.trim() === '') return;
    if (line !== typedLines.at(-1)) typedLines.push(line);
    historyIndex = typedLines.length;
    field.value = '';
    offeringPause(sendCommand('command', { line }));
}

/** @param {KeyboardEvent & {currentTarget: HTMLInputElement}} event */
function recall(event) {
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    historyIndex = clamp(historyIndex + (event.key === 'ArrowUp' ? -1 : 1), 0, typedLines.length);
    event.currentTarget.value = typedLines[historyIndex] ?? '';
}
