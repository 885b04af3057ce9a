// The debugger's own commands, for whatever has no button.

import { entry, followsEnd } from '../controls.js';
import { h } from '../dom.js';
import { clamp } from '../format.js';
import { ask, machine, tell } from '../link.js';
import { interruptibly } from '../transport.js';

/** @type {{text: string, kind: string}[]} */
let lines = [];
let loadedCount = 0;

/** @type {string[]} */
const typed = [];
let recalled = 0;

export async function loadConsole() {
    const count = machine.status.consoleLines;
    if (count !== loadedCount) ({ lines } = await ask('console'));
    loadedCount = count;
}

export function consolePanel() {
    return h('section.console', { 'aria-label': 'Console' },
        h('div.log', followsEnd('Console output'),
            lines.length === 0 && h('div.quiet', null, "The debugger's commands: try  watch PWM0,  catch line 100,  info osd  or  help."),
            lines.map(({ text, kind }) => h('div', { class: kind }, text))),
        entry('Debugger command', 'Command', enter, { onkeydown: recall }));
}

/**
 * @param {string} line
 * @param {HTMLInputElement} field
 */
function enter(line, field) {
    if (line.trim() === '') return;
    if (line !== typed.at(-1)) typed.push(line);
    recalled = typed.length;
    field.value = '';
    interruptibly(tell('command', { line }));
}

/** @param {KeyboardEvent & {currentTarget: HTMLInputElement}} event */
function recall(event) {
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    recalled = clamp(recalled + (event.key === 'ArrowUp' ? -1 : 1), 0, typed.length);
    event.currentTarget.value = typed[recalled] ?? '';
}
